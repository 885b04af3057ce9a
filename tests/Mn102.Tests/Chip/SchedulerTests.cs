using Mn102.Emulation.Time;

namespace Mn102.Tests.Chip;

public class SchedulerTests
{
    private readonly Scheduler _scheduler = new();
    private readonly List<string> _rung = [];

    [Fact]
    public void Alarms_ring_in_order_of_time_and_then_of_creation()
    {
        Alarm a = Named("a"),
            b = Named("b"),
            c = Named("c"),
            d = Named("d");
        c.SetAtTick(20);
        b.SetAtTick(5);
        b.SetAtTick(20);
        a.SetAtTick(21);
        d.SetAtTick(10);
        d.Cancel();

        _scheduler.AdvanceTo(20);
        Assert.Equal(["b@20", "c@20"], _rung);
        Assert.Equal(21, _scheduler.NextDue);
    }

    [Fact]
    public void An_alarm_set_in_cycles_follows_the_clock_through_slow_and_stop()
    {
        Named("cycles").SetAtCycle(100);
        Named("ticks").SetAtTick(1200);

        _scheduler.AdvanceCycles(40);
        _scheduler.SetClock(0);
        _scheduler.AdvanceTo(10_000);
        _scheduler.SetClock(72);
        _scheduler.AdvanceTo(20_000);

        Assert.Equal(["ticks@1200", $"cycles@{10_000 + (60 * 72)}"], _rung);
    }

    [Theory]
    [InlineData("250us", 36_000, false)]
    [InlineData("20ms", 2_880_000, false)]
    [InlineData("1.5s", 216_000_000, false)]
    [InlineData("60fields", 144_144_000, false)]
    [InlineData("1 Field", 2_402_400, false)]
    [InlineData("1000cycles", 1000, true)]
    [InlineData("0x1Ccycles", 28, true)]
    public void A_duration_is_read_in_its_unit(string text, long amount, bool isCycles) =>
        Assert.Equal((amount, isCycles), (Duration.Parse(text).Amount, Duration.Parse(text).IsCycles));

    [Theory]
    [InlineData("")]
    [InlineData("5")]
    [InlineData("-1s")]
    [InlineData("1,5s")]
    [InlineData("1min")]
    [InlineData("1.5cycles")]
    [InlineData("99999999999999999999999999s")]
    public void Anything_else_is_not_a_duration(string text) =>
        Assert.Throws<FormatException>(() => Duration.Parse(text));

    private Alarm Named(string name) => _scheduler.CreateAlarm(() => _rung.Add($"{name}@{_scheduler.Now}"));
}
