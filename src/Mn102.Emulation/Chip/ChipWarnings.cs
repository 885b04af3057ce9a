using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Chip;

/// <summary>The warnings of the chip as a whole and its serial loader.</summary>
internal static class ChipWarnings
{
    public static readonly WarningKind NoResetCode = new("no-reset-code", "The image has nothing at the reset entry");

    public static readonly WarningKind ImageInRam = new(
        "image-in-ram",
        "The image loads bytes into RAM, which a real chip would not have",
        isNote: true
    );

    public static readonly WarningKind RomWrite = new(
        "rom-write",
        $"A write to ROM or flash. The first {RunLog.MaxAddresses} addresses are listed"
    );

    public static readonly WarningKind SerialLoaderStandIn = new(
        "serial-loader-stand-in",
        "Two jumps stand in for the flash parts' serial loader",
        isNote: true
    );

    public static readonly WarningKind SerialLayout = new(
        "serial-layout",
        "An image for the serial loader lacks an entry, or has bytes in the loader's area"
    );

    public static readonly WarningKind SerialWriterPins = new(
        "serial-writer-pins",
        "The board looks like a flash writer to the serial loader"
    );
}
