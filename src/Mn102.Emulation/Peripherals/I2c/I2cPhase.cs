using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>
/// What the <see cref="I2cController"/> is doing. The phases from <see cref="Starting"/> to <see cref="StopHigh"/> are
/// those of a master, and must stay together. In the three Rising phases the master has released SCL, but a slave may
/// still hold it low.
/// </summary>
internal enum I2cPhase
{
    /// <summary>
    /// The bus is free. A command to start waits here until both lines have been high for long enough.
    /// </summary>
    [SavedAs("Idle")]
    Idle,

    /// <summary>SDA is pulled low for a START, and SCL is still high.</summary>
    [SavedAs("Starting")]
    Starting,

    /// <summary>The first half of a bit. SCL is low, and SDA is set.</summary>
    [SavedAs("Low")]
    Low,

    /// <summary>SCL is released, and the master waits for it to rise.</summary>
    [SavedAs("Rising")]
    Rising,

    /// <summary>The second half of a bit.</summary>
    [SavedAs("High")]
    High,

    /// <summary>A byte has ended. SCL is held low until the firmware gives the next command.</summary>
    [SavedAs("Waiting")]
    Waiting,

    /// <summary>The three phases of the clock pulse before a repeated START, with SDA released.</summary>
    [SavedAs("RestartLow")]
    RestartLow,

    [SavedAs("RestartRising")]
    RestartRising,

    [SavedAs("RestartHigh")]
    RestartHigh,

    /// <summary>The three phases of the clock pulse before a STOP, with SDA low.</summary>
    [SavedAs("StopLow")]
    StopLow,

    [SavedAs("StopRising")]
    StopRising,

    [SavedAs("StopHigh")]
    StopHigh,

    /// <summary>Another master is sending an address, which may be ours.</summary>
    [SavedAs("SlaveAddress")]
    SlaveAddress,

    /// <summary>A byte has ended. SCL is held low until the firmware gives the next command.</summary>
    [SavedAs("SlaveWaiting")]
    SlaveWaiting,

    /// <summary>The command has come and SDA is set. SCL is released after the data hold time.</summary>
    [SavedAs("SlaveResuming")]
    SlaveResuming,

    /// <summary>A byte is sent or received on the other master's clock.</summary>
    [SavedAs("SlaveByte")]
    SlaveByte,

    /// <summary>The controller takes no part in the rest of this transfer.</summary>
    [SavedAs("Ignoring")]
    Ignoring,
}
