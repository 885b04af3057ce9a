using System.Text;
using Mn102.Cli.Hosting;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Prompt;
using Mn102.Hardware.Registers;

namespace Mn102.Tests.Debugging;

public sealed class PromptTests : IDisposable
{
    private readonly DebugBench _bench = new();
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("1 + 2 * 3 << 1", 14), InlineData("(1 + 2) * -3", -9), InlineData("7 & 3 | 8 ^ 1", 11)]
    [InlineData("1 < 2 && 2 <= 1 || !0", 1)]
    [InlineData("~0 == -1", 1)]
    [InlineData("0x10 + 0b11 + 'A'", 84)]
    [InlineData("17 % 5 / 2", 1)]
    [InlineData("$d0 + D1", 9)]
    [InlineData("total", 6)]
    [InlineData("&total", 0x8000), InlineData("[total] + *0x8000 + byte[total + 1]", 12), InlineData("long[total]", 6)]
    [InlineData("loop == pc", 1)]
    [InlineData("CPUM", 0x8003), InlineData("cpum.osc0", 1), InlineData("&CPUM", 0xFC00), InlineData("CPUM_HALT", 4)]
    [InlineData("sp", 0xA000)]
    [InlineData("P53 + P10", 1), InlineData("$zf", 0), InlineData("$instructions", 32)]
    public void Expressions_work_as_in_c(string expression, long value)
    {
        _bench.Do("break loop if d0 == 3", "continue");

        Assert.Equal(value, _bench[expression]);
    }

    [Theory]
    [InlineData("p/x 255", "255 = 0xFF")]
    [InlineData("p/t CPUM.OSC0", "CPUM.OSC0 = 1")]
    [InlineData("p/c 65", "65 = 'A'")]
    [InlineData("x/3xb 0x80008", "080008 <handler>: 0xD7 0x01 0xC6"), InlineData("x/1dh 0xBFFFE", "0BFFFE: -1")]
    [InlineData("x/i handler", "   080008  D701            add     1,d3"), InlineData("i sym hand", "080008  handler")]
    [InlineData("info registers P0DIR", "P0DIR = 0x00  at 0x00FFE0; ")]
    [InlineData("p ANCTR", "ANCTR = 0x0000  at 0x00FF00; read in the manual, page 151\n  ANNCH[15:12]       0\n")]
    [InlineData("p TM1MD", "TM1MD = 0x00  at 0x00FE21; inferred, page 314\n  TM1EN[7]           0\n")]
    [InlineData("list inner", "     15          bra loop\n     16  twice:"), InlineData("disas inner", "inner:\n")]
    [InlineData("help si", "  stepi, si [N]")]
    public void Commands_show_what_gdb_users_expect(string command, string start) =>
        Assert.StartsWith(start, _bench.Do(command));

    [Fact]
    public void Registers_fields_flags_and_memory_can_be_set()
    {
        _bench.Do(
            "set var d1 = -1",
            "set $zf = 1",
            "set total = 0x1234",
            "set byte[unused + 1] = 'A'",
            "set TM0BR = 9",
            "set TM0MD.TM0LD = 1"
        );

        Assert.Equal(0xFFFFFF, _bench["d1"]);
        Assert.Equal(1, _bench["psw"]);
        Assert.Equal(0x41001234, _bench["long[total]"]);
        Assert.Equal(9, _bench["TM0BC"]);
    }

    [Fact]
    public void A_patch_takes_symbols_fills_up_with_nops_and_runs()
    {
        Assert.Matches(@"^.* add +5,d0(\n.* nop){3}$", _bench.Do("until loop", "patch store add 5,d0"));
        Assert.Matches(@"^.* EAF3 +bra +loop$", _bench.Do("patch p.s:15 bra loop"));
        Assert.Matches(@"^.* FDF6FF +jsr +twice$", _bench.Do("patch stuck jsr twice"));

        _bench.Do("until after");
        Assert.Equal(6, _bench["d0"]);
    }

    [Theory]
    [InlineData("stpe", "did you mean 'step'?"), InlineData("re", "'re' could be reverse-continue")]
    [InlineData("info frobs", "there is no topic 'frobs'")]
    [InlineData("print", "this needs an expression"), InlineData("set 5 = 6", "not a register or variable")]
    [InlineData("set mdr = 0x10000", "does not fit")]
    [InlineData("set word[0] = 1", "0x000000 is not ROM or RAM")]
    [InlineData("patch loop mvo 1,d0", "did you mean 'mov'?")]
    [InlineData("c soon", "not a duration")]
    [InlineData("remote mut", "did you mean 'mute'?"), InlineData("restore none.state", "no such file")]
    [InlineData("p CPUM.HLT", "did you mean 'HALT'?")]
    public void A_mistake_is_explained_and_changes_nothing(string command, string message)
    {
        var before = _bench.State;

        Assert.Contains(message, _bench.Error(command));
        Assert.Equal(before, _bench.State);
    }

    [Fact]
    public void Dumping_every_register_changes_nothing_in_the_run()
    {
        var image = BuiltInFirmware.Assemble(RegisterMap.Default);
        var quiet = new DebugBench(image);
        var watched = new DebugBench(image);
        quiet.Do("remote volume-up", "send status\\r");
        watched.Do("remote volume-up", "send status\\r");
        for (var i = 0; i < 60; i++)
        {
            quiet.Do("continue 1777us");
            watched.Do("continue 1777us", "x/256xh 0x7E00", "x/512xh 0xFC00", "info pins", "info osd");
            Assert.Equal(372, watched.Do("info registers all").Split('\n').Length);
        }

        Assert.Equal(quiet.State, watched.State);
    }

    [Fact]
    public void An_empty_line_repeats_a_step_and_nothing_else()
    {
        _bench.Do("until loop", "next", "", "");
        Assert.Equal(14, _bench.Line);

        Assert.Equal("", _bench.Do("set d0 = d0 + 1", ""));
        Assert.Equal("   1  until loop\n   2  next\n   3  set d0 = d0 + 1\n   4  history", _bench.Do("history"));
    }

    [Fact]
    public void Scripts_come_from_files_and_a_pipe_and_name_the_line_of_an_error()
    {
        var program = _folder.Write("p.s", DebugBench.Program);
        using var piped = new RunningCommand([
            "debug",
            program,
            "-x",
            _folder.Write("first.gdb", "# set up\r\nbreak store\r\n"),
        ]);
        var result = piped.Finish("c\nprint d1\nassert d1 == 3\necho not reached\n");

        Assert.Equal(1, result.ExitCode);
        Assert.StartsWith("mn102: standard input:3: d1 == 3 is not true", result.Err);
        Assert.EndsWith("d1 = 2\n", result.Out);
        Assert.Contains(
            "bad.gdb:2: there is no command 'frob'",
            Command.Run("debug", program, "-x", _folder.Write("bad.gdb", "si\nfrob")).Err
        );
        Assert.Contains(
            "nested deeper",
            Command.Run("debug", program, "-x", _folder.Write("loop.gdb", $"source {_folder["loop.gdb"]}")).Err
        );
    }

    [Fact]
    public void The_line_editor_recalls_edits_and_completes()
    {
        static IEnumerable<ConsoleKeyInfo> Typed(string text) =>
            text.Select(letter => new ConsoleKeyInfo(letter, default, false, false, false));
        static ConsoleKeyInfo Key(ConsoleKey key, bool control = false) => new('\0', key, false, false, control);
        var keys = new Queue<ConsoleKeyInfo>([
            Key(ConsoleKey.UpArrow),
            Key(ConsoleKey.UpArrow),
            Key(ConsoleKey.LeftArrow),
            Key(ConsoleKey.Backspace),
            .. Typed("a"),
            Key(ConsoleKey.Enter),
            .. Typed("rev"),
            Key(ConsoleKey.Tab),
            .. Typed("n"),
            Key(ConsoleKey.Tab),
            Key(ConsoleKey.Enter),
            Key(ConsoleKey.D, control: true),
        ]);
        var editor = new LineEditor(
            keys.Dequeue,
            TextWriter.Null,
            ["print d0", "step"],
            ["reverse-step", "reverse-next", "run"]
        );

        Assert.Equal("print a0", editor.ReadLine("> "));
        Assert.Equal("reverse-next ", editor.ReadLine("> "));
        Assert.Null(editor.ReadLine("> "));
    }

    [Fact]
    public void Damaged_commands_are_done_or_refused()
    {
        const string Script = """
            break p.s:13 if d0 == (5 << 1) && byte[total+1] != '0'
            watch total,2
            x/4xb &total + 1
            set TM0MD.TM0S = 1 % 2
            print/x -~!*loop / [a3]
            patch after mov (total),d1
            ignore 1 2
            list 5
            send a\r
            pin P10 1.2V
            frame 0
            """;
        var refused = 0;
        var damaged = Mutations.Of(Encoding.UTF8.GetBytes(Script), 300);
        foreach (var line in damaged.SelectMany(bytes => Encoding.Latin1.GetString(bytes).Split('\n')).Distinct())
        {
            var debugger = new CommandLineDebugger(_bench.Session, _ => { }) { MayMove = false };
            var error = Record.Exception(() => debugger.Execute(line, TestContext.Current.CancellationToken));
            Assert.True(
                error is null || DebugException.Explain(error) is not null,
                $"{Uri.EscapeDataString(line)}: {error}"
            );
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 1000);
        Assert.Contains("limit", _bench.Error("p " + new string('(', 500)));
    }
}
