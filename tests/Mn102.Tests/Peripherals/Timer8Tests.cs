using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class Timer8Tests
{
    private const int Timer0 = 0xFC74,
        Timer1 = 0xFC72,
        Timer2 = 0xFC70,
        Timer3 = 0xFC8C;

    [Fact]
    public void An_event_counter_requests_on_every_fourth_rise() // manual 4.5.1
    {
        var bench = Normal().Set("P27", false).Apply("FE20=00 FC74=00 FC75=01 FE10=03 FE20=43 FE20=83");
        var seen = Enumerable
            .Range(0, 12)
            .Select(_ => $"{bench.Pulse("P27").Read8(0xFE00)}{(bench.TakeRequest(Timer0) ? "!" : "")}");

        Assert.Equal("2 1 0 3! 2 1 0 3! 2 1 0 3!", string.Join(' ', seen));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Two_timers_in_cascade_borrow_and_request_every_10_ms() // manual 4.5.2
    {
        var bench = Normal().Apply("FC71=41 FC70=00 FC73=00 FC72=00 FE11=5F FE12=EA FE21=40 FE22=42 FE22=82");
        Assert.Equal("5FEA", bench.Hex(0xFE01, 2));

        Assert.Equal("FFE9", bench.Apply("FE21=80").Wait(96 * 2).Hex(0xFE01, 2));
        Assert.Equal(240_000 / 2, bench.RequestPeriod(Timer2));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0, 0, 4), InlineData(0, 1, 64), InlineData(0, 2, 512), InlineData(1, 0, 4), InlineData(1, 1, 64)]
    [
        InlineData(2, 0, 4),
        InlineData(2, 1, 256),
        InlineData(2, 3, 512),
        InlineData(3, 0, 4),
        InlineData(3, 1, 256),
        InlineData(3, 3, 512)
    ]
    public void Each_source_code_divides_bosc(int timer, int code, int divisor)
    {
        var bench = Normal()
            .Write8(0xFE10 + timer, 9)
            .Write8(0xFE20 + timer, 0x40 | code)
            .Write8(0xFE20 + timer, 0x80 | code);

        Assert.Equal(10 * divisor / 2, bench.RequestPeriod(((int[])[Timer0, Timer1, Timer2, Timer3])[timer]));
    }

    [Fact]
    public void All_four_make_one_counter_of_32_bits()
    {
        var bench = Normal().Apply("FE10=0000 FE12=0100 FE20=4240 FE22=4242 FE22=8282 FE21=82 FE20=80").Wait(2);
        Assert.Equal("FFFFFF00", bench.Hex(0xFE00, 4));

        Assert.False(bench.Wait(2L * 0xFFFFFF).IsRequested(Timer3));
        Assert.True(bench.Wait(2).IsRequested(Timer3));
        Assert.Equal("00000001", bench.Hex(0xFE00, 4));
    }

    [Fact]
    public void The_output_is_a_square_wave_of_twice_the_period()
    {
        var bench = Normal().Apply("FFF4=4000 FFE2=80 FE10=09 FE20=40 FE20=80");
        var trace = bench.Trace("P27");
        bench.Wait(200);

        Assert.Equal(Enumerable.Repeat(20.0, 9), trace.Gaps);
    }

    [Fact]
    public void Rewriting_the_reload_register_does_not_shift_the_phase()
    {
        var bench = Normal().Apply("FFF4=4000 FFE2=80 FE10=31 FE20=40 FE20=80");
        var trace = bench.Trace("P27");
        for (var i = 0; i < 49; i++)
            bench.Wait(6).Write8(0xFE10, 0x31);
        bench.Write8(0xFE10, 0x09).Wait(100);

        // The new value waits for the next reload.
        Assert.Equal([100, 100, 100, 20, 20], trace.Gaps);
    }

    [Theory]
    [InlineData(0), InlineData(1)]
    public void A_timer_that_is_started_and_at_once_stopped_holds_its_count(int phase)
    {
        var bench = Normal().Wait(phase).Apply("FE10=64 FE20=40 FE20=80").Wait(5).Apply("FE20=00");

        Assert.Equal((100 - 3, 100 - 3), (bench.Read8(0xFE00), bench.Wait(10_000).Read8(0xFE00)));
        Assert.False(bench.IsRequested(Timer0));
    }

    [Fact]
    public void While_loading_the_counter_follows_the_reload_register() =>
        Assert.Equal(0x77, Normal().Apply("FE10=11 FE20=40 FE10=77").Wait(100).Read8(0xFE00));

    [Fact]
    public void Slow_mode_keeps_the_count_and_stretches_the_output()
    {
        var bench = Normal().Apply("FFF4=4000 FFE2=80 FE10=31 FE20=40 FE20=80").Wait(130).Apply("FC00=8003");
        var trace = bench.Trace("P27");
        bench.Run("400cycles");

        Assert.Equal([600, 600, 600], trace.Gaps);
    }

    [Fact]
    public void An_underflow_in_the_cycle_of_a_clear_is_not_lost()
    {
        var bench = Normal().Apply("FE10=09 FE20=40 FE20=80");
        bench.AwaitRequest(Timer0);

        Assert.True(bench.Wait((5 * 20) - 2).Write8(Timer0, 0).IsRequested(Timer0));
        Assert.False(bench.Write8(Timer0, 0).IsRequested(Timer0));
    }

    [Fact]
    public void A_request_raised_while_interrupts_are_off_is_kept()
    {
        var bench = new Bench("mov 1,d0; movb d0,(0xFC75); later: bra later; enable: or 0x0F00,psw").EnterNormalMode();
        bench.Apply("FE10=09 FE20=40 FE20=80").AssertNoInterruptFor("1ms");
        bench.Apply("FE20=00").Cpu.Pc = (uint)bench.Address("enable");

        Assert.Equal(0x68, bench.RunTo(Bench.Entry).Read16(0xFC0E));
    }

    [Theory]
    [InlineData("FC71=41 FC70=00 FC73=00 FC72=00 FE11=5F FE12=01 FE21=40 FE22=42 FE22=82 FE21=80", 0x60, 4)]
    [InlineData("FC71=30 FC74=00 FC75=01 FE10=09 FE20=40 FE20=80", 0x68, 3)]
    public void An_underflow_enters_with_its_group_and_level(string writes, int iagr, int level)
    {
        var bench = new Bench("or 0x0F00,psw").Apply(writes).RunTo(Bench.Entry);

        Assert.Equal((iagr, level), (bench.Read16(0xFC0E), (bench.Machine.Registers.Psw >> 8) & 7));
    }

    [Fact]
    public void An_underflow_ends_halt()
    {
        var bench = new Bench("or 0x0F00,psw; mov 0x8004,d0; mov d0,(0xFC00)").Apply("FC75=01 FE10=FF FE20=42 FE20=82");
        var before = bench.Machine.Instructions;

        Assert.Equal(StopReason.Until, bench.Run(null, Bench.Entry));
        Assert.Equal((3, 0x8000), (bench.Machine.Instructions - before, bench.Read16(0xFC00)));
    }

    [Fact]
    public void The_fourth_rise_of_the_pin_ends_stop()
    {
        var bench = new Bench("or 0x0F00,psw; mov 0x8008,d0; mov d0,(0xFC00)").Apply("FC75=01 FE10=03 FE20=43 FE20=83");
        bench.Drive("P27", new Signal(Drive.Low, Drive.High, Start: 144_000, Width: 1000, Period: 1_440_000));

        Assert.Equal(StopReason.Until, bench.Run(null, Bench.Entry));
        Assert.Equal(144_000 + (3 * 1_440_000) + ((65_536 + 9) * 12), bench.Now);
        Assert.Equal((0x68, 0x8000), (bench.Read16(0xFC0E), bench.Read16(0xFC00)));
    }

    [Fact]
    public void A_timer_on_bosc_cannot_end_stop() =>
        Assert.Equal(
            StopReason.Asleep,
            new Bench("mov 0x8008,d0; mov d0,(0xFC00)").Apply("FC75=01 FE10=FF FE20=42 FE20=82").Run(null)
        );

    [Fact]
    public void Timers_and_pwms_that_nobody_observes_set_no_alarm()
    {
        var bench = Normal()
            .Apply(
                "FFF2=5400 FFF4=6855 FFF8=0E FFB1=E0 FFB2=0F FFE2=E0 FFE4=0E FE20=4040 FE22=4040 FE20=8080 FE22=8080"
            )
            .Apply(
                "FE80=0013 FE84=0004 FE88=0001 FE80=4013 FE80=C013 FE90=0018 FE94=0009 FE98=0003 FE90=4018 FE90=C018 FF00=908B"
            )
            .Wait(5000);

        Assert.Equal(long.MaxValue, bench.Machine.Host.Scheduler.NextDue);
        Assert.All((string[])["P15", "P23", "P25", "P26", "P27", "P41", "P42", "P43"], pin =>
            Assert.False(bench.Pin(pin).IsSteady, pin)
        );
    }
}
