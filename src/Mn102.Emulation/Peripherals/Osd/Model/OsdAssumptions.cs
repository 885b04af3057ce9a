using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>
/// The guesses about how the OSD behaves, where the manual's pages or drawings are lost.
/// Where a guess is the place of a bit or a register, the register map holds that place.
/// </summary>
internal static class OsdAssumptions
{
    public static readonly Assumption<(int Base, int Step)> PatternEnd = new(
        "osd-pattern-end",
        (0x080000, 0x100),
        "CROMEND and GROMEND hold bits 17:8 of the last address of the font and of the tiles"
    );

    public static readonly Assumption LineCounter = new(
        "osd-line-counter",
        "HCOUNT exists, and reads the scan line within the field"
    );

    public static readonly Assumption<int> CursorShape = new(
        "osd-cursor",
        16,
        "The cursor is scaled like a row, and shows the first 16 lines of 18-line tiles"
    );

    public static readonly Assumption ShutterBits = new(
        "osd-shutter-bits",
        "In a shutter's register, the bit that sets its direction lies above the one that makes it move"
    );

    public static readonly Assumption ShutterControl = new(
        "osd-shutter-control",
        "SHTC's top five bits are black-out, colour background, speed, and OR in place of AND"
    );

    public static readonly Assumption ExternalDotClock = new(
        "osd-external-dot-clock",
        "Any OSD1.OSCSEL but 0 takes the board's OSD oscillator, undivided"
    );

    public static readonly Assumption Polarities = new(
        "osd-polarities",
        "With the polarity bits at 0, the syncs are active low and YS is active high"
    );

    public static readonly Assumption<IReadOnlyList<int>> Planes = new(
        "osd-tile-colors",
        [1, 2, 3, 4],
        "OSD2.GCOL = 0 to 3 selects 2, 4, 8 or 16 colours"
    );

    public static readonly Assumption<IReadOnlyList<int>> DotClocksMHz = new(
        "osd-dot-clocks",
        [12, 16, 24, 32, 48, 12, 12, 12],
        "OSD2.VCLK = 0 to 4 selects 12, 16, 24, 32 or 48 MHz; the reserved codes act as 0"
    );

    public static readonly Assumption<int> GraphicsOnTop = new(
        "osd-priority",
        1,
        "OSD2.CGPR = 1 puts graphics over text"
    );

    public static readonly Assumption<int> RepeatBias = new(
        "osd-repeat-count",
        1,
        "A CCB word gives its count plus one cells"
    );

    public static readonly Assumption EndFlags = new(
        "osd-end-flags",
        "Of the two flags in CVP and GVP, LAST is the upper and INT the lower"
    );

    public static readonly Assumption<int> TileFlag = new(
        "osd-tile-flag",
        1,
        "GTC.TILE = 1 draws the tile, and 0 leaves blanks"
    );

    public static readonly Assumption RowRules = new(
        "osd-row-rules",
        "COL takes no cell, blank cells draw nothing, and a row without position words is drawn and ends its layer"
    );

    public static readonly Assumption<int> TextOffset = new(
        "osd-origin",
        1,
        "x counts dot clocks from the end of HSYNC, v is 1 on the first line after VSYNC, "
            + "and text starts one dot clock after its position"
    );

    public static readonly Assumption Sequencing = new(
        "osd-sequencing",
        "The CPU runs in the gaps of the DMA, a new row ends the one before, and registers act from the next scan line"
    );

    public static readonly Assumption<(int GlyphTop, int UnderlineTop, int UnderlineLines, int LinesPerSlant)> Effects =
        new(
            "osd-effects",
            (4, 23, 2, 4),
            "Outline, shadow and box are one dot thick; "
                + "a caption glyph starts on line 4, slants one dot in 4 lines and is underlined on lines 23-24; "
                + "blinking hides glyph, outline and shadow in the last quarter of its period"
        );

    public static readonly Assumption Keying = new(
        "osd-keying",
        "A keyed dot shows what lies below it, and OSD2.PRYM affects colour F only"
    );

    public static readonly Assumption DigitalOutput = new(
        "osd-digital-output",
        "A digital colour pin follows bit 0 of its four; OSD1.RGBC switches R, G and B, and OSD1.YCNT switches YM"
    );

    public static readonly Assumption FieldDelay = new(
        "osd-field-delay",
        "OSD3.CANH delays the field whose VSYNC comes with an HSYNC, whichever field EVOD.EOSEL starts on"
    );

    public static readonly Assumption<int> ShutterStep = new(
        "osd-shutters",
        1,
        "A shutter's own position counts as below or right of it; outline and underline go with the characters and the box with the "
            + "background; a moving one steps by 1 every SHTSP + 1 fields and stops at 0 or 3FF"
    );

    public static readonly Assumption Gate = new(
        "osd-gate",
        "While the OSD is gated its registers read 0, drop writes and keep their contents"
    );

    public static readonly Assumption<int> FieldCounterLimit = new(
        "osd-field-counter",
        127,
        "The field detector's counter holds at 127 and is cleared by HSYNC's leading edge"
    );

    public static readonly Assumption<int> ShortRow = new(
        "osd-short-row",
        30,
        "A row has \"far fewer\" codes than the one below it, which the manual warns against, if it has 30 fewer"
    );
}
