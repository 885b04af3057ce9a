using Mn102.Debugging.Stepping;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Hardware.Instructions;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Debugging;

/// <summary>
/// Lines are those of <see cref="DebugBench.Program"/>: the loop is 11 to 15, and its calls 16 to 20.
/// </summary>
public class SteppingTests
{
    [Theory]
    [InlineData("start"), InlineData("timed")]
    public void Steps_follow_the_main_loop_however_fast_the_timer(string entry)
    {
        var bench = new DebugBench();
        bench.Do($"set pc = {entry}", "until loop");

        Assert.Equal(string.Join(' ', Enumerable.Repeat("12 16 17 19 20 18 13 14 15 11", 8)), bench.Lines("step", 80));
        Assert.Equal(string.Join(' ', Enumerable.Repeat("12 13 14 15 11", 8)), bench.Lines("next", 40));
        Assert.Equal(string.Join(' ', Enumerable.Repeat("12 13 14 15 11", 8)), bench.Lines("nexti", 40));
        Assert.Equal(entry == "timed", bench["d3"] > 10);
    }

    [Fact]
    public void A_step_goes_into_an_interrupt_if_asked_to_and_finish_comes_out_again()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "until loop", "set interrupts on");
        var before = bench.Location;
        bench.Do("stepi");
        for (var steps = 1; bench.Location != "handler"; steps++)
        {
            Assert.True(steps < 60, "The timer interrupts every 60 cycles.");
            before = bench.Location;
            bench.Do("stepi");
        }

        Assert.Matches(
            $@"^#0 .* handler .*\n +<interrupt TM0UD>\n#1 .* {before!.Replace("+", @"\+")} ",
            bench.Do("backtrace")
        );
        bench.Do("finish");
        Assert.Equal(before, bench.Location);
    }

    [Fact]
    public void A_breakpoint_is_hit_once_a_lap_though_interrupts_return_to_it()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "break store");

        for (var lap = 1; lap <= 200; lap++)
        {
            bench.Do("continue");
            Assert.Equal(lap, bench["d0"]);
        }
    }

    [Fact]
    public void The_call_stack_names_each_caller_and_finish_unwinds_it()
    {
        var bench = new DebugBench();

        Assert.Matches(
            @"^#0 .* inner at p.s:19\n#1 .* twice\+0x1 at p.s:17\n#2 .* loop\+0x2 at p.s:12$",
            bench.Do("until inner", "bt")
        );
        Assert.Equal("18 13", bench.Lines("finish", 2));
        Assert.Equal("this is the outermost frame", bench.Error("finish"));
    }

    [Fact]
    public void Stepping_onto_an_undefined_opcode_says_so_and_can_be_undone()
    {
        var bench = new DebugBench();
        bench.Do("until loop", "set pc = wrong");
        var before = bench.State;

        Assert.Matches(
            @"(?s)undefined-instruction.*\nUndefined opcode at 0x\w+ in wrong\n0x080008 in handler",
            bench.Do("next")
        );
        Assert.Contains("<interrupt PI>", bench.Do("bt"));
        bench.Do("reverse-stepi");
        Assert.Equal(before, bench.State);
    }

    [Fact]
    public void A_step_over_that_never_returns_can_be_paused_and_leaves_nothing_behind()
    {
        var bench = new DebugBench();
        bench.Do("until loop", "set pc = stuck");
        using var pause = new CancellationTokenSource();
        bench.Session.Debuggee.Calls.Stepped += (in _) =>
        {
            if (bench.Machine.Instructions == 50_000)
                pause.Cancel();
        };

        Assert.Equal(StopKind.Paused, bench.Session.Run(bench.Session.Begin(StepKind.LineOver), pause.Token).Kind);
        Assert.Equal("forever", bench.Location);
        bench.Do("set a3 = RAM_END", "set pc = loop", "continue 1000cycles");
        Assert.InRange(bench["d0"], 30, 40);
    }

    [Fact]
    public void A_sleep_that_nothing_can_end_stops_the_run()
    {
        var bench = new DebugBench(".include \"mn102.inc\"\nmov CPUM_NWDEN|CPUM_HALT,d0; mov d0,(CPUM); woken: nop");

        Assert.Contains("nothing can wake it", bench.Do("break woken", "continue"));
    }

    [Fact]
    public void Steps_by_scan_line_and_field_follow_the_sync()
    {
        var bench = new DebugBench();
        bench.Do("field");
        var start = bench["$us"];

        Assert.StartsWith("Scan line 3\n", bench.Do("scanline 3"));
        bench.Do("field 2");
        Assert.InRange(bench["$us"] - start, 33_364, 33_370);
        Assert.StartsWith("Scan line 0\n", bench.Do("continue 1ms", "reverse-field"));
        Assert.StartsWith("Scan line 14\n", bench.Do("continue 1010us", "reverse-scanline 2"));
        Assert.Equal(
            "the board gives no HSYNC and VSYNC",
            new DebugBench(options: BenchInstruments.WithParts("")).Error("field")
        );
    }

    [Fact]
    public void Setting_the_pc_and_reloading_while_stopped_keep_the_breakpoints_right()
    {
        var bench = new DebugBench();
        bench.Do("break store", "break inner if d0 == 7", "continue", "set pc = loop", "set d0 = 6", "continue");
        Assert.Equal("inner", bench.Location);
        Assert.Equal(7, bench["d0"]);

        bench.Source = DebugBench.Program.Replace("start:", "nop; nop\nstart:").Replace("inner", "deep");
        Assert.Contains("Breakpoint 2 is pending: there is no symbol or register 'inner'", bench.Do("reload"));
        bench.Do("continue");
        Assert.Equal("store", bench.Location);
        Assert.Equal(1, bench["d0"]);
        Assert.Equal(14, bench.Line);

        bench.Source = "bad";
        Assert.Contains("p.s:1:1: error", bench.Error("reload"));
        Assert.Equal("store", bench.Location);
    }

    [Theory]
    [InlineData("funcptr-Os")]
    [InlineData("funcptr-O0")]
    [InlineData("structs-O2")]
    [InlineData("divide-Os")]
    [InlineData("switches-O2")]
    public void The_call_stack_of_compiled_code_is_what_its_returns_then_follow(string program)
    {
        var image = FirmwareImage.Load(Repository.Data("programs", program + ".elf"));
        var machine = new Machine(image);
        var tracker = new CallTracker(machine);

        // GCC's ___prologue and ___epilogue.
        var helpers = image
            .Symbols.Where(symbol => symbol.Name.Contains("logue"))
            .Select(symbol => symbol.Address)
            .ToHashSet();
        var returns = 0;
        tracker.Stepped += (in step) =>
        {
            if (step.Operation == Operation.Call && !helpers.Contains(step.To.Pc))
                Assert.DoesNotContain(step.From.Frame?.Entry ?? 0, helpers);
            if (step.Operation != Operation.Return)
                return;
            Assert.Equal(step.From.Frame!.ReturnAddress, step.To.Pc);
            Assert.Equal(step.From.Depth - 1, step.To.Depth);
            returns++;
        };

        Assert.Equal(
            StopReason.Until,
            machine.Run(until: image.FindSymbol("done"), cancellation: TestContext.Current.CancellationToken)
        );
        Assert.True(returns > 100);
        Assert.Equal(0, tracker.Position.Depth);
    }

    [Fact]
    public void Steps_by_line_pass_through_gccs_prologue_and_epilogue_helpers()
    {
        SourceFile Load(string name) => SourceFile.Load(Repository.Data("programs", name));
        var options = new BuildOptions { Layout = new LayoutOptions { Scripts = [Load("link.ld")] } };
        var build = Assembler.Build([Load("start.s"), Load("runtime.s"), Load("funcptr-Os.s")], options);
        var bench = new DebugBench(build.Image);
        bench.Do("until random16");
        var depth = bench["$depth"];

        bench.Do("step");
        Assert.Equal(47, bench.Line);
        Assert.Equal(depth, bench["$depth"]);
        for (var steps = 1; bench["$depth"] == depth; steps++)
        {
            Assert.True(steps < 30, "The function is shorter than that.");
            Assert.StartsWith("_random16", bench.Location);
            bench.Do("next");
        }

        Assert.Equal(264, bench.Line);
        Assert.Equal(depth - 1, bench["$depth"]);
    }
}
