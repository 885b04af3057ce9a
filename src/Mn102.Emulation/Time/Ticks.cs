namespace Mn102.Emulation.Time;

/// <summary>
/// Emulated time counts ticks of 144 MHz, in which machine cycles, scan lines and caption bits are all whole.
/// </summary>
internal static class Ticks
{
    public const long PerSecond = 144_000_000;
    public const long PerMillisecond = PerSecond / 1000;
    public const long PerMicrosecond = PerMillisecond / 1000;

    /// <summary>One SYSCLK period, which is one machine cycle: 12 MHz.</summary>
    public const int PerNormalCycle = 12;

    /// <summary>2 MHz.</summary>
    public const int PerSlowCycle = 72;

    public const long PerNtscLine = 9152;
    public const long PerNtscField = PerNtscLine * 525 / 2;

    public const long Never = long.MaxValue;
}
