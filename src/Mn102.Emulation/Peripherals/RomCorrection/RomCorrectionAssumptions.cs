using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.RomCorrection;

/// <summary>What is assumed of ROM correction, where no surviving page of the manual says.</summary>
internal static class RomCorrectionAssumptions
{
    public static readonly Assumption RomCorrection = new(
        "rom-correction",
        "Only instruction fetches are corrected, by the lowest entry that matches; entries 0 to 3 request ADM0 to ADM3 when executed"
    );
}
