using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

public class HCounterTests
{
    private const string Lines = "h: { type: clock, pin: HI0, frequency: 15734.27Hz }";

    [Theory]
    [InlineData(Lines + ", v: { type: clock, pin: VSYNC, frequency: 59.94Hz }", "FFFA=10 7EB0=000D", 0x7EB4, 262, 263)]
    [InlineData(Lines, "7EB0=0000", 0x7EB4, 16, 17)]
    [InlineData(Lines, "", 0x7EB4, 16, 17)]
    [InlineData(Lines, "7EB0=0013", 0x7EB4, 128, 129)]
    [InlineData(Lines, "FC00=8003", 0x7EB4, 96, 97)]
    [InlineData(
        "h: { type: clock, pin: HI1, frequency: 100kHz }, v: { type: clock, pin: VI0, frequency: 59.94Hz }",
        "FFF8=10 FFFA=04 7EB2=000C",
        0x7EB6,
        0x3FF,
        0x3FF
    )]
    [InlineData("h: { type: pull-up, pins: HI0 }", "7EB0=0000", 0x7EB4, 0, 0)]
    [InlineData("h: { type: pulses, pin: HI0, times: [8us, 24us], repeat: 0 }", "7EB0=0010", 0x7EB4, 32, 32)]
    public void The_result_is_the_count_of_the_last_interval(
        string parts,
        string writes,
        int result,
        int lowest,
        int highest
    )
    {
        var bench = Normal(parts);
        Assert.Equal("0000", bench.Hex(result, 2));
        bench.Apply(writes).Run("45ms");

        Assert.InRange(bench.Read16(result), lowest, highest);
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void The_gate_keeps_the_last_result()
    {
        var bench = Normal(Lines).Wait(50_000).Apply("FF90=0008").Set("P43", false).Wait(50_000);

        Assert.InRange(bench.Read16(0x7EB4), 16, 17);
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
                bench
                    .Pin("P43")
                    .Connect()
                    .Set(
                        new Signal(
                            (Drive)random.Next(5),
                            (Drive)random.Next(5),
                            random.Next(2000),
                            random.Next(1, period),
                            period
                        )
                    );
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
            .Apply("FFF8=10")
            .Pulse("P44", times: 7)
            .Wait(12288)
            .Pulse("P44", times: 5);
        bench.Apply("FFF8=00").Pulse("P44", times: 3);

        Assert.Equal(
            [7, 5, 0],
            [bench.Read16(0x7EB6), bench.Wait(12288).Read16(0x7EB6), bench.Wait(12288).Read16(0x7EB6)]
        );
    }
}
