using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>The warnings of the H counters.</summary>
internal static class HCounterWarnings
{
    public static readonly WarningKind Interval = new(
        "h-counter-interval",
        "HCCNTn.SELR is 6 or 7, with which no interval ever ends"
    );

    public static readonly WarningKind Race = new(
        "h-counter-race",
        "A count edge comes less than 245 ns after the reset edge",
        isNote: true
    );
}
