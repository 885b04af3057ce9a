using Mn102.Debugging.Breakpoints;

namespace Mn102.Tests.Debugging;

public class BreakpointTests
{
    private readonly DebugBench _bench = new();

    [Theory]
    [InlineData("break store", 1)]
    [InlineData("b p.s:13 if d0 == 5", 5)]
    [InlineData("b 13 if total > 6", 5)]
    [InlineData("b *store+5", 1)]
    [InlineData("watch total if $value == 8", 4), InlineData("awatch total+1,1", 1), InlineData("tb store", 1)]
    public void A_breakpoint_stops_when_its_condition_holds(string command, int lap)
    {
        Assert.Matches("^(Break|Watch)point 1", _bench.Do(command, "continue 1s"));
        Assert.Equal(lap, _bench["d0"]);
    }

    [Fact]
    public void Hits_are_counted_and_can_be_let_pass()
    {
        _bench.Do("break store", "ignore 1 9", "continue");
        Assert.Equal(10, _bench["d0"]);
        Assert.EndsWith("hits: 10", _bench.Do("info b"));

        Assert.DoesNotContain("Breakpoint", _bench.Do("disable 1", "continue 1ms"));
        Assert.Contains("Breakpoint 1", _bench.Do("enable", "condition 1 d0 % 100 == 0", "continue"));
        Assert.Equal(100, _bench["d0"]);
    }

    [Theory]
    [InlineData("3", "3 4 5"), InlineData("== 3", "3"), InlineData("%2", "2 4"), InlineData("<2", "1")]
    public void A_hit_rule_chooses_the_hits(string rule, string stops)
    {
        var breakpoint = new Breakpoint(BreakKind.Code, "") { HitRule = rule };

        Assert.Equal(stops, string.Join(' ', Enumerable.Range(1, 5).Where(hit => breakpoint.StopsAt(hit))));
    }

    [Fact]
    public void A_breakpoint_and_a_watchpoint_on_one_store_each_stop_once()
    {
        _bench.Do("break store", "watch total", "break after");

        Assert.StartsWith("Breakpoint 1\n", _bench.Do("continue"));
        Assert.Equal(0, _bench["total"]);
        Assert.Matches(
            @"^Watchpoint 2: total is written, 0x0002, by 0x\w+ in store at p.s:13\nBreakpoint 3\n",
            _bench.Do("continue")
        );
        Assert.StartsWith("Breakpoint 1\n", _bench.Do("continue"));
        Assert.Matches("^Watchpoint 2.*\nBreakpoint 3\n", _bench.Do("stepi"));
    }

    [Fact]
    public void Registers_are_watched_by_name_for_reads_or_writes()
    {
        _bench.Source = DebugBench.Program.Replace("after:  nop", "after: movbu (TM0BR),d1");

        Assert.Contains(
            "TM0BR is written, 0x1D",
            _bench.Do("reload", "set pc = timed", "watch tm0br", "rwatch TM0BR", "continue")
        );
        Assert.Contains("Watchpoint 2: TM0BR is read, 0x1D", _bench.Do("continue"));
    }

    [Fact]
    public void A_warning_an_interrupt_a_scan_line_and_unwritten_ram_can_be_caught()
    {
        Assert.Contains(
            "interrupt TM0UD\n0x080008",
            _bench.Do("set pc = timed", "catch interrupt IQ0", "catch int tm0ud", "continue")
        );
        Assert.Contains("scan line 200", _bench.Do("delete", "catch line 200", "continue"));
        Assert.Equal(200, _bench["$line"]);

        Assert.DoesNotContain(
            "Catchpoint",
            _bench.Do("delete", "catch unwritten", "catch warning", "patch store mov (total),d1", "continue 1ms")
        );
        Assert.Contains(
            "unused is read, but was never written",
            _bench.Do("until loop", "patch store mov (unused),d1", "continue 1ms")
        );
        Assert.Contains(
            "Catchpoint 5: [rom-write] at 0x0800",
            _bench.Do("until loop", "patch store mov d1,(0x80000)", "continue 1ms")
        );
    }

    [Fact]
    public void A_breakpoint_that_logs_does_not_stop()
    {
        _bench.Session.Breakpoints.Add(
            new Breakpoint(BreakKind.Code, "after") { LogMessage = "lap {d0}: {total} {nope}" }
        );

        Assert.StartsWith(
            "lap 1: 2 <there is no symbol or register 'nope'>\nlap 2: 4 ",
            _bench.Do("continue 100cycles")
        );
    }

    [Fact]
    public void A_condition_that_cannot_be_worked_out_stops_and_says_why() =>
        Assert.Contains("its condition failed: division by zero", _bench.Do("break loop if 1 / d0", "continue"));

    [Theory]
    [InlineData("break stor", "there is no symbol or register 'stor'; did you mean 'store'?")]
    [InlineData("break q.s:3", "no code comes from 'q.s'")]
    [InlineData("break 99", "p.s has no code on or after line 99")]
    [InlineData("break loop if (1", "a ')' is missing"), InlineData("watch d0", "write [d0]")]
    [InlineData("catch warning rom", "no warning 'rom'")]
    [InlineData("catch interrupt TM2U", "did you mean 'TM2UD'?"), InlineData("delete 7", "there is no breakpoint '7'")]
    public void A_wrong_breakpoint_is_refused(string command, string message)
    {
        Assert.Contains(message, _bench.Error(command));
        Assert.Empty(_bench.Session.Breakpoints.All);
    }
}
