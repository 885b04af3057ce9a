using Mn102.Emulation.Time;

namespace Mn102.Workbench.Running;

/// <summary>
/// Keeps emulated time in step with the host's clock. It remembers an anchor: one tick, and the host's time at that
/// tick. When any later tick is due is worked out from the anchor and not from the portion before, so waking a little
/// late each time does not add up to a drift.
/// </summary>
internal sealed class Pacer(TimeProvider clock)
{
    /// <summary>
    /// A host that has fallen further behind, or has slept, gets a new anchor and does not race to catch up.
    /// </summary>
    private static readonly TimeSpan LongestLag = TimeSpan.FromSeconds(0.5);

    private static readonly TimeSpan MeasuringTime = TimeSpan.FromSeconds(2);

    private Instant _anchor;
    private Instant _measuredFrom;

    /// <summary>Emulated seconds to a real one; 0 for as fast as possible.</summary>
    public double Speed { get; private set; } = 1;

    /// <summary>The speed that was reached lately; null until it has been measured.</summary>
    public double? Measured { get; private set; }

    public void Start(long tick, double speed)
    {
        Speed = speed;
        Measured = null;
        _anchor = NowAt(tick);
        _measuredFrom = NowAt(tick);
    }

    /// <summary>Negative if the tick is overdue.</summary>
    public TimeSpan TimeUntil(long tick)
    {
        Measure(tick);
        if (Speed == 0)
            return TimeSpan.Zero;

        var dueAfterAnchor = TimeSpan.FromSeconds(Seconds(tick - _anchor.Tick) / Speed);
        var wait = dueAfterAnchor - clock.GetElapsedTime(_anchor.Timestamp);
        if (wait < -LongestLag)
            _anchor = NowAt(tick);
        return wait;
    }

    private static double Seconds(long ticks) => (double)ticks / Ticks.PerSecond;

    private void Measure(long tick)
    {
        var elapsed = clock.GetElapsedTime(_measuredFrom.Timestamp);
        if (elapsed < MeasuringTime)
            return;
        Measured = Seconds(tick - _measuredFrom.Tick) / elapsed.TotalSeconds;
        _measuredFrom = NowAt(tick);
    }

    private Instant NowAt(long tick) => new(tick, clock.GetTimestamp());

    /// <summary>One moment by both clocks.</summary>
    private readonly record struct Instant(long Tick, long Timestamp);
}
