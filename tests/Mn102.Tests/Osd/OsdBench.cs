using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Osd;

/// <summary>
/// The OSD brought up on the reference board, with a font and a palette in which every entry can be told from its pixels.
/// </summary>
internal static class OsdBench
{
    /// <summary>Palette entry n is red n, green 1. FRAME, BBSHD, WBSHD and COLB are green 2, 3, 4 and 5.</summary>
    public static string Colors { get; } =
        string.Concat(Enumerable.Range(0, 16).Select(n => $"{0x7F80 + (2 * n):X4}=001{n:X} ")) + "7FA2=0020 7FA4=0030 7FA6=0040 7FA0=0050";

    /// <summary>
    /// Character 0 is a diagonal from the top left (dot n of line n), 1 a single dot (column 4, line 6), 2 the right column,
    /// 6 and 7 single dots (2, 3) and (9, 12), 8 empty, and 9 the even lines.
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
        // CROMEND = 0F puts the font's last byte at 080FFF. The CPU runs one-cycle NOPs from 081000, so that stalls can be timed.
        var font = string.Concat(Enumerable.Range(0, 10).Reverse().Select(code =>
            $".word {string.Join(',', Enumerable.Range(0, 18).Select(line => Glyphs.GetValueOrDefault(code)?.Invoke(line) ?? 0))}\n"));
        var bench = new Bench($"jmp nops; .org 0x1000-10*36\n{font}nops: .space 0x3E000,0xF6; jmp nops", options: options)
            .EnterNormalMode();
        bench.Apply("FF90=0080 FF92=0001 FFF6=E0 FFF8=81 FFFA=12 7F00=000F 7F04=80FF 7F08=0001 7F1A=0040 7F1C=0820 " + Colors);
        bench.Apply("980E=0000 980C=C00C 980A=E003 7F16=000D 7F18=0004");
        foreach (var (row, words) in rows.Index())
        {
            foreach (var (index, word) in words.Split(' ').Index())
                bench.Write16(0x9FFE - (0x50 * row) - (2 * index), Convert.ToInt32(word, 16));
        }

        return bench.Apply("7F06=0400 " + setup);
    }

    /// <summary>The leading edge of the HSYNC that starts scan line v of the given frame's first field.</summary>
    public static long LineStart(int v, int frame = 0) => NtscSync.FirstVsync - 144 + ((v + (525L * frame)) * 9152);

    public static Picture Plane(this Bench bench)
    {
        bench.Run("3fields");
        return bench.Machine.OsdPlane();
    }

    /// <summary>A pixel as the hex digit of its palette entry, or o (FRAME), b (BBSHD), w (WBSHD), c (COLB) or . (nothing).</summary>
    public static char Ink(this Picture plane, int x, int y) => plane[x, y] switch
    {
        { A: 0 } => '.',
        { G: 17, B: 0, R: var red } when red % 17 == 0 => $"{red / 17:X}"[0],
        { R: 0, B: 0, G: var green } when green % 17 == 0 => "??obwc"[green / 17],
        _ => '?',
    };

    public static string Inks(this Picture plane, int x, int y, int length) =>
        string.Concat(Enumerable.Range(x, length).Select(column => plane.Ink(column, y)));

    /// <summary>The smallest rectangle round everything drawn, as inclusive columns and scan lines.</summary>
    public static (int Left, int Right, int Top, int Bottom) Extent(this Picture plane)
    {
        var drawn = (from y in Enumerable.Range(0, plane.Height)
                     from x in Enumerable.Range(0, plane.Width)
                     where plane[x,
            y].A != 0
                     select (x, y)).ToList();
        return (drawn.Min(dot => dot.x), drawn.Max(dot => dot.x), drawn.Min(dot => dot.y) / 2, drawn.Max(dot => dot.y) / 2);
    }
}
