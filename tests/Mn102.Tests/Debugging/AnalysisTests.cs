using System.Globalization;

namespace Mn102.Tests.Debugging;

public sealed class AnalysisTests : IDisposable
{
    /// <summary>A loop that calls "leaf" three times. The branch in "leaf" is never taken.</summary>
    private const string Counted = """
        main:   mov 0xA000,a3
                mov 3,d0
        again:  jsr leaf
                add -1,d0
                bne again
        done:   bra done
        leaf:   cmp 9,d0
                beq never
                rts
        never:  nop
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_profile_gives_each_function_the_cycles_of_the_table()
    {
        var result = Run(
            Counted,
            "--until",
            "done",
            "--profile",
            _folder["p.txt"],
            "--folded",
            _folder["p.folded"],
            "--json"
        );

        // MOV imm16,An 1; MOV imm8 1; JSR 4; ADD 1; Bcc 2 taken and 1 not; CMP 1; RTS 5.
        const int Main = 1 + 1 + (3 * (4 + 1)) + 2 + 2 + 1;
        const int Leaf = 3 * (1 + 1 + 5);
        Assert.Equal([$"main {Main}", $"main;leaf {Leaf}"], File.ReadAllLines(_folder["p.folded"]));
        Assert.Equal(Main + Leaf, result.Json.GetProperty("cycles").GetInt32());
        Assert.Matches(
            $@"(?m)^ +{Main} +51.16 +{Main + Leaf} +0  main\n +{Leaf} +48.84 +{Leaf} +3  leaf$",
            File.ReadAllText(_folder["p.txt"])
        );
    }

    [Theory]
    [InlineData("funcptr-Os"), InlineData("strings-O2")]
    public void The_profile_of_compiled_code_adds_up_to_the_independent_count(string program)
    {
        var rows = File.ReadAllLines(Repository.Data("programs", "expected.tsv"))
            .Select(line => line.Split('\t'))
            .ToList();
        var column = Array.IndexOf(rows[0], "cycles");
        var cycles = rows.Single(row => row[0].StartsWith(program, StringComparison.Ordinal))[column];
        Command.Run("run", Repository.Data("programs", program + ".elf"), "--until", "done", "--folded", _folder["p"]);

        Assert.Equal(cycles, $"{Total(_folder["p"])}");
        Assert.Contains(File.ReadLines(_folder["p"]), line =>
            line.Contains(";_main;_note;___prologue ", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Sleep_stalls_and_interrupts_are_in_the_tvs_profile()
    {
        var result = Command.Run("demo", "--for", "300ms", "--folded", _folder["p"], "--json");

        Assert.Equal(result.Json.GetProperty("cycles").GetInt64(), Total(_folder["p"]));
        Assert.All((string[])["[asleep or stalled] ", "[IQ5 interrupt];on_vsync "], start =>
            Assert.Contains(File.ReadLines(_folder["p"]), line => line.StartsWith(start, StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Coverage_counts_lines_and_branches_and_genhtml_reads_it()
    {
        Run(Counted, "--until", "done", "--coverage", _folder["c.info"]);
        var lines = File.ReadAllLines(_folder["c.info"]);

        Assert.Equal($"SF:{_folder["p.s"]}", lines[0]);
        Assert.Equal("1,1 2,1 3,3 4,3 5,3 6,0 7,3 8,3 9,3 10,0", Records(lines, "DA:"));
        Assert.Equal("5,0,0,2 5,0,1,1 8,0,0,0 8,0,1,3", Records(lines, "BRDA:"));
        var report = OutsideProgram.Run("genhtml", _folder["c.info"], "--branch-coverage", "-o", _folder["html"]);
        Assert.Equal(0, report.ExitCode);
        Assert.Equal("", report.Err);
        Assert.Matches(@"(?s)80.0% \(8 of 10 lines\).*75.0% \(3 of 4 branches\)", report.Out);
    }

    [Fact]
    public void Scenarios_add_up_their_coverage_and_take_turns_in_a_trace()
    {
        _folder.Write("p.s", Counted);
        var scenarios = _folder.Write(
            "s.yaml",
            """
            { firmware: p.s, steps: { run-until: done } }
            ---
            firmware: p.s
            steps: [{ run-until: leaf }, { write: d0, value: 9 }, { run-until: never }, { wait: 1cycle }]
            """
        );
        var result = Command.Run(
            "test",
            scenarios,
            "--coverage",
            _folder["c.info"],
            "--trace",
            _folder["t"],
            "--stats"
        );

        Assert.Contains("Deepest stack: 4 bytes, A3 = 0x009FFC", result.Out);
        Assert.Equal("1,2 2,2 3,4 4,3 5,3 6,0 7,4 8,4 9,3 10,1", Records(File.ReadAllLines(_folder["c.info"]), "DA:"));
        Assert.Equal(
            [0, 21],
            File.ReadLines(_folder["t"]).Index().Where(line => line.Item.StartsWith('#')).Select(line => line.Index)
        );
    }

    [Fact]
    public void A_trace_names_instructions_registers_and_interrupts()
    {
        var program = DebugBench.Program.Replace("jmp start", "jmp timed");
        Run(program, "--for", "100cycles", "--trace", _folder["all"]);
        Run(program, "--for", "100cycles", "--trace", _folder["some"], "--trace-only", "registers,interrupts");

        Assert.Matches(
            @"\n +2 0800\w\w timed +mov +29,d0 +d0=00001D\n"
                + @" +3 0800\w\w timed\+0x2 +movb +d0,\(TM0BR\)\n +3 .* write +TM0BR = 1D\n",
            File.ReadAllText(_folder["all"])
        );
        Assert.Matches(
            @"write +TM0UDICH = 01\n.* enter +TM0UD, \d+ cycles after its request\n"
                + @".* write +TM0UDICL = 00\n.* leave +TM0UD\n$",
            File.ReadAllText(_folder["some"])
        );
    }

    [Fact]
    public void The_worst_latency_is_the_longest_that_a_request_waited()
    {
        // The request is made by a 1-cycle store, and waits through five NOPs, the 3-cycle OR and the 9-cycle entry.
        var result = Run(
            """
            .include "mn102.inc"
            jmp main; .org 8; movb d2,(TM0UDICL); add -10,a3; add 10,a3; rti
            main: mov 0xA000,a3; mov 1,d0; movb d0,(TM0UDICH); mov 0x10,d0
            movb d0,(TM0UDICL); nop; nop; nop; nop; nop; or 0x0F00,psw
            movb d0,(TM0UDICL); nop
            done: nop
            """,
            "--until",
            "done",
            "--stats",
            "--json"
        );

        Assert.Equal(1 + 5 + 3 + 9, result.Json.GetProperty("worstInterruptLatency").GetInt32());
        Assert.Equal(6 + 10, result.Json.GetProperty("deepestStack").GetInt32());
    }

    private static string Records(string[] lines, string kind) =>
        string.Join(
            ' ',
            lines.Where(line => line.StartsWith(kind, StringComparison.Ordinal)).Select(line => line[kind.Length..])
        );

    private static long Total(string folded) =>
        File.ReadLines(folded).Sum(line => long.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture));

    private Command Run(string source, params string[] options)
    {
        var result = Command.Run(["run", _folder.Write("p.s", source), .. options]);
        Assert.True(result.ExitCode == 0, result.ToString());
        return result;
    }
}
