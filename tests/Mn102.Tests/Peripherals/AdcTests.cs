using Mn102.Emulation.Pins;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class AdcTests
{
    private const string SweepOnTimer1 = "ANNCH=2 ANTC ANCK=2 ANMD=1";
    private const string RepeatSweepOfAll = "ANNCH=11 ANCK=2 ANMD=3";

    [Theory]
    [InlineData("AN1CH=6 ANCK=2", 2.0, 96, 0x9B)]
    [InlineData("AN1CH=6 ANCK=3", 2.0, 192, 0x9B)]
    [InlineData("AN1CH=6 ANCK=2", 0, 96, 0x00)]
    [InlineData("AN1CH=6 ANCK=2", 3.3, 96, 0xFF)]
    public void One_conversion_takes_twelve_clocks(string control, double volts, int bosc, int result) // manual 6.5.1
    {
        var bench = Volts(Normal(), "P11", volts).Apply($"P1MD(P1MD2) ANCTR({control}) ANCTR({control} ANEN)");

        bench.AssertReads($"ANCTR({control} ANEN)");
        Assert.Equal(bosc / 2, bench.AwaitRequest("AN"));
        Assert.Equal([0, 0, 0, 0, 0, 0, result, 0, 0, 0, 0, 0], Results(bench, channels: 12));
        bench.AssertReads($"ANCTR({control})");
        Assert.False(bench.Wait(1000).IsRequested("AN"));
        Assert.Empty(bench.Warnings);
    }

    // Manual 6.5.2.
    [Fact]
    public void Timer_1_starts_a_sweep()
    {
        var bench = Normal();
        Volts(bench, "P03", 0.7);
        Volts(bench, "P04", 1.1);
        Volts(bench, "P05", 2.0);
        bench.Apply($"P0DIR=00 P0MD=38 ANCTR({SweepOnTimer1}) TM1BR=FF TM1MD(LD) TM1MD(EN)").AwaitRequest("TM1UD");

        Assert.Equal([0, 0, 0], Results(bench.Wait(46), channels: 3));
        Assert.Equal([0x36, 0, 0], Results(bench.Wait(1), channels: 3));
        Assert.Equal([0x36, 0x55, 0], Results(bench.Wait(48), channels: 3));
        bench.AssertReads($"ANCTR({SweepOnTimer1} AN1CH=2 ANEN)");
        Assert.Equal(48, bench.AwaitRequest("AN"));
        Assert.Equal([0x36, 0x55, 0x9B], Results(bench, channels: 3));

        // The next underflow starts the next sweep.
        bench.Wait((736 / 2) - 2).AssertReads($"ANCTR({SweepOnTimer1})");
        bench.Wait(1).AssertReads($"ANCTR({SweepOnTimer1} ANEN)");
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("AN1CH=6 ANCK=2 ANMD=2", 96)]
    [InlineData(RepeatSweepOfAll, 1152)]
    public void The_repeating_modes_request_until_stopped(string control, int bosc)
    {
        var bench = Normal().Apply($"ANCTR({control} ANEN)");

        Assert.Equal(bosc / 2, bench.RequestPeriod("AN"));
        Assert.False(bench.Apply($"ANCTR({control} AN1CH=0)").Wait(5000).IsRequested("AN"));
    }

    [Fact]
    public void A_sweep_that_nobody_watches_keeps_its_phase_and_sees_a_new_voltage()
    {
        var bench = Normal().Apply($"ANCTR({RepeatSweepOfAll} ANEN)").Wait((1000 * 576) + (5 * 48) + 10);
        bench.AssertReads($"ANCTR({RepeatSweepOfAll} AN1CH=5 ANEN)");

        // Channel 5 is on P10, and has been sampled already.
        Assert.Equal(0, Volts(bench, "P10", 1.1).Wait(576).Read("AN5BUF"));
        Assert.Equal(0x55, bench.Wait(38).Read("AN5BUF"));
        Assert.Equal((6 * 48) - 1, bench.Wait(100 * 576).ClearRequest("AN").AwaitRequest("AN"));
    }

    [Fact]
    public void The_voltage_is_taken_at_the_start()
    {
        var bench = Volts(Normal(), "P03", 0.7).Apply("ANCTR(ANEN ANCK=2)").Wait(1);

        Assert.Equal(0x36, Volts(bench, "P03", 2.0).Wait(100).Read("AN0BUF"));
    }

    private static int[] Results(Bench bench, int channels) =>
        [.. Enumerable.Range(0, channels).Select(channel => bench.Peek($"AN{channel}BUF"))];

    private static Bench Volts(Bench bench, string pin, double volts)
    {
        bench.Pin(pin).Probe.Set(new AnalogSource(volts, 0));
        return bench;
    }
}
