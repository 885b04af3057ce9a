namespace Mn102.Emulation.Time;

/// <summary>The end of a <see cref="Duration"/>, for a caller that runs up to it in several goes.</summary>
internal readonly record struct Deadline(Scheduler Scheduler, long Tick, long Cycle)
{
    public bool HasPassed => Scheduler.Now >= Tick || Scheduler.Cycle >= Cycle;

    /// <summary>
    /// Whether the end cannot come as things are: there is none, or it counts cycles and SYSCLK has stopped.
    /// </summary>
    public bool NeedsTheClock => Tick == Ticks.Never && Scheduler.Clock.TickOf(Cycle) == Ticks.Never;

    /// <summary>Null if there is no end.</summary>
    public Duration? Remaining
    {
        get
        {
            if (Tick != Ticks.Never)
                return Duration.FromTicks(Math.Max(0, Tick - Scheduler.Now));
            if (Cycle != Ticks.Never)
                return Duration.FromCycles(Math.Max(0, Cycle - Scheduler.Cycle));
            return null;
        }
    }

    public static Deadline After(Duration? duration, Scheduler scheduler) =>
        new(
            scheduler,
            duration is { IsCycles: false } time ? scheduler.Now + time.Amount : Ticks.Never,
            duration is { IsCycles: true } cycles ? scheduler.Cycle + cycles.Amount : Ticks.Never
        );

    /// <summary>So many ticks, or all that remains if the end could come within them.</summary>
    public (Duration Portion, bool IsLast) Portion(long ticks)
    {
        if (Remaining is { } rest && CouldEndWithin(rest, ticks))
            return (rest, true);
        return (Duration.FromTicks(ticks), false);
    }

    private bool CouldEndWithin(Duration rest, long ticks) =>
        rest.IsCycles ? Scheduler.Clock.IsRunning && rest.Amount <= ticks / Ticks.PerNormalCycle : rest.Amount <= ticks;
}
