using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Osd;

/// <summary>
/// The OSD brought up on the reference board, with a font and a palette in which every entry can be told from its
/// pixels.
/// </summary>
internal static class OsdBench
{
    /// <summary>The corner of a screenshot, as a column and row of the plane.</summary>
    public const int Left = 52,
        Top = 38;

    /// <summary>Palette entry n is red n, green 1. FRAME, BBSHD, WBSHD and COLB are green 2, 3, 4 and 5.</summary>
    public static string Colors { get; } =
        string.Concat(Enumerable.Range(0, 16).Select(n => $"{0x7F80 + (2 * n):X4}=001{n:X} "))
        + "7FA2=0020 7FA4=0030 7FA6=0040 7FA0=0050";

    /// <summary>
    /// Character 0 is a diagonal from the top left (dot n of line n), 1 a single dot (column 4, line 6), 2 the right
    /// column, 6 and 7 single dots (2, 3) and (9, 12), 8 empty, and 9 the even lines.
    /// </summary>
    private static readonly Dictionary<int, Func<int, int>> Glyphs = new()
    {
        [0] = line => 0x8000 >> line,
        [1] = line => line == 6 ? 0x0800 : 0,
        [2] = _ => 0x0001,
        [6] = line => line == 3 ? 0x2000 : 0,
        [7] = line => line == 12 ? 0x0040 : 0,
        [9] = line => line % 2 == 0 ? 0xFFFF : 0,
    };

    /// <param name="setup">Register writes that follow the usual ones.</param>
    /// <param name="rows">The code words of each text row, in hex.</param>
    public static Bench Start(string setup, params string[] rows) => StartWith(new MachineOptions(), setup, rows);

    public static Bench StartWith(MachineOptions options, string setup, params string[] rows)
    {
        // CROMEND = 0F puts the font's last byte at 080FFF. The CPU runs one-cycle NOPs from 081000, so that stalls can
        // be timed.
        var font = string.Concat(
            Enumerable
                .Range(0, 10)
                .Reverse()
                .Select(code =>
                    $".word {string.Join(',', Enumerable.Range(0, 18).Select(line => Glyphs.GetValueOrDefault(code)?.Invoke(line) ?? 0))}\n"
                )
        );
        var bench = new Bench(
            $"jmp nops; .org 0x1000-10*36\n{font}nops: .space 0x3E000,0xF6; jmp nops",
            options: options
        ).EnterNormalMode();
        bench.Apply(
            "FF90=0080 FF92=0001 FFF6=E0 FFF8=81 FFFA=12 7F00=000F 7F04=80FF 7F08=0001 7F1A=0040 7F1C=0820 " + Colors
        );
        bench.Apply("980E=0000 980C=C00C 980A=E003 7F16=000D 7F18=0004");
        foreach (var (row, words) in rows.Index())
        {
            foreach (var (index, word) in words.Split(' ').Index())
                bench.Write16(0x9FFE - (0x50 * row) - (2 * index), Convert.ToInt32(word, 16));
        }

        return bench.Apply("7F06=0400 " + setup);
    }

    /// <summary>
    /// Adds a graphics layer whose first row is at HP 64 and VP 32, one scan line to a dot. Entry n of its palettes is
    /// red n with blue 1 or 2. The tiles end where ROM does, and are all 0 until they are drawn.
    /// </summary>
    public static Bench WithGraphics(this Bench bench, string setup, params string[] rows)
    {
        // The tiles take the place of the NOPs, so the CPU is parked in a BRA to itself.
        bench.Machine.Host.Memory.Bytes.AsSpan(0x81000, 0x3F000).Clear();
        bench.Poke(0x81000, 0xEA, 0xFE).Cpu.Pc = 0x81000;
        for (var n = 0; n < 16; n++)
            bench.Write16(0x7FC0 + (2 * n), 0x100 + n).Write16(0x7FE0 + (2 * n), 0x200 + n);
        bench.Apply("7F02=03FF 7F08=0003 7F16=0040 7F18=0820 " + setup);
        var stride = (bench.Read16(0x7F08) & 0x2000) == 0 ? 0x28 : 0x40;
        foreach (var (row, words) in rows.Index())
        {
            foreach (var (index, word) in words.Split(' ').Index())
                bench.Write16(0x980E - (stride * row) - (2 * index), Convert.ToInt32(word, 16));
        }

        return bench;
    }

    public static Bench Poke(this Bench bench, int address, params byte[] bytes)
    {
        foreach (var (index, value) in bytes.Index())
            Assert.True(bench.Machine.Host.Poke(address + index, value));
        return bench;
    }

    /// <summary>Puts a tile where the fact sheet's formula has it.</summary>
    public static Bench Tile(this Bench bench, int code, Func<int, int, int> entryAt, int planes = 1, int height = 16)
    {
        for (var word = 0; word < planes * height; word++)
        {
            var bits = Enumerable
                .Range(0, 16)
                .Sum(x => ((entryAt(x, word / planes) >> (word % planes)) & 1) << (15 - x));
            bench.Poke(0xC0000 - (2 * planes * height * (code + 1)) + (2 * word), (byte)bits, (byte)(bits >> 8));
        }

        return bench;
    }

    /// <summary>The leading edge of the HSYNC that starts scan line v of the given frame's first field.</summary>
    public static long LineStart(int v, int frame = 0) => VideoStandard.Ntsc.FirstField + ((v + (525L * frame)) * 9152);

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
            { G: 17, B: 0, R: var red } when red % 17 == 0 => $"{red / 17:X}"[0],
            { R: 0, B: 0, G: var green } when green % 17 == 0 => "#?obwc"[green / 17],
            { G: 0, B: 17 } => 'g',
            { G: 0, B: 34 } => 'G',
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
        var drawn = (
            from y in Enumerable.Range(0, plane.Height)
            from x in Enumerable.Range(0, plane.Width)
            where plane[x, y].A != 0
            select (x, y)
        ).ToList();
        return (
            drawn.Min(dot => dot.x),
            drawn.Max(dot => dot.x),
            drawn.Min(dot => dot.y) / 2,
            drawn.Max(dot => dot.y) / 2
        );
    }
}
