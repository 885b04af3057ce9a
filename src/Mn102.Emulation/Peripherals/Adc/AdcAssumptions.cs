using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Adc;

/// <summary>What is assumed of the analog-to-digital converter, where no surviving page of the manual says.</summary>
internal static class AdcAssumptions
{
    public static readonly Assumption<int[]> Clocks = new(
        "adc-clocks",
        [2, 4, 8, 16],
        "ANCK selects 0: BOSC/2; 1: BOSC/4; 2: BOSC/8; 3: BOSC/16"
    );

    public static readonly Assumption Conversion = new(
        "adc-conversion",
        "The converter is ideal, and samples its input as a conversion begins. "
            + "It leaves no gap between two conversions, and requests one interrupt for a whole sweep"
    );
}
