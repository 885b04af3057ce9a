using Mn102.Emulation.Chip;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class Timer16Tests
{
    private const string Timer0Every4Cycles = "TM0BR=01 TM0MD(LD) TM0MD(EN)";
    private const string RangeOfTimer5 = "TM5CA=1FFF TM5CB=1000";

    [Fact]
    public void An_event_counter_requests_on_the_second_and_fifth_pulse() // manual 4.11.1
    {
        var bench = Start(Normal().Set("P25", false), "TM4MD", "LP S=2", "TM4CA=0004 TM4CB=0001");

        Assert.Equal("1 2B 3 4 0A 1 2B 3 4 0A", CountPulses(bench, 10));
    }

    // Manual 4.11.2.
    [Theory]
    [InlineData(0, 4, true)]
    [InlineData(1, 3, true)]
    [InlineData(3, 1, true)]
    [InlineData(4, 0, true)]
    [InlineData(5, 0, false)]
    [InlineData(0xFFFF, 5, false)]
    public void A_pwm_is_low_for_b_plus_1_counts(int b, int highCounts, bool requestsB)
    {
        var bench = Pwm("MD=1 LP S=3", b).Wait(20).ClearRequest("TM4CB");

        Assert.Equal(2 * highCounts, Enumerable.Range(0, 10).Count(_ => bench.Wait(1).Pin("P26").Volts > 0));
        Assert.Equal(requestsB, bench.IsRequested("TM4CB"));
    }

    [Fact]
    public void A_pwm_requests_b_at_its_rise_and_a_at_its_fall()
    {
        var bench = Pwm("MD=1 LP S=3", 1);
        var trace = bench.Trace("P26");

        bench.AwaitRequest("TM4CB");
        Assert.Equal((bench.Cycle() - 1, true), trace[^1]);
        bench.AwaitRequest("TM4CA");
        Assert.Equal((bench.Cycle() - 1, false), trace[^1]);
    }

    // Manual p.100.
    [Theory]
    [InlineData("MD=1 LP S=3", new double[] { 2, 6, 6 }, true)]
    [InlineData("LP S=3", new double[] { 6, 6 }, false)]
    public void A_new_duty_loses_a_pulse_only_with_a_single_buffer(string mode, double[] pulses, bool requestsB)
    {
        var bench = Pwm(mode, 3);
        var trace = bench.Trace("P26");
        while (bench.Read("TM4BC") != 2)
            bench.Wait(1);
        bench.Write("TM4CB", 1).Wait(5);

        Assert.Equal(requestsB, bench.IsRequested("TM4CB"));
        bench.Wait(20);
        Assert.Equal(pulses, trace.Pulses(high: true));
        Assert.Equal(requestsB ? [] : ["timer-unbuffered-pwm"], bench.Warnings);
    }

    [Fact]
    public void Rewriting_a_compare_register_does_not_shift_the_phase()
    {
        var bench = Pwm("LP S=3", 1);
        var trace = bench.Trace("P26");
        for (var i = 0; i < 30; i++)
            bench.Wait(1).Apply("TM4CA=0004 TM4CB=0001");

        Assert.Equal([6], trace.Pulses(high: true).Distinct());
        Assert.Equal([4], trace.Pulses(high: false).Distinct());
    }

    // Manual 4.11.3.
    [Fact]
    public void Two_phases_are_two_counts_apart()
    {
        var bench = Start(
            Normal().Apply("P2MD(P2MD12=2 P2MD10=2) P2DIR=60 " + Timer0Every4Cycles),
            "TM4MD",
            "MD=1 LP ASEL",
            "TM4CA=0004 TM4CB=0001 TM4CAX=0000 TM4CBX=0000"
        );
        var a = bench.Trace("P26");
        var b = bench.Trace("P25");
        bench.Wait(4 * 17);

        Assert.Equal([20, 20], a.Gaps);
        Assert.Equal(a.Times.Select(time => time + 8), b.Times[1..]);
        Assert.Empty(bench.Warnings);
    }

    // Manual 4.11.4.
    [Theory]
    [InlineData(0x0007, 6, 0x000A)]
    [InlineData(0xFFFE, 10, 0x0003)]
    public void A_pulse_is_captured_at_both_ends(int start, int cycles, int end)
    {
        var bench = Start(Normal().Set("P26", false), "TM4MD", "MD=2 S=3");
        while (bench.Read("TM4BC") != start)
            bench.Wait(1);

        Assert.False(bench.Set("P26", true).Wait(cycles).IsRequested("TM4CB"));
        Assert.True(bench.Set("P26", false).IsRequested("TM4CB"));
        Assert.Equal((start, end), (bench.Peek("TM4CA"), bench.Peek("TM4CB")));
        Assert.Equal(bench.Read("TM4BC"), bench.Wait(262_144 / 2).Read("TM4BC"));
    }

    // Manual 4.11.5.
    [Fact]
    public void Two_pins_are_captured_at_their_rises()
    {
        var bench = Start(Normal().Set("P26", false).Set("P25", false).Apply(Timer0Every4Cycles), "TM4MD", "MD=3");
        while (bench.Read("TM4BC") != 7)
            bench.Wait(1);

        Assert.True(bench.Set("P26", true).Wait(12).Set("P25", true).IsRequested("TM4CB"));
        bench.Wait(50).Set("P26", false).Set("P25", false).Apply("TM4CA=1234");
        Assert.Equal((7, 10), (bench.Read("TM4CA"), bench.Read("TM4CB")));
        Assert.Equal(["timer-capture-write"], bench.Warnings);
        Assert.Equal(bench.Read("TM4BC") ^ 0x8000, bench.Wait(524_288 / 4).Read("TM4BC"));
    }

    [Theory]
    [InlineData("LP S=4", 1, 4097, 8192)] // manual 4.11.6
    [InlineData("LP S=5", 4, 4097, 8192)] // manual 4.11.7
    public void An_encoder_requests_at_b_and_wraps_at_a(string mode, int edgesPerCount, int countOfB, int countOfA)
    {
        var bench = Start(Normal().Set("P42", false).Set("P43", false), "TM5MD", mode, RangeOfTimer5);
        int? b = null;
        var edges = 0;
        while (!bench.IsRequested("TM5CA"))
        {
            // IA leads IB: IA rises, IB rises, IA falls, IB falls.
            bench.Set(edges % 2 == 0 ? "P42" : "P43", edges % 4 < 2).Wait(4);
            if (bench.IsRequested("TM5CB"))
                b ??= (edges / edgesPerCount) + 1;
            edges++;
        }

        var a = ((edges - 1) / edgesPerCount) + 1;
        Assert.Equal((countOfB, countOfA, 0), (b, a, bench.Read("TM5BC")));
        Assert.False(bench.IsRequested("TM5UD"));
    }

    // Manual 4.11.9.
    [Fact]
    public void A_direction_pin_turns_the_count()
    {
        var bench = Start(Normal().Set("P42", true), "TM5MD", "UD=2 LP S=3", RangeOfTimer5);
        while (bench.Read("TM5BC") != 100)
            bench.Wait(1);
        Assert.Equal(0x3C, bench.Set("P42", false).Wait(80).Read("TM5BC"));

        // A turn just before a count is too late for it (p.122).
        bench.Wait(1).Machine.Device.Scheduler.AdvanceTo(bench.Now + 6);
        bench.Set("P42", true).Machine.Device.Scheduler.AdvanceTo(bench.Now + 6);
        Assert.Equal((0x3B, 0x3C), (bench.Read("TM5BC"), bench.Wait(2).Read("TM5BC")));
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public void B_comes_on_count_4097_either_way(bool isUp)
    {
        var bench = Start(Normal().Set("P42", isUp), "TM5MD", "UD=2 LP S=3", RangeOfTimer5).Wait(2);
        Assert.Equal((isUp ? 1 : 0x1FFF, !isUp), (bench.Read("TM5BC"), bench.IsRequested("TM5UD")));

        Assert.InRange(2 + bench.AwaitRequest("TM5CB"), (16_388 / 2) - 1, 16_388 / 2);
        Assert.Equal(32_768 / 2, bench.RequestPeriod("TM5CB"));
    }

    // Manual 4.11.10.
    [Fact]
    public void The_clear_pin_holds_the_counter_at_0()
    {
        var bench = Start(Normal().Set("P44", false).Apply("P4MD=10"), "TM5MD", "ECLR LP S=3", "TM5CA=1FFF");

        Assert.Equal(32_768 / 2, bench.RequestPeriod("TM5CA"));
        Assert.Equal(0, bench.Wait(50).Set("P44", true).Wait(50).Read("TM5BC"));
        Assert.Equal(0x64, bench.Set("P44", false).Wait(200).Read("TM5BC"));
    }

    [Fact]
    public void Stop_freezes_the_count_even_on_a_pin()
    {
        var bench = new Bench($"mov {Cpum.Normal | Cpum.Stop},d0; mov d0,(CPUM)").Set("P25", false);
        Start(bench, "TM4MD", "S=2", "TM4CBICH(IE) TM4CB=0009").Pulse("P25", 3).Run("1ms");

        Assert.Equal(3, bench.Pulse("P25", 3).Read("TM4BC"));
        Assert.Equal(["timer-in-stop"], bench.Warnings);
    }

    [Fact]
    public void An_encoder_on_its_own_outputs_does_not_hang()
    {
        var bench = Start(Normal().Set("P26", false).Apply("P2MD(P2MD12=2 P2MD10=2) P2DIR=20"), "TM4MD", "LP S=4")
            .Pulse("P26", 3);

        Assert.Contains("timer-direction", bench.Warnings);
    }

    // Manual 4.11.8.
    [Fact]
    public void A_fall_of_ib_fires_one_pulse_of_two_counts()
    {
        const string mode = "TGE ONE LP S=3";
        var bench = Normal().Set("P43", false).Apply($"P4MD=0C P4DIR=04 TM5MD({mode}) TM5CA=0003 TM5CB=0001");
        var output = bench.Apply($"TM5MD({mode} NLD)").Trace("P42");
        for (var shot = 0; shot < 2; shot++)
        {
            bench.Set("P43", true).Wait(4).AssertReads($"TM5MD({mode} NLD) TM5BC=0000");
            bench.Set("P43", false).AssertReads($"TM5MD({mode} NLD EN)").Wait(50);
        }

        Assert.Equal([4, 4], output.Pulses(high: true));
    }

    [Fact]
    public void Ib_counts_at_its_rise()
    {
        var bench = Start(Normal().Set("P25", false), "TM4MD", "S=2");

        bench.Set("P25", true).AssertReads("TM4BC=0001");
        bench.Wait(4).Set("P25", false).AssertReads("TM4BC=0001");
    }

    [Fact]
    public void A_1x_encoder_counts_the_edges_of_ia_while_ib_is_high()
    {
        var bench = Start(Normal().Set("P42", false).Set("P43", false), "TM5MD", "LP S=5", RangeOfTimer5);

        bench.Set("P42", true).Set("P43", true).AssertReads("TM5BC=0000");
        bench.Set("P42", false).AssertReads("TM5BC=0001");
        bench.Set("P42", true).AssertReads("TM5BC=0000");
    }

    [Theory]
    [InlineData(true, 10), InlineData(false, 0x10000 - 10)]
    public void Ib_can_give_the_direction(bool isHigh, int count)
    {
        var bench = Start(Normal().Set("P42", !isHigh).Set("P43", isHigh), "TM5MD", "UD=3 S=3");

        Assert.Equal(count, bench.Wait(20).Read("TM5BC"));
    }

    [Fact]
    public void A_capture_mode_has_no_matches() =>
        Assert.Equal("1 2", CountPulses(Start(Normal().Set("P25", false), "TM4MD", "MD=2 S=2"), 2));

    [Fact]
    public void A_timer_that_waits_for_its_trigger_captures_nothing()
    {
        var bench = Normal().Set("P26", false).Apply("TM4MD(TGE MD=2 S=3) TM4MD(TGE MD=2 S=3 NLD)").Pulse("P26");

        Assert.Equal((false, false), (bench.IsRequested("TM4CA"), bench.IsRequested("TM4CB")));
    }

    [Theory]
    [InlineData(0), InlineData(1)]
    public void An_8_bit_timer_that_starts_later_clocks_it(int timer)
    {
        var bench = Start(Normal(), "TM4MD", $"LP S={timer}", "TM4CA=0004");
        bench.Apply($"TM{timer}BR=09 TM{timer}MD(LD) TM{timer}MD(EN)");

        Assert.InRange(bench.AwaitRequest("TM4CA", limit: 1000), 99, 100);
        Assert.Equal(100, bench.RequestPeriod("TM4CA"));
    }

    [Fact]
    public void A_match_on_timer_0s_clock_in_the_cycle_of_a_clear_is_not_lost()
    {
        var bench = Start(Normal().Apply(Timer0Every4Cycles), "TM4MD", "LP S=0", "TM4CA=0004");
        bench.AwaitRequest("TM4CA");

        Assert.True(bench.Wait((3 * 20) - 2).ClearRequest("TM4CA").IsRequested("TM4CA"));
        Assert.False(bench.ClearRequest("TM4CA").IsRequested("TM4CA"));
    }

    [Fact]
    public void An_underflow_comes_on_time_after_matches_with_old_and_new_buffers()
    {
        const string oldValues = "TM4CA=FFF0 TM4CB=FFF8 TM4CAX=0000 TM4CBX=0000";
        var bench = Normal().Apply("TM4CAICL(IR) TM4CBICL(IR)");
        Start(bench, "TM4MD", "UD=1 MD=1 S=3", $"{oldValues} TM4CA=FF00 TM4CB=FF80").AwaitRequest("TM4UD");

        Assert.Equal((2 * 0x10000) - 1, bench.AwaitRequest("TM4UD", limit: 200_000));
    }

    [Fact]
    public void An_underflow_that_counting_up_never_gives_cannot_end_halt()
    {
        var bench = new Bench($"mov {Cpum.Normal | Cpum.Halt},d0; mov d0,(CPUM)");
        Start(bench, "TM4MD", "S=3", "TM4UDICH(IE)").Run("1ms");

        Assert.True(((Microcontroller)bench.Machine.Device).IsAsleepForGood);
    }

    /// <summary>
    /// Starts a timer as the manual does (p.97, 98): the mode, the other writes, then NLD, and then EN.
    /// </summary>
    private static Bench Start(Bench bench, string register, string mode, string writes = "") =>
        bench.Apply($"{register}({mode}) {writes} {register}({mode} NLD) {register}({mode} NLD EN)");

    /// <summary>Timer 4 with a period of five counts, and its output A on P26.</summary>
    private static Bench Pwm(string mode, int b) =>
        Start(
            Normal().Apply("P2MD(P2MD12=2) P2DIR=40"),
            "TM4MD",
            mode,
            $"TM4CA=0004 TM4CB={b:X4} TM4CAX=0000 TM4CBX=0000"
        );

    /// <summary>
    /// The count of timer 4 after each of some pulses on IB, marked with the requests that it caused.
    /// </summary>
    private static string CountPulses(Bench bench, int pulses)
    {
        List<string> seen = [];
        for (var pulse = 0; pulse < pulses; pulse++)
        {
            var count = bench.Pulse("P25").Read("TM4BC");
            var a = bench.TakeRequest("TM4CA") ? "A" : "";
            var b = bench.TakeRequest("TM4CB") ? "B" : "";
            seen.Add($"{count}{a}{b}");
        }

        return string.Join(' ', seen);
    }
}
