using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.RomCorrection;

/// <summary>What is assumed of ROM correction, where no surviving page of the manual says.</summary>
internal static class RomCorrectionAssumptions
{
    public static readonly Assumption RomCorrection = new(
        "rom-correction",
        "Only instruction fetches are corrected, and the lowest entry that matches wins. "
            + "When the byte of entry n is executed, and n is 0 to 3, the interrupt ADMn is requested"
    );
}
