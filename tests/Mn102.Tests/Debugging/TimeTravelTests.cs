using Mn102.Cli.Hosting;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Tests.Debugging;

public class TimeTravelTests
{
    private static readonly FirmwareImage Tv = BuiltInFirmware.Assemble(RegisterMap.Default);

    [Theory]
    [InlineData("stepi", "off"), InlineData("stepi", "on"), InlineData("step", "on"), InlineData("next", "off")]
    [InlineData("scanline", "off")]
    public void N_steps_forward_and_n_back_restore_the_exact_state(string step, string intoInterrupts)
    {
        var random = new Random(3);
        var bench = new DebugBench(Tv);
        bench.Do($"set interrupts {intoInterrupts}", "remote menu");
        for (var round = 0; round < 4; round++)
        {
            bench.Do($"continue {random.Next(1, 40_000)}us");
            var before = bench.State;
            var count = random.Next(1, 60);

            bench.Do($"{step} {count}");
            var after = bench.State;
            Assert.NotEqual(before, after);
            Assert.Equal(before, bench.Do($"reverse-{step} {count}") is not null ? bench.State : "");
            Assert.Equal(after, bench.Do($"{step} {count}") is not null ? bench.State : "");
        }
    }

    [Fact]
    public void Steps_back_retrace_a_run_that_was_never_stepped()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "continue 300ms", "until loop");

        Assert.Equal("15 14 13 18 20 19 17 16 12 11", bench.Lines("reverse-stepi", 10));
        Assert.Equal("15 14 13 12 11 15 14 13", bench.Lines("reverse-next", 8));
        Assert.Equal("18 20", bench.Lines("reverse-step", 2));
        Assert.Equal("17 12", bench.Lines("reverse-finish", 2));
    }

    [Fact]
    public void Going_back_stops_at_the_last_breakpoint_whose_condition_held()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "continue 2s", "break inner if d0 == 77 || d0 == 30000", "reverse-continue");
        Assert.Equal(("inner", 30_000), (bench.Place, bench["d0"]));

        Assert.StartsWith("Breakpoint 1\n", bench.Do("rc"));
        Assert.Equal(77, bench["d0"]);
        Assert.StartsWith("The history begins here\n", bench.Do("rc"));
        Assert.Equal(("timed", 0), (bench.Place, bench["$cycles"]));
    }

    [Fact]
    public void Going_back_to_a_watchpoint_ends_before_the_store()
    {
        var bench = new DebugBench();
        bench.Do("watch total if $value == 20", "continue", "continue 100ms", "reverse-continue");

        Assert.Equal(("store", 18), (bench.Place, bench["total"]));
        Assert.Contains("total is written, 0x0014", bench.Do("continue"));
    }

    [Fact]
    public void Going_back_to_an_interrupt_ends_in_its_handler()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "catch interrupt", "continue", "continue", "continue");
        var third = bench["$cycles"];

        bench.Do("reverse-continue");
        Assert.Equal(("handler", 1), (bench.Place, bench["d3"]));
        Assert.InRange(third - bench["$cycles"], 55, 65);
    }

    [Fact]
    public void Who_wrote_finds_the_last_store_and_changes_nothing()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "continue 1s");
        var before = bench.State;

        Assert.Matches(
            @"^0x1D was written to 0x00FE10 at 0.00000\d s, \d+ cycles ago, by\n0x\w+ in timed\+0x2 at p.s:8",
            bench.Do("who-wrote TM0BR")
        );
        Assert.Contains(" in store at p.s:13", bench.Do("who-wrote total"));
        Assert.Equal("The CPU has not written unused since 0.000000 s", bench.Do("who-wrote unused"));
        Assert.Equal(before, bench.State);
    }

    [Fact]
    public void Outside_inputs_are_replayed_until_the_past_is_changed()
    {
        var bench = new DebugBench(Tv);
        Assert.Contains(
            "console: ",
            bench.Do(
                "continue 300ms",
                "remote volume-up",
                "continue 300ms",
                "press volume-up",
                "continue 100ms",
                "release",
                "send help\\r",
                "continue 300ms"
            )
        );
        var end = bench.State;
        Assert.Contains("VOLUME 22", bench.Machine.ScreenText);

        Assert.DoesNotContain("console: ", bench.Do("goto 100ms", "continue 900ms"));
        bench.Session.Seek(long.MaxValue);
        Assert.Equal(end, bench.State);

        bench.Do("goto 500ms", "remote volume-down", "continue 500ms");
        Assert.Contains("VOLUME 20", bench.Machine.ScreenText);
    }

    [Fact]
    public void Edits_and_warnings_are_undone_and_come_again()
    {
        var bench = new DebugBench();
        bench.Do("continue 1ms", "until loop", "patch store mulu d2,d2; bcs loop", "set unused = 9", "continue 1ms");
        var warning = Assert.Single(bench.Machine.Warnings);

        bench.Do("goto 500us");
        Assert.Equal((0, 0xF4), (bench["unused"], bench["byte[store]"]));
        Assert.Empty(bench.Machine.Warnings);
        bench.Do("continue 2ms");
        Assert.Equal(
            (9, warning.Code, warning.Count),
            (bench["unused"], bench.Machine.Warnings[0].Code, bench.Machine.Warnings[0].Count)
        );
    }

    [Fact]
    public void History_keeps_to_its_cap_and_still_reaches_power_on()
    {
        var bench = new DebugBench(Tv, historyBytes: 300_000);
        bench.Do("continue 1s");
        var early = bench.State;
        var timeline = bench.Session.Debuggee.Timeline;
        var tick = bench.Session.Debuggee.Now;

        bench.Do("continue 15s");
        Assert.InRange(timeline.Bytes, 100_000, 300_000);
        bench.Session.Seek(tick);
        Assert.Equal((0, early), (timeline.Start, bench.State));
    }
}
