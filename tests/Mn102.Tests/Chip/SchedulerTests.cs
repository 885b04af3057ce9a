using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Tests.Chip;

public class SchedulerTests
{
    private readonly Scheduler _scheduler = new();
    private readonly List<string> _rung = [];

    [Fact]
    public void Alarms_ring_in_order_of_time_and_then_of_creation()
    {
        var a = Named("a");
        var b = Named("b");
        var c = Named("c");
        var d = Named("d");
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

    [Theory]
    [InlineData("abc"), InlineData("cba"), InlineData("bca"), InlineData("acb")]
    public void Alarms_of_one_tick_ring_in_order_of_creation_whichever_was_set_first(string orderOfSetting)
    {
        Alarm[] alarms = [Named("a"), Named("b"), Named("c")];
        foreach (var name in orderOfSetting)
            alarms[name - 'a'].SetAtTick(20);

        _scheduler.AdvanceTo(20);
        Assert.Equal(["a@20", "b@20", "c@20"], _rung);
    }

    [Fact]
    public void An_alarm_set_for_the_past_rings_now()
    {
        _scheduler.AdvanceTo(100);
        Named("late").SetAtTick(40);

        _scheduler.AdvanceTo(100);
        Assert.Equal(["late@100"], _rung);
    }

    [Fact]
    public void An_alarm_is_set_until_it_rings_even_while_the_clock_is_stopped()
    {
        var inTicks = Named("ticks");
        var inCycles = Named("cycles");
        inTicks.SetAtTick(50);
        inCycles.SetAtCycle(1);
        _scheduler.SetClock(0);
        Assert.Equal((true, true), (inTicks.IsSet, inCycles.IsSet));

        _scheduler.AdvanceTo(50);
        Assert.Equal((false, true), (inTicks.IsSet, inCycles.IsSet));
    }

    [Fact]
    public void Selecting_the_present_speed_again_does_not_restart_the_cycle()
    {
        Named("cycles").SetAtCycle(1);
        _scheduler.AdvanceTo(5);
        _scheduler.SetClock(Ticks.PerNormalCycle);

        _scheduler.AdvanceTo(100);
        Assert.Equal(["cycles@12"], _rung);
    }

    [Fact]
    public void Restoring_cancels_other_alarms_and_keeps_a_saved_one_tied_to_the_clock()
    {
        var states = new StateCatalog();
        var saved = Named("saved");
        _scheduler.AddStateTo(states);
        saved.AddStateTo(states, "saved");
        saved.SetAtCycle(10);
        var checkpoint = states.Capture();
        Named("other").SetAtTick(50);

        states.Restore(checkpoint);
        _scheduler.SetClock(Ticks.PerSlowCycle);
        _scheduler.AdvanceTo(1000);
        Assert.Equal(["saved@720"], _rung);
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
