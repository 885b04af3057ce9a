using Mn102.Emulation.State;

namespace Mn102.Emulation.Time;

/// <summary>
/// A call that can be scheduled for one moment, and set again afterwards. What it calls is fixed when the machine is
/// built, so a snapshot need only hold the time for which it is set.
/// </summary>
internal sealed class Alarm(Scheduler scheduler, int order, Action ring)
{
    /// <summary>Alarms due on the same tick ring in the order they were created.</summary>
    public int Order => order;

    public long DueTick { get; private set; } = Ticks.Never;

    /// <summary>Set when the alarm counts SYSCLK, and so moves when the clock changes speed or stops.</summary>
    public long DueCycle { get; private set; } = Ticks.Never;

    public bool IsSet => DueTick != Ticks.Never || DueCycle != Ticks.Never;

    public void SetAtTick(long tick) => Set(tick, Ticks.Never);

    public void SetAtCycle(long cycle) => Set(scheduler.Clock.TickOf(cycle), cycle);

    public void Cancel() => Set(Ticks.Never, Ticks.Never);

    public void AddStateTo(StateCatalog states, string name) =>
        states.Add(name, () => new Due(DueTick, DueCycle), due => Set(due.Tick, due.Cycle));

    public void Ring()
    {
        Cancel();
        ring();
    }

    private void Set(long tick, long cycle)
    {
        if (DueTick != Ticks.Never)
            scheduler.Dequeue(this);
        DueTick = Math.Max(tick, scheduler.Now);
        DueCycle = cycle;
        if (DueTick != Ticks.Never)
            scheduler.Enqueue(this);
    }

    private readonly record struct Due([field: SavedAs("Tick")] long Tick, [field: SavedAs("Cycle")] long Cycle);
}
