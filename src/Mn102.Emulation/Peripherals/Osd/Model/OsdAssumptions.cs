using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>Where the parts of a character lie in a cell of caption mode, in lines of the cell.</summary>
internal readonly record struct CaptionShapes(int GlyphTop, int UnderlineTop, int UnderlineLines, int LinesPerSlant);

/// <summary>
/// The guesses about how the OSD behaves, where the manual's pages or drawings are lost.
/// Where a guess is the place of a bit or a register, the register map holds that place.
/// </summary>
internal static class OsdAssumptions
{
    public static readonly Assumption<(int Base, int Step)> PatternEnd = new(
        "osd-pattern-end",
        (0x080000, 0x100),
        "CROMEND holds bits 17:8 of the font's last address. GROMEND holds the same bits of the tiles' last address"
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
        "In SHTC, bit 7 (SHTBLK) blacks out the shuttered area, bit 6 (COLBSHT) removes the colour background, "
            + "bits 5:4 (SHTSP) set the speed, and bit 3 (SHTRAD) combines the shutters by OR in place of AND"
    );

    public static readonly Assumption ExternalDotClock = new(
        "osd-external-dot-clock",
        "Any value of OSD1.OSCSEL other than 0 takes the dot clock from the board's OSD oscillator, undivided"
    );

    public static readonly Assumption Polarities = new(
        "osd-polarities",
        "With the polarity bits at 0, the syncs are active low and YS is active high"
    );

    public static readonly Assumption<IReadOnlyList<int>> Planes = new(
        "osd-tile-colors",
        [1, 2, 3, 4],
        "OSD2.GCOL sets the colours of a tile. 0: 2 colours; 1: 4 colours; 2: 8 colours; 3: 16 colours"
    );

    public static readonly Assumption<IReadOnlyList<int>> DotClocksMHz = new(
        "osd-dot-clocks",
        [12, 16, 24, 32, 48, 12, 12, 12],
        "OSD2.VCLK sets the dot clock. 0: 12 MHz; 1: 16 MHz; 2: 24 MHz; 3: 32 MHz; 4: 48 MHz. "
            + "The reserved values act as 0"
    );

    public static readonly Assumption<int> GraphicsOnTop = new(
        "osd-priority",
        1,
        "OSD2.CGPR sets the order of the layers. 0: text over graphics; 1: graphics over text"
    );

    public static readonly Assumption<int> RepeatBias = new(
        "osd-repeat-count",
        1,
        "A CCB word fills one cell more than its count"
    );

    public static readonly Assumption EndFlags = new(
        "osd-end-flags",
        "Of the two flags in a CVP or GVP word, LAST is the upper bit and INT is the lower"
    );

    public static readonly Assumption<int> TileFlag = new(
        "osd-tile-flag",
        1,
        "GTC.TILE says what the cells hold. 0: blanks; 1: the tile"
    );

    public static readonly Assumption RowRules = new(
        "osd-row-rules",
        "A COL word takes no cell. Blank cells draw nothing. A row without position words is drawn, and ends its layer"
    );

    public static readonly Assumption<int> TextOffset = new(
        "osd-origin",
        1,
        "A horizontal position counts dot clocks from the end of HSYNC. The first scan line after VSYNC is line 1. "
            + "Text starts one dot clock after its position"
    );

    public static readonly Assumption Sequencing = new(
        "osd-sequencing",
        "The CPU runs in the gaps between DMA transfers. A new row ends the one before it. "
            + "A register write takes effect from the next scan line"
    );

    public static readonly Assumption<CaptionShapes> Effects = new(
        "osd-effects",
        new CaptionShapes(GlyphTop: 4, UnderlineTop: 23, UnderlineLines: 2, LinesPerSlant: 4),
        "Outlines, shadows and boxes are one dot thick. In caption mode a glyph starts on line 4 of its cell, "
            + "italics slant by one dot in 4 lines, and the underline takes lines 23 and 24. "
            + "Blinking hides the glyph, its outline and its shadow for the last quarter of the period"
    );

    public static readonly Assumption Keying = new(
        "osd-keying",
        "A dot in a transparent (keyed) colour shows what lies below it. OSD2.PRYM affects only colour F"
    );

    public static readonly Assumption DigitalOutput = new(
        "osd-digital-output",
        "A colour pin in digital mode follows the lowest of its four bits. "
            + "OSD1.RGBC sets that mode for R, G and B, and OSD1.YCNT sets it for YM"
    );

    public static readonly Assumption FieldDelay = new(
        "osd-field-delay",
        "OSD3.CANH delays the field whose VSYNC comes with an HSYNC, whichever field EVOD.EOSEL starts on"
    );

    public static readonly Assumption<int> ShutterStep = new(
        "osd-shutters",
        1,
        "The line or dot at a shutter's position counts as below it or to its right. "
            + "Shutters treat outlines and underlines as part of the characters, and boxes as part of the background. "
            + "A moving shutter steps by 1 every SHTSP + 1 fields, and stops at 0 or 3FF"
    );

    public static readonly Assumption Gate = new(
        "osd-gate",
        "While PCNT0.OSDPOFF or PCNT2.OSDREGE is 0, the OSD's registers read 0, ignore writes and keep their contents"
    );

    public static readonly Assumption<int> FieldCounterLimit = new(
        "osd-field-counter",
        127,
        "The field detector's counter stops at 127, and is cleared by HSYNC's leading edge"
    );

    public static readonly Assumption<int> ShortRow = new(
        "osd-short-row",
        30,
        "The manual warns against a row with \"far fewer\" codes than the one below it. "
            + "That is taken to mean at least 30 fewer"
    );
}
