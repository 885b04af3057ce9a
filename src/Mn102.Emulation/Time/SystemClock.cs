using Mn102.Emulation.State;

namespace Mn102.Emulation.Time;

/// <summary>Converts between ticks and SYSCLK cycles since the last change of speed.</summary>
/// <param name="StartTick">When this speed began.</param>
/// <param name="StartCycle">The cycles counted until then.</param>
/// <param name="TicksPerCycle">0 while the oscillator is stopped.</param>
internal readonly record struct SystemClock(
    [field: SavedAs("StartTick")] long StartTick,
    [field: SavedAs("StartCycle")] long StartCycle,
    [field: SavedAs("TicksPerCycle")] int TicksPerCycle
)
{
    public bool IsRunning => TicksPerCycle > 0;

    /// <summary>The cycles completed at a tick.</summary>
    public long CycleAt(long tick) => IsRunning ? StartCycle + ((tick - StartTick) / TicksPerCycle) : StartCycle;

    /// <summary>The first cycle that begins at or after a tick.</summary>
    public long CycleFrom(long tick) => CycleAt(tick + Math.Max(TicksPerCycle - 1, 0));

    public long TickOf(long cycle) =>
        IsRunning && cycle != Ticks.Never ? StartTick + ((cycle - StartCycle) * TicksPerCycle) : Ticks.Never;
}
