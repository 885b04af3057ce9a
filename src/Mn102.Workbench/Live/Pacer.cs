using Mn102.Emulation.Time;

namespace Mn102.Workbench.Live;

/// <summary>
/// Says when a tick is due by the host's clock. All are counted from one anchor, so lateness does not add up.
/// </summary>
internal sealed class Pacer(TimeProvider clock)
{
    /// <summary>
    /// A host that has fallen further behind, or has slept, goes on from where it is and does not race to catch up.
    /// </summary>
    private static readonly TimeSpan LongestDebt = TimeSpan.FromSeconds(0.5);

    private static readonly TimeSpan MeasuringTime = TimeSpan.FromSeconds(2);

    private (long Tick, long Time) _anchor,
        _measuredFrom;

    /// <summary>Emulated seconds to a real one; 0 for as many as there can be.</summary>
    public double Speed { get; private set; } = 1;

    /// <summary>The speed that was reached lately; null until it has been measured.</summary>
    public double? Measured { get; private set; }

    public void Start(long tick, double speed) =>
        (Speed, Measured, _anchor, _measuredFrom) = (speed, null, At(tick), At(tick));

    public TimeSpan TimeUntil(long tick)
    {
        if (clock.GetElapsedTime(_measuredFrom.Time) is var elapsed && elapsed >= MeasuringTime)
            (Measured, _measuredFrom) = (Seconds(tick - _measuredFrom.Tick) / elapsed.TotalSeconds, At(tick));
        if (Speed == 0)
            return TimeSpan.Zero;

        var wait = TimeSpan.FromSeconds(Seconds(tick - _anchor.Tick) / Speed) - clock.GetElapsedTime(_anchor.Time);
        if (wait < -LongestDebt)
            _anchor = At(tick);
        return wait;
    }

    private static double Seconds(long ticks) => (double)ticks / Ticks.PerSecond;

    private (long, long) At(long tick) => (tick, clock.GetTimestamp());
}
