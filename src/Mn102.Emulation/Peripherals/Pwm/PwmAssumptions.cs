using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Pwm;

/// <summary>What is assumed of the PWMs, where no surviving page of the manual says.</summary>
internal static class PwmAssumptions
{
    public static readonly Assumption Waveform = new(
        "pwm-waveform",
        "All PWMs share one period, and each gives one low pulse at its start. A new value acts at once. "
            + "PCNT2.PWMOFF freezes the outputs"
    );
}
