using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Pwm;

/// <summary>What is assumed of the PWMs, where no surviving page of the manual says.</summary>
internal static class PwmAssumptions
{
    public static readonly Assumption Waveform = new(
        "pwm-waveform",
        "All PWMs give one low pulse from the start of a common period; a write acts at once; PWMOFF freezes them"
    );
}
