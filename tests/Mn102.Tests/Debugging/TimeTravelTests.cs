using Mn102.Cli.Hosting;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Time;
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

            bench.Do($"reverse-{step} {count}");
            Assert.Equal(before, bench.State);

            bench.Do($"{step} {count}");
            Assert.Equal(after, bench.State);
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
        Assert.Equal("inner", bench.Location);
        Assert.Equal(30_000, bench["d0"]);

        Assert.StartsWith("Breakpoint 1\n", bench.Do("rc"));
        Assert.Equal(77, bench["d0"]);
        Assert.StartsWith("The history begins here\n", bench.Do("rc"));
        Assert.Equal("timed", bench.Location);
        Assert.Equal(0, bench["$cycles"]);
    }

    [Fact]
    public void Going_back_to_a_watchpoint_ends_before_the_store()
    {
        var bench = new DebugBench();
        bench.Do("watch total if $value == 20", "continue", "continue 100ms", "reverse-continue");

        Assert.Equal("store", bench.Location);
        Assert.Equal(18, bench["total"]);
        Assert.Contains("total is written, 0x0014", bench.Do("continue"));
    }

    [Fact]
    public void Going_back_to_an_interrupt_ends_in_its_handler()
    {
        var bench = new DebugBench();
        bench.Do("set pc = timed", "catch interrupt", "continue", "continue", "continue");
        var third = bench["$cycles"];

        bench.Do("reverse-continue");
        Assert.Equal("handler", bench.Location);
        Assert.Equal(1, bench["d3"]);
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
        bench.Do("continue 300ms", "remote volume-up");
        bench.Do("continue 300ms", "press volume-up", "continue 100ms", "release");
        Assert.Contains("console: ", bench.Do("send help\\r", "continue 300ms"));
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
        Assert.Equal(0, bench["unused"]);
        Assert.Equal(0xF4, bench["byte[store]"]);
        Assert.Empty(bench.Machine.Warnings);
        bench.Do("continue 2ms");
        Assert.Equal(9, bench["unused"]);
        Assert.Equal(warning.Code, bench.Machine.Warnings[0].Code);
        Assert.Equal(warning.Count, bench.Machine.Warnings[0].Count);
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
        Assert.Equal(0, timeline.Start);
        Assert.Equal(early, bench.State);
    }

    /// <summary>
    /// Evenly spread checkpoints would make a short step back replay as much as a jump to the far past. Keeping only
    /// the latest would make a jump of a few seconds replay from power-on.
    /// </summary>
    [Fact]
    public void Thinned_checkpoints_lie_closer_together_the_nearer_they_are_to_the_present()
    {
        var bench = new DebugBench(Tv, historyBytes: 300_000);
        bench.Do("continue 30s");

        var distances = SecondsBackToEachCheckpoint(bench.Session.Debuggee);
        var gaps = distances
            .Zip(distances.Skip(1), (nearer, further) => (Distance: nearer, Length: further - nearer))
            .ToList();

        // Checkpoints are taken at least every quarter of a second, so the first gaps can be that long.
        Assert.All(gaps, gap => Assert.InRange(gap.Length, 0, 0.3 + (2 * gap.Distance)));
        Assert.InRange(gaps[^1].Length, 10 * gaps[0].Length, 30);
    }

    /// <summary>The latest first. It leaves the machine at the start of its history.</summary>
    private static List<double> SecondsBackToEachCheckpoint(Debuggee debuggee)
    {
        var present = debuggee.Now;
        List<double> distances = [];
        while (debuggee.Timeline.RestoreBefore(debuggee.Now))
            distances.Add((double)(present - debuggee.Now) / Ticks.PerSecond);
        return distances;
    }
}
