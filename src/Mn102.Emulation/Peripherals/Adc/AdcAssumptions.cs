using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Adc;

/// <summary>What is assumed of the analog-to-digital converter, where no surviving page of the manual says.</summary>
internal static class AdcAssumptions
{
    public static readonly Assumption<int[]> Clocks = new(
        "adc-clocks",
        [2, 4, 8, 16],
        "ANCK divides BOSC by 2, 4, 8 or 16"
    );

    public static readonly Assumption Conversion = new(
        "adc-conversion",
        "The converter is ideal, samples as a conversion begins, leaves no gap between two, and requests once for a sweep"
    );
}
