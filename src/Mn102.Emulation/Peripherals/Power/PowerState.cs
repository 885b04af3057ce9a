using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Power;

/// <summary>Whether the CPU sleeps, and how deeply.</summary>
internal enum Sleep
{
    [SavedAs("Awake")]
    Awake,

    /// <summary>HALT: the CPU waits, while the clock and the other blocks run.</summary>
    [SavedAs("Halted")]
    Halted,

    /// <summary>STOP: the oscillator is off.</summary>
    [SavedAs("Stopped")]
    Stopped,

    /// <summary>A request has ended STOP, and the chip waits for the oscillator to become stable.</summary>
    [SavedAs("RestartingOscillator")]
    RestartingOscillator,
}

/// <summary>The state of the <see cref="PowerControl"/>.</summary>
internal sealed class PowerState
{
    /// <summary>The mode in force, which lags behind CPUM while <see cref="HasNewMode"/>.</summary>
    [SavedAs("Sleep")]
    public Sleep Sleep;

    /// <summary>CPUM was written by the instruction that is just finishing.</summary>
    [SavedAs("HasNewMode")]
    public bool HasNewMode;
}
