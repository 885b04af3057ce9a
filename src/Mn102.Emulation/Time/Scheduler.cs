using Mn102.Emulation.State;

namespace Mn102.Emulation.Time;

/// <summary>
/// The emulated clock, and the queue of what happens next.
///
/// Nothing in the emulator is ticked. A block works out when it next has something to do, and sets an
/// <see cref="Alarm"/> for that moment. The CPU runs up to the earliest alarm, the alarm rings, and so on. Time is a
/// count of <see cref="Ticks"/>, which never stops. A cycle is one period of SYSCLK, the CPU's clock, which slows down
/// in SLOW mode and stands still in STOP.
/// </summary>
internal sealed class Scheduler
{
    private readonly List<Alarm> _alarms = [];

    /// <summary>
    /// The alarms that are set, latest first. Few are set at once, and those that are set most often stay near the end,
    /// where inserting is cheap.
    /// </summary>
    private readonly List<Alarm> _queue = [];

    /// <summary>SYSCLK changed speed, stopped or started.</summary>
    public event Action? ClockChanged;

    public long Now { get; private set; }

    public SystemClock Clock { get; private set; } = new(0, 0, Ticks.PerNormalCycle);

    public long Cycle => Clock.CycleAt(Now);

    public long NextDue => _queue.Count == 0 ? Ticks.Never : _queue[^1].DueTick;

    public Alarm CreateAlarm(Action ring)
    {
        _alarms.Add(new Alarm(this, _alarms.Count, ring));
        return _alarms[^1];
    }

    /// <summary>
    /// Rings every alarm due up to and including the tick, each with <see cref="Now"/> at its own time.
    /// </summary>
    public void AdvanceTo(long tick)
    {
        while (NextDue <= tick)
        {
            var alarm = _queue[^1];
            Now = alarm.DueTick;
            alarm.Ring();
        }

        Now = tick;
    }

    public void AdvanceCycles(long cycles) => AdvanceTo(Now + (cycles * Clock.TicksPerCycle));

    /// <summary>The cycles from now to a tick, rounded up. The clock must be running.</summary>
    public long CyclesUntil(long tick)
    {
        if (tick == Ticks.Never)
            return Ticks.Never;
        var perCycle = Clock.TicksPerCycle;
        var ticks = tick - Now + perCycle - 1;

        // This runs twice for each register access, and a division by a constant is much the faster.
        return perCycle == Ticks.PerNormalCycle ? ticks / Ticks.PerNormalCycle : ticks / perCycle;
    }

    /// <param name="ticksPerCycle">0 stops the clock.</param>
    public void SetClock(int ticksPerCycle)
    {
        if (ticksPerCycle == Clock.TicksPerCycle)
            return;
        Clock = new SystemClock(Now, Cycle, ticksPerCycle);
        foreach (var alarm in _alarms)
        {
            if (alarm.DueCycle != Ticks.Never)
                alarm.SetAtCycle(alarm.DueCycle);
        }

        ClockChanged?.Invoke();
    }

    /// <summary>
    /// Restoring the time cancels every alarm. Those that belong to the machine have slots of their own after this one.
    /// </summary>
    public void AddStateTo(StateCatalog states) =>
        states.Add(
            "time",
            () => new Moment(Now, Clock),
            moment =>
            {
                _alarms.ForEach(alarm => alarm.Cancel());
                (Now, Clock) = moment;
            }
        );

    internal void Enqueue(Alarm alarm)
    {
        var index = _queue.Count;
        while (index > 0 && RingsBefore(_queue[index - 1], alarm))
            index--;
        _queue.Insert(index, alarm);
    }

    internal void Dequeue(Alarm alarm)
    {
        var index = _queue.Count - 1;
        while (_queue[index] != alarm)
            index--;
        _queue.RemoveAt(index);
    }

    private static bool RingsBefore(Alarm a, Alarm b) =>
        a.DueTick < b.DueTick || (a.DueTick == b.DueTick && a.Order < b.Order);

    private readonly record struct Moment(
        [field: SavedAs("Tick")] long Tick,
        [field: SavedAs("Clock")] SystemClock Clock
    );
}
