namespace Mn102.Bench;

internal static class EngineBenchmarks
{
    /// <summary>A timer interrupt every 300 cycles, with a handler that counts it.</summary>
    private const string Ticking = """
        .include "mn102.inc"
        ticks = 0x8300
                jmp start
                .org 8
                add -4,a3; movx d0,(0,a3)
                mov (ticks),d0; add 1,d0; mov d0,(ticks); sub d0,d0; movb d0,(TM2UDICL)
                movx (0,a3),d0; add 4,a3; rti
        start:  mov RAM_END,a3; mov CPUM_NWDEN,d0; mov d0,(CPUM)
                mov 149,d0; movb d0,(TM2BR); mov TM2MD_TM2LD,d0; movb d0,(TM2MD); mov TM2MD_TM2EN,d0; movb d0,(TM2MD)
                mov TM2UDICH_TM2UDIE,d0; movb d0,(TM2UDICH); or PSW_IE | PSW_IM,psw
        """;

    private const int FirmwareSeconds = 10;

    /// <summary>
    /// Seconds of MAME 0.289's MN10200 core alone on flat memory (g++ -O2), on an idle two-core AMD EPYC machine.
    /// </summary>
    private static readonly (string Name, double Baseline)[] Programs =
    [
        ("crc32", 0.727),
        ("sieve", 0.649),
        ("quicksort", 0.749),
        ("parser", 0.663),
        ("recursion", 0.629),
    ];

    private static readonly (string Name, string Loop)[] Firmware =
    [
        (
            "Computing",
            """
            main: mov RAM_START,a0; mov 64,d2
            1:    mov (a0),d0; jsr mix; mov d0,(a0); add 2,a0; add -1,d2; bne 1b; bra main
            mix:  add d1,d0; ror d0; bcc 1f; xor 0x1021,d0
            1:    add 3,d1; rts
            """
        ),
        ("Waiting for a variable", "main: mov (ticks),d2; 1: mov (ticks),d1; cmp d1,d2; beq 1b; bra main"),
        (
            "Reading a timer every 12 cycles",
            "main: movbu (TM2BC),d0; add d0,d1; ror d1; xor d1,d2; add 1,d3; mov d2,(RAM_START); bra main"
        ),
    ];

    public static void Run(Rig rig)
    {
        CompareWithBaseline();
        Console.WriteLine();
        Rig.Table(
            "Under a timer interrupt every 300 cycles",
            "Interpreter, times real time",
            "Compiled, times real time"
        );
        foreach (var (name, loop) in Firmware)
        {
            string[] run = ["run", rig.Write("firmware.s", [Ticking, loop]), "--for", $"{FirmwareSeconds}s"];
            Rig.Row(
                name,
                $"{FirmwareSeconds / HostSeconds(run, "interpreter"):F0}",
                $"{FirmwareSeconds / HostSeconds(run, "compiled"):F0}"
            );
        }

        Console.WriteLine();
        Rig.Table("Whole process", "Seconds", "MB");
        Rig.Measure(["asm", rig.Write("tiny.s", ["nop; done: bra done"]), "-o", rig["tiny.elf"]], runs: 1);
        Rig.Measure(["asm", rig.Write("busy.s", [Ticking, Firmware[0].Loop]), "-o", rig["busy.elf"]], runs: 1);
        WholeProcess("A tiny ELF", ["run", rig["tiny.elf"], "--until", "done"]);
        WholeProcess("parser", ["run", PathOf("parser"), "--until", "done"]);
        WholeProcess("Computing, 10 s", ["run", rig["busy.elf"], "--for", "10s"]);
        WholeProcess("Computing, 100 s", ["run", rig["busy.elf"], "--for", "100s"], runs: 1);
    }

    private static void CompareWithBaseline()
    {
        Rig.Table("Program", "Baseline, s", "Interpreter, s", "Against baseline", "Compiled, s", "Against baseline");
        List<double> interpreterGains = [];
        List<double> compiledGains = [];
        foreach (var (name, baseline) in Programs)
        {
            string[] run = ["run", PathOf(name), "--until", "done"];
            var interpreted = HostSeconds(run, "interpreter");
            var compiled = HostSeconds(run, "compiled");
            interpreterGains.Add(baseline / interpreted);
            compiledGains.Add(baseline / compiled);
            Rig.Row(
                name,
                $"{baseline:F3}",
                $"{interpreted:F3}",
                $"{interpreterGains[^1]:F2}x",
                $"{compiled:F3}",
                $"{compiledGains[^1]:F1}x"
            );
        }

        Rig.Row(
            "Geometric mean",
            "",
            "",
            $"{GeometricMean(interpreterGains):F2}x",
            "",
            $"{GeometricMean(compiledGains):F1}x"
        );
        Console.WriteLine(
            "\nSeconds are `hostSeconds`, compilation included. "
                + "The baseline was timed apart, so ratios are approximate."
        );
    }

    private static void WholeProcess(string name, string[] arguments, int runs = 5)
    {
        var run = Rig.Measure(arguments, runs: runs);
        Rig.Row(name, $"{run.Seconds:F3}", $"{run.Megabytes:F0}");
    }

    private static double HostSeconds(string[] run, string engine) =>
        Rig.Measure([.. run, "--engine", engine, "--json"], by: result => result["hostSeconds"])["hostSeconds"];

    private static double GeometricMean(List<double> values) => Math.Exp(values.Average(Math.Log));

    private static string PathOf(string program) =>
        Path.Combine(Rig.Root, "tests", "data", "programs", program + ".elf");
}
