namespace Mn102.Tests.Support;

/// <summary>Values of CPUM (manual p.76), for test code that changes the power mode.</summary>
internal static class Cpum
{
    /// <summary>NWDEN.</summary>
    public const int WatchdogOff = 0x8000;

    public const int Normal = WatchdogOff;

    /// <summary>OSC1 and OSC0 are both 1.</summary>
    public const int Slow = WatchdogOff | 0x3;

    public const int Halt = 0x4;
    public const int Stop = 0x8;
}
