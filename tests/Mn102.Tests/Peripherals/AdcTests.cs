using Mn102.Emulation.Pins;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class AdcTests
{
    private const int Done = 0xFC80,
        Control = 0xFF00;

    [Theory]
    [
        InlineData(0x0608, 2.0, 96, 0x9B),
        InlineData(0x060C, 2.0, 192, 0x9B),
        InlineData(0x0608, 0, 96, 0x00),
        InlineData(0x0608, 3.3, 96, 0xFF)
    ]
    public void One_conversion_takes_twelve_clocks(int control, double volts, int bosc, int result) // manual 6.5.1
    {
        var bench = Volts(Normal(), "P11", volts)
            .Apply("FFF2=0004")
            .Write16(Control, control)
            .Write16(Control, control | 0x80);

        Assert.Equal((control | 0x80, bosc / 2), (bench.Read16(Control), bench.AwaitRequest(Done)));
        Assert.Equal(new string('0', 24) + $"{result:X2}00" + new string('0', 20), bench.Hex(0xFF08, 24));
        Assert.Equal((control, false), (bench.Read16(Control), bench.Wait(1000).IsRequested(Done)));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Timer_1_starts_a_sweep() // manual 6.5.2
    {
        var bench = Volts(Volts(Volts(Normal(), "P03", 0.7), "P04", 1.1), "P05", 2.0)
            .Apply("FFE0=00 FFF0=38 FF00=2049 FE11=FF FE21=40 FE21=80");
        bench.AwaitRequest(0xFC72);

        Assert.Equal(("000000000000", "360000000000"), (bench.Wait(46).Hex(0xFF08, 6), bench.Wait(1).Hex(0xFF08, 6)));
        Assert.Equal(("360055000000", 0x22C9), (bench.Wait(48).Hex(0xFF08, 6), bench.Read16(Control)));
        Assert.Equal((48, "360055009B00"), (bench.AwaitRequest(Done), bench.Hex(0xFF08, 6)));
        Assert.Equal((0x2049, 0x20C9), (bench.Wait((736 / 2) - 2).Read16(Control), bench.Wait(1).Read16(Control)));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0x068A, 96), InlineData(0xB08B, 1152)]
    public void The_repeating_modes_request_until_stopped(int control, int bosc)
    {
        var bench = Normal().Write16(Control, control);

        Assert.Equal(bosc / 2, bench.RequestPeriod(Done));
        Assert.False(bench.Write16(Control, control & 0xF07F).Wait(5000).IsRequested(Done));
    }

    [Fact]
    public void A_sweep_that_nobody_watches_keeps_its_phase_and_sees_a_new_voltage()
    {
        var bench = Normal().Write16(Control, 0xB08B).Wait((1000 * 576) + (5 * 48) + 10);
        Assert.Equal(0xB58B, bench.Read16(Control));

        // Channel 5 is on P10, and has been sampled already.
        Assert.Equal(0, Volts(bench, "P10", 1.1).Wait(576).Read16(0xFF12));
        Assert.Equal(0x55, bench.Wait(38).Read16(0xFF12));
        Assert.Equal((6 * 48) - 1, bench.Wait(100 * 576).Write8(Done, 0).AwaitRequest(Done));
    }

    [Fact]
    public void The_voltage_is_taken_at_the_start() =>
        Assert.Equal(
            0x36,
            Volts(Volts(Normal(), "P03", 0.7).Apply("FF00=0088").Wait(1), "P03", 2.0).Wait(100).Read16(0xFF08)
        );

    private static Bench Volts(Bench bench, string pin, double volts)
    {
        bench.Pin(pin).Probe.Set(new AnalogSource(volts, 0));
        return bench;
    }
}
