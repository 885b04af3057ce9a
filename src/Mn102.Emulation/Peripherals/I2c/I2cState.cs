using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>The state of the <see cref="I2cController"/>.</summary>
internal sealed class I2cState
{
    /// <summary>The controller's own count of cycles, which stands still while PCNT2.I2COFF is 1.</summary>
    [SavedAs("Clock")]
    public GatedClock Clock;

    /// <summary>What has been seen on the bus.</summary>
    [SavedAs("Lines")]
    public I2cLines Lines;

    /// <summary>What the controller is doing.</summary>
    [SavedAs("Phase")]
    public I2cPhase Phase;

    /// <summary>The count of <see cref="Clock"/> at which the phase ends, if it is one that ends by time.</summary>
    [SavedAs("PhaseEnd")]
    public long PhaseEnd = Ticks.Never;

    /// <summary>The count of <see cref="Clock"/> at which SDA is next set.</summary>
    [SavedAs("DataChange")]
    public long DataChange = Ticks.Never;

    /// <summary>The byte to send, from the command that is being carried out.</summary>
    [SavedAs("Outgoing")]
    public int Outgoing;

    /// <summary>That command's ACK bit: a received byte is not acknowledged.</summary>
    [SavedAs("Refuses")]
    public bool Refuses;

    /// <summary>I2CDTRM has been written, and the command has not been taken up yet.</summary>
    [SavedAs("HasCommand")]
    public bool HasCommand;

    /// <summary>The byte on the bus is the first after a START, and so is an address.</summary>
    [SavedAs("IsFirstByte")]
    public bool IsFirstByte;

    /// <summary>Another master has addressed this controller in the present transfer.</summary>
    [SavedAs("IsAddressed")]
    public bool IsAddressed;

    /// <summary>Arbitration was lost during the present byte.</summary>
    [SavedAs("LostInThisByte")]
    public bool LostInThisByte;

    /// <summary>When the last STOP was seen.</summary>
    [SavedAs("LastStopTick")]
    public long LastStopTick = -Ticks.PerSecond;
}
