using System.Text.RegularExpressions;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Osd;

/// <summary>
/// Brings the OSD up on the reference board, with a font and a palette in which every entry can be told from its
/// pixels. A row of VRAM is written as a list of code words. Each is a name with its fields, as in <c>CVP(LAST
/// VP=3)</c>, or four hex digits. A bare number stands for the field CODE, so <c>CC(8)</c> is character 8. As in the
/// manual, v is a scan line of a field, and y is a line of the frame.
/// </summary>
internal static partial class OsdBench
{
    /// <summary>The column of the plane at which a screenshot begins.</summary>
    public const int Left = 52;

    /// <summary>The row of the plane at which a screenshot begins.</summary>
    public const int Top = 38;

    /// <summary>One step of a 4-bit colour in an 8-bit pixel.</summary>
    public const int ColorStep = 17;

    /// <summary>The position words of the last row of text.</summary>
    public const string End = " CHP(HP=12) CVP(LAST VP=3)";

    /// <summary>The position words of the last row of graphics.</summary>
    public const string GraphicsEnd = " GHP(HP=12) GVP(LAST VP=3)";

    // The first word of each layer, as RAMEND has it here, and the bytes from one row down to the next.
    private const int TextVram = 0x9FFE;
    private const int TextStride = 0x50;
    private const int GraphicsVram = 0x980E;
    private const int GraphicsStride = 0x28;
    private const int ExtendedGraphicsStride = 0x40;

    private const int Characters = 10;
    private const int GlyphLines = 18;
    private const int FontEnd = 0x81000;
    private const int RomEnd = 0xC0000;

    /// <summary>The pattern of each line of a glyph. A character that is not listed, such as 8, is empty.</summary>
    private static readonly Dictionary<int, Func<int, int>> Glyphs = new()
    {
        [0] = line => 0x8000 >> line, // a diagonal from the top left
        [1] = line => line == 6 ? 0x0800 : 0, // a dot in column 4 of line 6
        [2] = _ => 0x0001, // the right column
        [6] = line => line == 3 ? 0x2000 : 0, // a dot in column 2 of line 3
        [7] = line => line == 12 ? 0x0040 : 0, // a dot in column 9 of line 12
        [9] = line => line % 2 == 0 ? 0xFFFF : 0, // the even lines
    };

    /// <summary>Shows text, whose first row is at HP 64 and VP 32, with one scan line to a dot.</summary>
    /// <param name="setup">Register writes that follow the usual ones.</param>
    /// <param name="rows">The code words of each text row.</param>
    public static Bench Start(string setup, params string[] rows) => StartWith(new MachineOptions(), setup, rows);

    public static Bench StartWith(MachineOptions options, string setup, params string[] rows)
    {
        // The font ends at 081000. The CPU runs one-cycle NOPs from there on, so that its stalls can be timed.
        var source =
            $"jmp nops; .org 0x1000-{Characters * GlyphLines * 2}\n{Font()}nops: .space 0x3E000,0xF6; jmp nops";
        var bench = new Bench(source, options: options).EnterNormalMode();

        // Power, and the pins: R, G and B on port 3, YM and HSYNC on port 4, YS and VSYNC on port 5.
        bench.Apply("PCNT0(OSDPOFF) PCNT2(OSDREGE) P3MD=E0 P4MD=81 P5MD=12");
        bench.Apply("CROMEND=000F RAMEND(GRAMEND=0x80 CRAMEND=0xFF) OSD2(COUT) CIHP(HP=64) CIVP(VSZ=1 VP=32)");
        for (var entry = 0; entry < 16; entry++)
            bench.Apply($"CPT{entry:X}(G=1 R={entry})");
        bench.Apply("FRAME(G=2) BBSHD(G=3) WBSHD(G=4) COLB(G=5)");

        // The DMA fetches the graphics layer even though it is not shown.
        bench.WriteGraphicsRows("GTC()" + GraphicsEnd).Apply("GIHP(HP=13) GIVP(VP=4)");
        return bench.WriteTextRows(rows).Apply("OSD1(OSD) " + setup);
    }

    /// <summary>
    /// Adds a graphics layer whose first row is at HP 64 and VP 32, one scan line to a dot. Entry n of its palettes is
    /// red n with blue 1 or 2. The tiles end where ROM does, and are all 0 until they are drawn.
    /// </summary>
    public static Bench WithGraphics(this Bench bench, string setup, params string[] rows)
    {
        // The tiles take the place of the NOPs, so the CPU is parked in a BRA to itself.
        bench.Machine.Device.Memory.Bytes.AsSpan(FontEnd..RomEnd).Clear();
        bench.Poke(FontEnd, 0xEA, 0xFE);
        bench.Cpu.Pc = FontEnd;
        for (var entry = 0; entry < 16; entry++)
            bench.Apply($"GPT1{entry:X}(B=1 R={entry}) GPT2{entry:X}(B=2 R={entry})");
        bench.Apply("GROMEND=03FF OSD2(GOUT COUT) GIHP(HP=64) GIVP(VSZ=1 VP=32) " + setup);
        return bench.WriteGraphicsRows(rows);
    }

    public static Bench WriteTextRows(this Bench bench, params string[] rows) =>
        bench.WriteRows(TextVram, TextStride, rows);

    public static Bench WriteGraphicsRows(this Bench bench, params string[] rows)
    {
        var isExtended = bench.Peek("OSD2.GEXTE") == 1;
        return bench.WriteRows(GraphicsVram, isExtended ? ExtendedGraphicsStride : GraphicsStride, rows);
    }

    /// <summary>Writes rows downwards from an address.</summary>
    public static Bench WriteRows(this Bench bench, int firstWord, int stride, params string[] rows)
    {
        foreach (var (row, words) in rows.Index())
        {
            foreach (var (index, word) in CodeWord().Matches(words).Index())
                bench.Write16(firstWord - (stride * row) - (2 * index), ValueOf(word));
        }

        return bench;
    }

    public static string Repeated(string word, int count) => string.Join(' ', Enumerable.Repeat(word, count));

    /// <summary>Asserts whether an interrupt is requested, and that no other bit of its ICL register is set.</summary>
    public static void AssertRequest(this Bench bench, string group, bool isRequested)
    {
        var register = group + "ICL";
        Assert.Equal(RegisterNames.ValueOf(register, isRequested ? "IR" : ""), bench.Read(register));
    }

    public static Bench Poke(this Bench bench, int address, params byte[] bytes)
    {
        foreach (var (index, value) in bytes.Index())
            Assert.True(bench.Machine.Device.Poke(address + index, value));
        return bench;
    }

    /// <summary>
    /// Puts a tile into ROM. Tiles run downwards from the end, with a word for each plane of each line (manual p.172,
    /// 173).
    /// </summary>
    public static Bench Tile(this Bench bench, int code, Func<int, int, int> entryAt, int planes = 1, int height = 16)
    {
        var address = RomEnd - (2 * planes * height * (code + 1));
        for (var word = 0; word < planes * height; word++)
        {
            var (line, plane) = Math.DivRem(word, planes);
            var bits = 0;
            for (var x = 0; x < 16; x++)
                bits |= ((entryAt(x, line) >> plane) & 1) << (15 - x);
            bench.Poke(address + (2 * word), (byte)bits, (byte)(bits >> 8));
        }

        return bench;
    }

    /// <summary>The leading edge of the HSYNC that starts scan line v of the given frame's first field.</summary>
    public static long LineStart(int v, int frame = 0) =>
        VideoStandard.Ntsc.FirstField + ((v + (525L * frame)) * Ticks.PerNtscLine);

    /// <summary>Runs until there are two whole fields, and returns what the OSD drew in them.</summary>
    public static Picture Plane(this Bench bench)
    {
        bench.Run("3fields");
        return bench.Machine.OsdPlane();
    }

    /// <summary>
    /// A pixel as the hex digit of its text palette entry, or g and G (the graphics palettes), o (FRAME), b (BBSHD), w
    /// (WBSHD), c (COLB), # (black) or . (nothing).
    /// </summary>
    public static char Ink(this Picture plane, int x, int y) =>
        plane[x, y] switch
        {
            { A: 0 } => '.',
            { G: ColorStep, B: 0, R: var red } when red % ColorStep == 0 => $"{red / ColorStep:X}"[0],
            { R: 0, B: 0, G: var green } when green % ColorStep == 0 => "#?obwc"[green / ColorStep],
            { G: 0, B: ColorStep } => 'g',
            { G: 0, B: 2 * ColorStep } => 'G',
            _ => '?',
        };

    public static string Inks(this Picture plane, int x, int y, int length) =>
        string.Concat(Enumerable.Range(x, length).Select(column => plane.Ink(column, y)));

    /// <summary>A pixel from each of the cells of a row at HP 64 and VP 32.</summary>
    public static string Cells(this Picture plane, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(cell => plane.Ink(70 + (16 * cell), 70)));

    /// <summary>The smallest rectangle round everything drawn, as inclusive columns and scan lines.</summary>
    public static (int Left, int Right, int Top, int Bottom) Extent(this Picture plane)
    {
        var dots =
            from y in Enumerable.Range(0, plane.Height)
            from x in Enumerable.Range(0, plane.Width)
            where plane[x, y].A != 0
            select (X: x, V: y / 2);
        var drawn = dots.ToList();
        return (drawn.Min(dot => dot.X), drawn.Max(dot => dot.X), drawn.Min(dot => dot.V), drawn.Max(dot => dot.V));
    }

    /// <summary>The font as assembler source. Its codes run downwards in ROM.</summary>
    private static string Font()
    {
        var source = "";
        for (var code = Characters - 1; code >= 0; code--)
        {
            var glyph = Glyphs.GetValueOrDefault(code, _ => 0);
            source += $".word {string.Join(',', Enumerable.Range(0, GlyphLines).Select(glyph))}\n";
        }

        return source;
    }

    private static int ValueOf(Match word)
    {
        if (!word.Groups["name"].Success)
            return Convert.ToInt32(word.Value, 16);
        var fields = word.Groups["fields"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var named = fields.Select(field => char.IsAsciiDigit(field[0]) ? $"CODE={field}" : field);
        return RegisterNames.ValueOf(word.Groups["name"].Value, string.Join(' ', named));
    }

    [GeneratedRegex(@"(?<name>\w+)\((?<fields>[^)]*)\)|\S+")]
    private static partial Regex CodeWord();
}
