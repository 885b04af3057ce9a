using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>Text and graphics are fetched from VRAM. The cursor comes from registers.</summary>
internal enum Layer : byte
{
    Text,
    Graphics,
    Cursor,
}

/// <summary>Where a row goes and how large its dots are.</summary>
/// <param name="X">HP, the row's first dot clock.</param>
/// <param name="DotWidth">Dot clocks per dot: HSZ + 1.</param>
/// <param name="Top">VP, the row's first scan line.</param>
/// <param name="DotHeight">VSZ: scan lines per dot in one field, where 0 stands for a half.</param>
/// <param name="IgnoresShutters">SHT.</param>
internal readonly record struct RowPlacement(
    [field: SavedAs("X")] int X,
    [field: SavedAs("DotWidth")] int DotWidth,
    [field: SavedAs("Top")] int Top,
    [field: SavedAs("DotHeight")] int DotHeight,
    [field: SavedAs("IgnoresShutters")] bool IgnoresShutters
)
{
    public int ScanLines(int dots) => DotHeight == 0 ? dots / 2 : dots * DotHeight;

    /// <summary>
    /// The line of the patterns that a scan line shows. At half height a field shows every second line, and
    /// <paramref name="odd"/> says which. 0: the even lines; 1: the odd lines.
    /// </summary>
    public int PatternLine(int scanLine, int odd) =>
        DotHeight == 0 ? (2 * (scanLine - Top)) + odd : (scanLine - Top) / DotHeight;
}

/// <summary>A row as the DMA copied it. Later writes to VRAM do not reach it.</summary>
/// <param name="Address">The address of its first word.</param>
/// <param name="Placement">From the row before it, or from the registers for the first row.</param>
/// <param name="Words">Its cells and colours, without the two position words.</param>
/// <param name="InheritedColor">The last COL word of the rows above, which still applies in caption mode.</param>
internal sealed record OsdRow(
    [field: SavedAs("Address")] int Address,
    [field: SavedAs("Placement")] RowPlacement Placement,
    [field: SavedAs("Words")] ushort[] Words,
    [field: SavedAs("InheritedColor")] ushort? InheritedColor
);
