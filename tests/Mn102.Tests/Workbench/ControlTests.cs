using Mn102.Emulation.Time;
using Mn102.Workbench.Running;

namespace Mn102.Tests.Workbench;

public class ControlTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Clicks_that_take_no_time_are_each_a_press(bool isFront)
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s");
        foreach (var key in (string[])["volume-up", "volume-up", "volume-up", "volume-down", "volume-up"])
            bench.Click(key, isFront);

        Assert.Contains("VOLUME 23", bench.Run("2s").Machine.ScreenText);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_held_key_repeats_and_an_edit_in_its_past_does_not_leave_it_down(bool isFront)
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s");
        long Volume() => bench.Machine.Peek(bench.Machine.Image.FindSymbol("settings")!.Value, 1)[0];
        bench.Do("push", new { key = "volume-up", isFront });
        var early = bench.Run("0.2s").Now;
        var late = bench.Run("1s").Now;
        bench.Do("lift");
        bench.Run("0.3s");
        Assert.InRange(Volume(), 25, 63);

        bench.Do("seek", new { tick = early });
        bench.Do("poke", new { address = 0x8F00, value = 1 });
        Assert.True(bench.Run("1.5s").Now > late);
        Assert.Equal(21, Volume());
    }

    [Fact]
    public void Running_to_a_line_leaves_no_breakpoint_behind()
    {
        using var bench = new LiveMachineBench(Firmware.Of(Firmware.Counter));
        bench.Do("runTo", new { file = 0, line = 7 });
        bench.Live.Playback.RunPortion();

        Assert.Equal(7, bench.Do("cpu").All("frames")[0]["place"]!.Number("line"));
        Assert.Empty(bench.Live.Playback.Reasons);
        Assert.Empty(bench.Live.Session.Breakpoints.All);
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.25)]
    public void Waking_late_for_every_field_adds_up_to_no_drift(double speed)
    {
        var clock = new SteppedClock();
        var pacer = new Pacer(clock);
        pacer.Start(tick: 0, speed);

        // NTSC has 60,000 fields in 1,001 seconds.
        for (var field = 1; field <= 60_000; field++)
            clock.Time += pacer.TimeUntil(field * Ticks.PerNtscField) + TimeSpan.FromMilliseconds(3);

        Assert.Equal((1001 / speed) + 0.003, clock.Time.TotalSeconds, tolerance: 0.001);
    }

    [Fact]
    public void A_short_stall_is_caught_up_and_a_long_one_is_written_off()
    {
        var clock = new SteppedClock();
        var pacer = new Pacer(clock);
        pacer.Start(tick: 0, speed: 1);

        clock.Time = TimeSpan.FromSeconds(0.3);
        pacer.TimeUntil(0);
        Assert.Equal(TimeSpan.FromSeconds(0.7), pacer.TimeUntil(Ticks.PerSecond));

        clock.Time = TimeSpan.FromHours(8);
        pacer.TimeUntil(Ticks.PerSecond);
        Assert.Equal(TimeSpan.FromSeconds(1), pacer.TimeUntil(2 * Ticks.PerSecond));
    }

    private sealed class SteppedClock : TimeProvider
    {
        public TimeSpan Time { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Time.Ticks;
    }
}
