using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Pins;

/// <summary>The warnings of the pins.</summary>
internal static class PinWarnings
{
    public static readonly WarningKind Contention = new(
        "pin-contention",
        "Chip and board drive a pin to opposite levels"
    );
}
