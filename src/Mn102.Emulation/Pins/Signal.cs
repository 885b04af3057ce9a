using Mn102.Emulation.Chip;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Pins;

/// <summary>
/// A drive over time: steady, or an endless train of pulses. It is a formula, so a clock that nobody listens to costs
/// nothing.
/// </summary>
/// <param name="Rest">The drive between pulses, and before the first.</param>
/// <param name="Pulse">The drive during a pulse.</param>
/// <param name="Start">The tick at which the first pulse begins.</param>
/// <param name="Width">Ticks per pulse.</param>
/// <param name="Period">Ticks from pulse to pulse.</param>
internal readonly record struct Signal(
    [field: SavedAs("Rest")] Drive Rest,
    [field: SavedAs("Pulse")] Drive Pulse,
    [field: SavedAs("Start")] long Start,
    [field: SavedAs("Width")] long Width,
    [field: SavedAs("Period")] long Period
)
{
    public bool IsSteady => Rest == Pulse;

    public static Signal Steady(Drive drive) => new(drive, drive, 0, 0, 0);

    public static Signal Steady(bool isHigh) => Steady(isHigh ? Drive.High : Drive.Low);

    /// <summary>
    /// A push-pull output that leaves its present level at <paramref name="start"/>, and from then on once a period.
    /// </summary>
    public static Signal Alternating(bool isHigh, long start, long width, long period) =>
        new(isHigh ? Drive.High : Drive.Low, isHigh ? Drive.Low : Drive.High, start, width, period);

    public Drive At(long tick) => IsSteady || tick < Start || (tick - Start) % Period >= Width ? Rest : Pulse;

    /// <summary>The first tick after the given one at which the drive differs from the tick before.</summary>
    public long NextChange(long tick)
    {
        if (IsSteady)
            return Ticks.Never;
        if (tick < Start)
            return Start;
        var phase = (tick - Start) % Period;
        return tick - phase + (phase < Width ? Width : Period);
    }

    public bool Includes(Drive drive) => Rest == drive || Pulse == drive;

    /// <summary>The same signal through an open-drain output.</summary>
    public Signal WithoutHigh() =>
        this with
        {
            Rest = Rest == Drive.High ? Drive.None : Rest,
            Pulse = Pulse == Drive.High ? Drive.None : Pulse,
        };
}
