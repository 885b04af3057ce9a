using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>
/// The guesses about how the OSD behaves, where the manual's pages or drawings are lost. G numbers are those of the OSD fact sheet.
/// </summary>
internal static class OsdAssumptions
{
    // G1
    public static readonly Assumption<(int Base, int Step)> PatternEnd = new("osd-pattern-end", (0x080000, 0x100),
        "CROMEND holds bits 17:8 of the font's last address");

    // G6
    public static readonly Assumption ExternalDotClock = new("osd-external-dot-clock",
        "Any OSD1.OSCSEL but 0 takes the board's OSD oscillator, undivided");

    // G7
    public static readonly Assumption Polarities = new("osd-polarities",
        "With the polarity bits at 0, the syncs are active low and YS is active high");

    // G9
    public static readonly Assumption<IReadOnlyList<int>> DotClocksMHz = new("osd-dot-clocks", [12, 16, 24, 32, 48, 12, 12, 12],
        "OSD2.VCLK = 0 to 4 selects 12, 16, 24, 32 or 48 MHz; the reserved codes act as 0");

    // G11
    public static readonly Assumption<int> RepeatBias = new("osd-repeat-count", 1, "A CCB word gives its count plus one cells");

    // G14
    public static readonly Assumption RowRules = new("osd-row-rules",
        "COL takes no cell, blank cells draw nothing, and a row without position words is drawn and ends its layer");

    // G15
    public static readonly Assumption<int> TextOffset = new("osd-origin", 1,
        "x counts dot clocks from the end of HSYNC, v is 1 on the first line after VSYNC, "
        + "and text starts one dot clock after its position");

    // G16
    public static readonly Assumption Sequencing = new("osd-sequencing",
        "The CPU runs in the gaps of the DMA, a new row ends the one before, and registers act from the next scan line");

    // G17
    public static readonly Assumption<(int GlyphTop, int UnderlineTop, int UnderlineLines, int LinesPerSlant)> Effects = new(
        "osd-effects", (4, 23, 2, 4),
        "Outline, shadow and box are one dot thick; "
        + "a caption glyph starts on line 4, slants one dot in 4 lines and is underlined on lines 23-24");

    // G18
    public static readonly Assumption Keying = new("osd-keying",
        "A keyed dot shows what lies below it, and OSD2.PRYM affects colour F only");

    public static readonly Assumption DigitalOutput = new("osd-digital-output",
        "A digital colour pin follows bit 0 of its four; OSD1.RGBC switches R, G and B, and OSD1.YCNT switches YM");

    public static readonly Assumption FieldDelay = new("osd-field-delay",
        "OSD3.CANH delays the field whose VSYNC comes with an HSYNC, whichever field EVOD.EOSEL starts on");

    // G20
    public static readonly Assumption Gate = new("osd-gate",
        "While the OSD is gated its registers read 0, drop writes and keep their contents");

    // G21
    public static readonly Assumption<int> FieldCounterLimit = new("osd-field-counter", 127,
        "The field detector's counter holds at 127 and is cleared by HSYNC's leading edge");
}
