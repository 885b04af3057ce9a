using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class Timer8Tests
{
    /// <summary>Puts the output of timer 0 on P27.</summary>
    private const string OutputOnP27 = "P2MD(P2MD14) P2DIR=80";

    [Fact]
    public void An_event_counter_requests_on_every_fourth_rise() // manual 4.5.1
    {
        var bench = Normal()
            .Set("P27", false)
            .Apply("TM0MD=00 TM0UDICL=00 TM0UDICH(IE) TM0BR=03 TM0MD(LD S=3) TM0MD(EN S=3)");
        List<string> seen = [];
        for (var pulse = 0; pulse < 12; pulse++)
        {
            var count = bench.Pulse("P27").Read("TM0BC");
            seen.Add(bench.TakeRequest("TM0UD") ? $"{count}!" : $"{count}");
        }

        Assert.Equal("2 1 0 3! 2 1 0 3! 2 1 0 3!", string.Join(' ', seen));
        Assert.Empty(bench.Warnings);
    }

    // Manual 4.5.2.
    [Fact]
    public void Two_timers_in_cascade_borrow_and_request_every_10_ms()
    {
        var bench = Normal()
            .Apply(
                "TM2UDICH(LV=4 IE) TM2UDICL=00 TM1UDICH=00 TM1UDICL=00 TM1BR=5F TM2BR=EA TM1MD(LD) TM2MD(LD S=2) "
                    + "TM2MD(EN S=2)"
            );
        Assert.Equal("5FEA", bench.Hex("TM1BC", 2));

        Assert.Equal("FFE9", bench.Apply("TM1MD(EN)").Wait(96 * 2).Hex("TM1BC", 2));
        Assert.Equal(240_000 / 2, bench.RequestPeriod("TM2UD"));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0, 0, 4)]
    [InlineData(0, 1, 64)]
    [InlineData(0, 2, 512)]
    [InlineData(1, 0, 4)]
    [InlineData(1, 1, 64)]
    [InlineData(2, 0, 4)]
    [InlineData(2, 1, 256)]
    [InlineData(2, 3, 512)]
    [InlineData(3, 0, 4)]
    [InlineData(3, 1, 256)]
    [InlineData(3, 3, 512)]
    public void Each_source_code_divides_bosc(int timer, int code, int divisor)
    {
        var bench = Normal().Apply($"TM{timer}BR=09 TM{timer}MD(LD S={code}) TM{timer}MD(EN S={code})");

        Assert.Equal(10 * divisor / 2, bench.RequestPeriod($"TM{timer}UD"));
    }

    [Fact]
    public void All_four_make_one_counter_of_32_bits()
    {
        // A word reaches two timers, the higher in its high byte. 42 is LD and cascade, and 82 is EN and cascade.
        var bench = Normal()
            .Apply("TM0BR=0000 TM2BR=0100 TM0MD=4240 TM2MD=4242 TM2MD=8282 TM1MD(EN S=2) TM0MD(EN)")
            .Wait(2);
        Assert.Equal("FFFFFF00", bench.Hex("TM0BC", 4));

        Assert.False(bench.Wait(2L * 0xFFFFFF).IsRequested("TM3UD"));
        Assert.True(bench.Wait(2).IsRequested("TM3UD"));
        Assert.Equal("00000001", bench.Hex("TM0BC", 4));
    }

    [Fact]
    public void The_output_is_a_square_wave_of_twice_the_period()
    {
        var bench = Normal().Apply($"{OutputOnP27} TM0BR=09 TM0MD(LD) TM0MD(EN)");
        var trace = bench.Trace("P27");
        bench.Wait(200);

        Assert.Equal(Enumerable.Repeat(20.0, 9), trace.Gaps);
    }

    [Fact]
    public void Rewriting_the_reload_register_does_not_shift_the_phase()
    {
        var bench = Normal().Apply($"{OutputOnP27} TM0BR=31 TM0MD(LD) TM0MD(EN)");
        var trace = bench.Trace("P27");
        for (var i = 0; i < 49; i++)
            bench.Wait(6).Apply("TM0BR=31");
        bench.Apply("TM0BR=09").Wait(100);

        // The new value waits for the next reload.
        Assert.Equal([100, 100, 100, 20, 20], trace.Gaps);
    }

    [Theory]
    [InlineData(0), InlineData(1)]
    public void A_timer_that_is_started_and_at_once_stopped_holds_its_count(int phase)
    {
        var bench = Normal().Wait(phase).Apply("TM0BR=64 TM0MD(LD) TM0MD(EN)").Wait(5).Apply("TM0MD=00");

        Assert.Equal((100 - 3, 100 - 3), (bench.Read("TM0BC"), bench.Wait(10_000).Read("TM0BC")));
        Assert.False(bench.IsRequested("TM0UD"));
    }

    [Fact]
    public void While_loading_the_counter_follows_the_reload_register() =>
        Assert.Equal(0x77, Normal().Apply("TM0BR=11 TM0MD(LD) TM0BR=77").Wait(100).Read("TM0BC"));

    [Fact]
    public void Slow_mode_keeps_the_count_and_stretches_the_output()
    {
        var bench = Normal()
            .Apply($"{OutputOnP27} TM0BR=31 TM0MD(LD) TM0MD(EN)")
            .Wait(130)
            .Apply("CPUM(NWDEN OSC1 OSC0)");
        var trace = bench.Trace("P27");
        bench.Run("400cycles");

        Assert.Equal([600, 600, 600], trace.Gaps);
    }

    [Fact]
    public void An_underflow_in_the_cycle_of_a_clear_is_not_lost()
    {
        var bench = Normal().Apply("TM0BR=09 TM0MD(LD) TM0MD(EN)");
        bench.AwaitRequest("TM0UD");

        Assert.True(bench.Wait((5 * 20) - 2).ClearRequest("TM0UD").IsRequested("TM0UD"));
        Assert.False(bench.ClearRequest("TM0UD").IsRequested("TM0UD"));
    }

    [Fact]
    public void A_request_raised_while_interrupts_are_off_is_kept()
    {
        var bench = new Bench(
            "mov 1,d0; movb d0,(TM0UDICH); later: bra later; enable: or 0x0F00,psw"
        ).EnterNormalMode();
        bench.Apply("TM0BR=09 TM0MD(LD) TM0MD(EN)").AssertNoInterruptFor("1ms");
        bench.Apply("TM0MD=00").Cpu.Pc = (uint)bench.Address("enable");

        Assert.Equal(0x68, bench.RunTo(Bench.Entry).Read("IAGR"));
    }

    [Theory]
    [InlineData(
        "TM2UDICH(LV=4 IE) TM2UDICL=00 TM1UDICH=00 TM1UDICL=00 TM1BR=5F TM2BR=01 TM1MD(LD) TM2MD(LD S=2) TM2MD(EN S=2) "
            + "TM1MD(EN)",
        0x60,
        4
    )]
    [InlineData("TM2UDICH(LV=3) TM0UDICL=00 TM0UDICH(IE) TM0BR=09 TM0MD(LD) TM0MD(EN)", 0x68, 3)]
    public void An_underflow_enters_with_its_group_and_level(string writes, int iagr, int level)
    {
        var bench = new Bench("or 0x0F00,psw").Apply(writes).RunTo(Bench.Entry);

        Assert.Equal((iagr, level), (bench.Read("IAGR"), (bench.Machine.Registers.Psw >> 8) & 7));
    }

    [Fact]
    public void An_underflow_ends_halt()
    {
        var bench = new Bench($"or 0x0F00,psw; mov {Cpum.Normal | Cpum.Halt},d0; mov d0,(CPUM)").Apply(
            "TM0UDICH(IE) TM0BR=FF TM0MD(LD S=2) TM0MD(EN S=2)"
        );
        var before = bench.Machine.Instructions;

        Assert.Equal(StopReason.Until, bench.Run(null, Bench.Entry));
        Assert.Equal((3, Cpum.Normal), (bench.Machine.Instructions - before, bench.Read("CPUM")));
    }

    [Fact]
    public void The_fourth_rise_of_the_pin_ends_stop()
    {
        var bench = new Bench($"or 0x0F00,psw; mov {Cpum.Normal | Cpum.Stop},d0; mov d0,(CPUM)").Apply(
            "TM0UDICH(IE) TM0BR=03 TM0MD(LD S=3) TM0MD(EN S=3)"
        );
        bench.Drive("P27", new Signal(Drive.Low, Drive.High, Start: 144_000, Width: 1000, Period: 1_440_000));

        Assert.Equal(StopReason.Until, bench.Run(null, Bench.Entry));
        Assert.Equal(144_000 + (3 * 1_440_000) + ((65_536 + 9) * 12), bench.Now);
        Assert.Equal((0x68, Cpum.Normal), (bench.Read("IAGR"), bench.Read("CPUM")));
    }

    [Fact]
    public void A_timer_on_bosc_cannot_end_stop()
    {
        var bench = new Bench($"mov {Cpum.Normal | Cpum.Stop},d0; mov d0,(CPUM)").Apply(
            "TM0UDICH(IE) TM0BR=FF TM0MD(LD S=2) TM0MD(EN S=2)"
        );

        Assert.Equal(StopReason.Asleep, bench.Run(null));
    }

    [Fact]
    public void Timers_and_pwms_that_nobody_observes_set_no_alarm()
    {
        // Route the outputs of the timers and PWMs, and then start all six timers and a repeating sweep of the ADC.
        var bench = Normal().Apply("P1MD=5400 P2MD=6855 P4MD=0E P1PUP=E0 P2PUP=0F P2DIR=E0 P4DIR=0E");
        for (var timer = 0; timer < 4; timer++)
            bench.Apply($"TM{timer}MD(LD) TM{timer}MD(EN)");
        bench.Apply("TM4MD(LP S=3) TM4CA=0004 TM4CB=0001 TM4MD(NLD LP S=3) TM4MD(EN NLD LP S=3)");
        bench.Apply("TM5MD(LP ASEL) TM5CA=0009 TM5CB=0003 TM5MD(NLD LP ASEL) TM5MD(EN NLD LP ASEL)");
        bench.Apply("ANCTR(ANNCH=9 ANEN ANCK=2 ANMD=3)").Wait(5000);

        Assert.Equal(long.MaxValue, bench.Machine.Device.Scheduler.NextDue);
        Assert.All((string[])["P15", "P23", "P25", "P26", "P27", "P41", "P42", "P43"], pin =>
            Assert.False(bench.Pin(pin).IsSteady, pin)
        );
    }

    [Fact]
    public void Nothing_counts_while_ld_is_1() =>
        Normal().Apply("TM0BR=64 TM0MD(EN LD)").Wait(50).AssertReads("TM0BC=64");

    [Fact]
    public void Loading_clears_the_output()
    {
        var bench = Normal().Apply($"{OutputOnP27} TM0BR=09 TM0MD(LD) TM0MD(EN)");
        bench.AwaitRequest("TM0UD");
        Assert.Equal(PinLevel.High, bench.Pin("P27").Level);

        Assert.Equal(PinLevel.Low, bench.Apply("TM0MD(LD)").Pin("P27").Level);
    }

    [Theory]
    [InlineData(2, PinLevel.Low), InlineData(3, PinLevel.High)]
    public void The_output_toggles_at_each_underflow_that_nobody_watched(int underflows, PinLevel level)
    {
        var bench = Normal().Apply($"{OutputOnP27} TM0UDICL(IR) TM0BR=09 TM0MD(LD) TM0MD(EN)");

        Assert.Equal(level, bench.Wait((20 * underflows) + 10).Apply("TM0MD=00").Pin("P27").Level);
    }

    [Fact]
    public void A_stopped_timer_is_no_part_of_a_cascade()
    {
        var bench = Normal().Apply("TM1BR=05 TM1MD(LD S=2) TM1MD(S=2) TM0BR=09 TM0MD(LD) TM0MD(EN)");

        Assert.Equal(20, bench.RequestPeriod("TM0UD"));
        bench.AssertReads("TM1BC=05");
    }

    [Fact]
    public void Only_the_top_of_a_cascade_toggles_its_output()
    {
        var bench = Normal().Apply($"{OutputOnP27} TM0BR=09 TM1MD(LD S=2) TM1MD(EN S=2) TM0MD(LD) TM0MD(EN)");
        var trace = bench.Trace("P27");

        Assert.True(bench.Wait(200).IsRequested("TM1UD"));
        Assert.Empty(trace);
    }

    [Fact]
    public void A_cascade_on_a_pin_borrows_from_its_high_byte()
    {
        var bench = Normal()
            .Set("P27", false)
            .Apply("TM1BR=01 TM1MD(LD S=2) TM1MD(EN S=2) TM0MD(LD S=3) TM0MD(EN S=3)");

        bench.Pulse("P27").AssertReads("TM0BC=FF TM1BC=00");
        Assert.False(bench.Pulse("P27", 0xFF).IsRequested("TM1UD"));
        Assert.True(bench.Pulse("P27").IsRequested("TM1UD"));
    }

    [Fact]
    public void Timer_1_on_its_pin_triggers_the_adc_at_each_underflow()
    {
        var bench = Normal().Set("P41", false).Apply("ANCTR(ANTC ANCK=2) TM1BR=01 TM1MD(LD S=3) TM1MD(EN S=3)");
        for (var round = 0; round < 2; round++)
        {
            Assert.False(bench.Pulse("P41").Wait(100).IsRequested("AN"));
            Assert.True(bench.Pulse("P41").Wait(100).TakeRequest("AN"));
        }
    }
}
