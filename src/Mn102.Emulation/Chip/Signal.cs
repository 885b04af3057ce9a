using Mn102.Emulation.Time;

namespace Mn102.Emulation.Chip;

/// <summary>What one party does to a pin, weakest first.</summary>
internal enum Drive : byte { None, PullDown, PullUp, High, Low }

/// <summary>
/// A drive over time: steady, or an endless train of pulses. It is a formula, so a clock that nobody listens to costs nothing.
/// </summary>
/// <param name="Rest">The drive between pulses, and before the first.</param>
/// <param name="Pulse">The drive during a pulse.</param>
/// <param name="Start">The tick at which the first pulse begins.</param>
/// <param name="Width">Ticks per pulse.</param>
/// <param name="Period">Ticks from pulse to pulse.</param>
internal readonly record struct Signal(Drive Rest, Drive Pulse, long Start, long Width, long Period)
{
    public bool IsSteady => Rest == Pulse;

    public static Signal Steady(Drive drive) => new(drive, drive, 0, 0, 0);

    public static Signal Steady(bool isHigh) => Steady(isHigh ? Drive.High : Drive.Low);

    public Drive At(long tick) => IsSteady || tick < Start || (tick - Start) % Period >= Width ? Rest : Pulse;

    /// <summary>The first tick after the given one at which the drive differs from the tick before.</summary>
    public long NextChange(long tick)
    {
        if (IsSteady) return Ticks.Never;
        if (tick < Start) return Start;
        var phase = (tick - Start) % Period;
        return tick - phase + (phase < Width ? Width : Period);
    }

    public bool Includes(Drive drive) => Rest == drive || Pulse == drive;

    /// <summary>The same signal through an open-drain output.</summary>
    public Signal WithoutHigh() =>
        this with { Rest = Rest == Drive.High ? Drive.None : Rest, Pulse = Pulse == Drive.High ? Drive.None : Pulse };
}
