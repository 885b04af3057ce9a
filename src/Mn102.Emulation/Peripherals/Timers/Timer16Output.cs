using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>Predicts an output of a 16-bit timer, so that its pin can follow a formula and needs no alarms.</summary>
internal static class Timer16Output
{
    /// <summary>With a slower count clock than this, the ticks of a period might not fit a long.</summary>
    private const long MaxTicksPerCount = Ticks.PerSecond << 16;

    /// <summary>
    /// The signal of an output from now on: a steady level if it never changes, or a pulse train if it repeats from its
    /// next edge on. Otherwise null.
    /// </summary>
    /// <param name="output">Output A or output B.</param>
    /// <param name="level">Its present level.</param>
    /// <param name="state">The timer, which must be synced.</param>
    /// <param name="pulses">The timer's count clock.</param>
    /// <param name="clock">SYSCLK.</param>
    public static Signal? Predict(
        CounterEvents output,
        bool level,
        Timer16State state,
        IPulseSource pulses,
        SystemClock clock
    )
    {
        var future = state.Counter;
        if (future.RunTo(output) is not { } countsToFirstEdge)
            return Signal.Steady(level);
        if (pulses.Period == 0)
            return null;

        // The output repeats if, two edges after the first, the counter is back where it was.
        var atFirstEdge = future;
        var countsInPulse = future.RunTo(output);
        var countsInGap = future.RunTo(output);
        if (countsInPulse is not { } width || countsInGap is not { } gap || !future.IsInStepWith(atFirstEdge))
            return null;

        var ticksPerCount = pulses.Period * clock.TicksPerCycle;
        var firstEdge = clock.TickOf(pulses.CycleOf(state.SyncedPulse + countsToFirstEdge));
        if (firstEdge == Ticks.Never || ticksPerCount >= MaxTicksPerCount)
            return null;
        return Signal.Alternating(level, firstEdge, width * ticksPerCount, (width + gap) * ticksPerCount);
    }
}
