using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>The warnings of the on-screen display.</summary>
internal static class OsdWarnings
{
    public static readonly WarningKind ByteWrite = new("osd-byte-write", "An OSD register is written a byte at a time");

    public static readonly WarningKind PowerDown = new(
        "osd-power-down",
        "PCNT0.OSDPOFF is cleared before the display has gone off"
    );

    public static readonly WarningKind InSlow = new("osd-in-slow", "The display runs in SLOW mode");

    public static readonly WarningKind NoSync = new(
        "osd-no-sync",
        "The display is switched on, but no usable sync arrives"
    );

    public static readonly WarningKind UnterminatedRow = new(
        "osd-unterminated-row",
        "A row in VRAM does not end with its two position words. This applies even to a layer that is not shown"
    );

    public static readonly WarningKind Position = new(
        "osd-position",
        "A row or the cursor lies outside the legal positions, or a row starts on a field's last line"
    );

    public static readonly WarningKind WordOrder = new(
        "osd-word-order",
        "The code words of a row are in an order that is not allowed"
    );

    public static readonly WarningKind LastRow = new(
        "osd-last-row",
        "A layer's last row lacks LAST, or its position words are not smaller than the row's own position"
    );

    public static readonly WarningKind Overlap = new("osd-overlap", "Three text rows overlap");

    public static readonly WarningKind ShortRow = new(
        "osd-short-row",
        "A text row touches the row above it, and that row has far fewer codes. The real limit is not known",
        isNote: true
    );

    public static readonly WarningKind DmaOverrun = new(
        "osd-dma-overrun",
        "An HSYNC arrives before a row has been fetched"
    );

    public static readonly WarningKind Size = new(
        "osd-size",
        "A row has vertical size 0 without interlace, or vertical size 2 in caption mode"
    );

    public static readonly WarningKind Keying = new("osd-keying", "OSD1.YSPLT is set without OSD2.TRPT and TRPTF");

    public static readonly WarningKind StartField = new("osd-start-field", "EVOD.EOSEL is set without OSD3.CANH");

    public static readonly WarningKind ShutterWrite = new(
        "osd-shutter-write",
        "A shutter register is written outside VSYNC while the display is on"
    );

    public static readonly WarningKind ShutterFrozen = new(
        "osd-shutter-frozen",
        "A shutter is set to move while PCNT2.OSDREGE is 0"
    );
}
