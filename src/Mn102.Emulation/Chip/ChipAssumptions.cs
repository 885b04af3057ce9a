using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Chip;

/// <summary>
/// What is assumed of the chip as a whole and its serial loader, where no surviving page of the manual says.
/// </summary>
internal static class ChipAssumptions
{
    public static readonly Assumption SerialLoader = new(
        "serial-loader",
        "The serial loader is two jumps, to 082010 and 082018, and touches no register or RAM"
    );
}
