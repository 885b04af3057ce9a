namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>Where a row goes and how large its dots are.</summary>
/// <param name="X">HP.</param>
/// <param name="DotWidth">Dot clocks per dot: HSZ + 1.</param>
/// <param name="Top">VP, the row's first scan line.</param>
/// <param name="DotHeight">VSZ: scan lines per dot in one field, where 0 stands for a half.</param>
internal readonly record struct RowPlacement(int X, int DotWidth, int Top, int DotHeight)
{
    public int ScanLines(int dots) => DotHeight == 0 ? dots / 2 : dots * DotHeight;
}

/// <summary>A row as the DMA copied it. Later writes to VRAM do not reach it.</summary>
/// <param name="Address">Of its first word.</param>
/// <param name="Placement">From the row before it, or from the registers for the first row.</param>
/// <param name="Words">Its cells and colours, without the two position words.</param>
/// <param name="InheritedColor">The last COL word of the rows above, which caption mode carries on with.</param>
internal sealed record OsdRow(int Address, RowPlacement Placement, ushort[] Words, ushort? InheritedColor);

/// <summary>
/// Everything that decided one field's picture, noted as the beam passed. Pixels are worked out from it only when someone looks.
/// </summary>
internal sealed class FieldRecord
{
    /// <summary>Each applies from its scan line on. Empty while the display is off.</summary>
    public readonly List<(int Line, OsdSettings Settings)> Settings = [];

    /// <summary>The rows that the beam reached, top first.</summary>
    public readonly List<OsdRow> TextRows = [];

    /// <summary>The field whose scan line v is line 2v of the frame; the other has 2v + 1.</summary>
    public bool IsUpper;

    /// <summary>EOMON: the field that shows the even lines of a half-height pattern.</summary>
    public bool IsStartField;

    /// <summary>In the part of the blink period in which blinking characters are hidden.</summary>
    public bool IsBlinkDark;

    public int Lines;

    /// <summary>Ticks from the end of one HSYNC to the start of the next.</summary>
    public long LineLength;

    public OsdSettings? SettingsAt(int line) => Settings.FindLast(change => change.Line <= line).Settings;
}
