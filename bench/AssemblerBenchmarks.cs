namespace Mn102.Bench;

internal static class AssemblerBenchmarks
{
    private const int RomBytes = 256 << 10;

    /// <summary>Each gives about as many bytes as it is asked for.</summary>
    private static readonly (string Name, Func<int, IEnumerable<string>> Source)[] Sources =
    [
        ("Mixed code, with labels, calls and loops", Mixed),
        ("One `nop` a line", bytes => Enumerable.Repeat("\tnop", bytes)),
        ("A chain of branches, each pushed out of range by the next", bytes =>
            Chain(bytes, forwards: true, padding: "")
        ),
        ("The same, backwards", bytes => Chain(bytes, forwards: false, padding: "")),
        ("The same, with `.align` in each link", bytes => Chain(bytes, forwards: true, padding: "\t.align 1")),
        ("A chain of overlapping 16-bit jumps", LongChain),
    ];

    private static readonly (string Name, string Source)[] Runaways =
    [
        ("A macro that calls itself", ".macro m; m; m; .endm; m"),
        ("A file that includes itself", ".include \"runaway.s\""),
        ("`.space` of 2^40 bytes", ".space 1<<40"),
        ("`.rept` of 10^9", ".rept 1000000000; nop; .endr"),
    ];

    public static void Run(Rig rig)
    {
        Rig.Table("Source that fills the ROM", "Lines", "Seconds", "MB", "Ten times the lines, seconds", "Ratio");
        foreach (var (name, source) in Sources)
        {
            var one = Rig.Measure(["asm", rig.Write("rom.s", source(RomBytes)), "-o", rig["rom.elf"]]);
            var ten = Rig.Measure(
                ["asm", rig.Write("ten.s", source(10 * RomBytes)), "-o", rig["ten.elf"], "--chip", "core"],
                runs: 3
            );
            Rig.Row(
                name,
                $"{source(RomBytes).Count()}",
                $"{one.Seconds:F2}",
                $"{one.Megabytes:F0}",
                $"{ten.Seconds:F2}",
                $"{ten.Seconds / one.Seconds:F1}"
            );
        }

        Console.WriteLine();
        Rig.Table("Refused", "Seconds");
        foreach (var (name, source) in Runaways)
        {
            var refusal = Rig.Measure(["asm", rig.Write("runaway.s", [source]), "-o", rig["runaway.bin"]], exitCode: 1);
            Rig.Row(name, $"{refusal.Seconds:F2}");
        }
    }

    private static IEnumerable<string> Mixed(int bytes)
    {
        const int RoutineBytes = 32;
        var count = bytes / RoutineBytes;
        string[] Routine(int index) =>
            [
                $"routine{index}:",
                "\tadd\t-4,a3",
                "\tmov\td2,(0,a3)\t# saved",
                $"\tmov\t{0x1000 + (index % 4096)},d2",
                "1:\tmov\t(a0),d0",
                "\tadd\t2,a0",
                "\tcmp\td2,d0",
                "\tbne\t1b",
                $"\tmov\troutine{(index + 1) % count},a1",
                $"\tjsr\troutine{(index + (count / 2)) % count}",
                "\tmov\t(0,a3),d2",
                "\tadd\t4,a3",
                "\textx\td0",
                "\tadd\td1,d0",
                "\trts",
            ];

        return Enumerable.Range(0, count).SelectMany(Routine);
    }

    private static IEnumerable<string> Chain(int bytes, bool forwards, string padding)
    {
        var links = (bytes / 132) - 2;
        var gap = Enumerable.Repeat("\tnop", forwards && padding.Length == 0 ? 125 : 124).Append(padding);
        return forwards
            ? Enumerable
                .Range(1, links)
                .SelectMany(link => gap.Prepend($"\tbeq L{link}; L{link - 1}:"))
                .Append($".space 4; L{links}:")
            : Enumerable
                .Range(1, links)
                .SelectMany(link => gap.Prepend($"L{link}:\tbeq L{link - 1}"))
                .Prepend("L0: .space 200");
    }

    /// <summary>Every jump spans thousands of others, and needs 24 bits only once all of those have grown.</summary>
    private static IEnumerable<string> LongChain(int bytes)
    {
        const int Spanned = 6553;
        var jumps = (bytes / 5) - Spanned - 8;
        return Enumerable
            .Range(0, jumps)
            .Select(index => $"L{index}:\tjmp L{Math.Min(jumps, index + Spanned + 1)}+3")
            .Append($".space {5 * Spanned}; L{jumps}: .space 4");
    }
}
