using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.RomCorrection;

/// <summary>The warnings of ROM correction.</summary>
internal static class RomCorrectionWarnings
{
    public static readonly WarningKind Live = new(
        "rom-correction-live",
        "An entry's address changes while it is enabled, or a patch lies just ahead of the PC"
    );

    public static readonly WarningKind Address = new(
        "rom-correction-address",
        "An enabled entry aims outside ROM, or at the same byte as another"
    );

    public static readonly WarningKind Data = new(
        "rom-correction-data",
        "A corrected byte is read as data, or is part of a pattern that the OSD shows"
    );
}
