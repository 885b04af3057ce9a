using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>The warnings of the caption decoders.</summary>
internal static class CaptionWarnings
{
    public static readonly WarningKind Setup = new(
        "caption-setup",
        "A caption decoder runs with a wrong value in FCCNT, a sampling window, the HSYNC window or VBIIRQ"
    );

    public static readonly WarningKind Power = new(
        "caption-power",
        "A caption decoder's logic, converter and pins are not switched on together"
    );

    public static readonly WarningKind InSlow = new(
        "caption-in-slow",
        "A caption decoder is on in SLOW mode, where it stands still"
    );
}
