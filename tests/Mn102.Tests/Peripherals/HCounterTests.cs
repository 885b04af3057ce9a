using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

public class HCounterTests
{
    private const string Lines = "h: { type: clock, pin: HI0, frequency: 15734.27Hz }";

    /// <summary>In cycles: 1024 us, which SELR selects after reset.</summary>
    private const int ShortestInterval = 12288;

    [Theory]
    [InlineData(
        Lines + ", v: { type: clock, pin: VSYNC, frequency: 59.94Hz }",
        "P5MD=10 HCCNT0(REDG SELR=5)",
        "HCD0",
        262,
        263
    )]
    [InlineData(Lines, "HCCNT0=0000", "HCD0", 16, 17)]
    [InlineData(Lines, "", "HCD0", 16, 17)]
    [InlineData(Lines, "HCCNT0(SEDG SELR=3)", "HCD0", 128, 129)]
    [InlineData(Lines, "CPUM(NWDEN OSC1 OSC0)", "HCD0", 96, 97)]
    [InlineData(
        "h: { type: clock, pin: HI1, frequency: 100kHz }, v: { type: clock, pin: VI0, frequency: 59.94Hz }",
        "P4MD=10 P5MD=04 HCCNT1(REDG SELR=4)",
        "HCD1",
        0x3FF,
        0x3FF
    )]
    [InlineData("h: { type: pull-up, pins: HI0 }", "HCCNT0=0000", "HCD0", 0, 0)]
    [InlineData("h: { type: pulses, pin: HI0, times: [8us, 24us], repeat: 0 }", "HCCNT0(SEDG)", "HCD0", 32, 32)]
    public void The_result_is_the_count_of_the_last_interval(
        string parts,
        string writes,
        string result,
        int lowest,
        int highest
    )
    {
        var bench = Normal(parts);
        Assert.Equal(0, bench.Peek(result));
        bench.Apply(writes).Run("45ms");

        Assert.InRange(bench.Read(result), lowest, highest);
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void The_gate_keeps_the_last_result()
    {
        var bench = Normal(Lines).Wait(50_000).Apply("PCNT0(HCNTOFF)").Set("P43", false).Wait(50_000);

        Assert.InRange(bench.Read("HCD0"), 16, 17);
        Assert.Equal(["block-off"], bench.Warnings);
    }

    [Fact]
    public void A_pin_counts_the_edges_of_any_mix_of_drives_as_a_watcher_does()
    {
        var random = new Random(14);
        for (var round = 0; round < 100; round++)
        {
            var bench = Normal();
            for (var drivers = random.Next(1, 4); drivers > 0; drivers--)
            {
                var period = random.Next(2, 300);
                var rest = (Drive)random.Next(5);
                var pulse = (Drive)random.Next(5);
                var signal = new Signal(rest, pulse, Start: random.Next(2000), Width: random.Next(1, period), period);
                bench.Pin("P43").Connect().Set(signal);
            }

            var start = bench.Now;
            var trace = bench.Trace("P43");
            bench.Wait(random.Next(400));
            Assert.Equal(trace.Rises.Length, bench.Pin("P43").CountEdges(start, bench.Now, rising: true));
            Assert.Equal(
                trace.Count - trace.Rises.Length,
                bench.Pin("P43").CountEdges(start, bench.Now, rising: false)
            );
        }
    }

    [Fact]
    public void A_channel_that_loses_its_pin_still_ends_the_interval_with_what_it_counted()
    {
        var bench = Normal()
            .Set("P44", false)
            .Apply("P4MD=10")
            .Pulse("P44", times: 7)
            .Wait(ShortestInterval)
            .Pulse("P44", times: 5);
        bench.Apply("P4MD=00").Pulse("P44", times: 3);

        Assert.Equal(7, bench.Read("HCD1"));
        Assert.Equal(5, bench.Wait(ShortestInterval).Read("HCD1"));
        Assert.Equal(0, bench.Wait(ShortestInterval).Read("HCD1"));
    }
}
