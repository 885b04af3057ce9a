using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>How the words of a text row become dots.</summary>
/// <param name="End">The first address past the font.</param>
/// <param name="IsCaptionMode">CAPM.</param>
/// <param name="Blinks">BLINK.</param>
/// <param name="UnderlineBlinks">UNDF.</param>
internal readonly record struct TextFormat(
    [field: SavedAs("End")] int End,
    [field: SavedAs("IsCaptionMode")] bool IsCaptionMode,
    [field: SavedAs("Blinks")] bool Blinks,
    [field: SavedAs("UnderlineBlinks")] bool UnderlineBlinks
)
{
    public int Height => IsCaptionMode ? TextCodes.CaptionCellHeight : TextCodes.GlyphHeight;

    /// <summary>Codes run downwards in ROM, with a word for each line of a glyph (manual p.172).</summary>
    public int AddressOf(int character) => End - (2 * TextCodes.GlyphHeight * (character + 1));
}

/// <summary>
/// How tiles lie in ROM: downwards from the end, with a word for each plane of each line (manual p.172, 173).
/// </summary>
internal readonly record struct TileFormat(
    [field: SavedAs("End")] int End,
    [field: SavedAs("Planes")] int Planes,
    [field: SavedAs("Height")] int Height
)
{
    public int AddressOf(int tile) => End - (2 * Planes * Height * (tile + 1));
}

/// <summary>
/// The registers that shape the picture, decoded, as they stood on some scan line. Never changed once made.
/// </summary>
internal sealed class OsdSettings
{
    public const int PaletteSize = 16;

    /// <summary>Lines of a cursor tile that are shown.</summary>
    public static int CursorTileHeight => OsdAssumptions.CursorShape.Value;

    /// <summary>What each <see cref="Ink"/> puts out.</summary>
    [field: SavedAs("Inks")]
    public required OsdDot[] Inks { get; init; }

    /// <summary>Whether the first entry (0) and the last entry (F) of every palette are transparent.</summary>
    [field: SavedAs("Keys")]
    public required (bool First, bool Last) Keys { get; init; }

    /// <summary>0 when the selected clock is not running.</summary>
    [field: SavedAs("DotClockHz")]
    public required int DotClockHz { get; init; }

    [field: SavedAs("Text")]
    public required TextFormat Text { get; init; }

    [field: SavedAs("Tiles")]
    public required TileFormat Tiles { get; init; }

    [field: SavedAs("ShowsText")]
    public required bool ShowsText { get; init; }

    [field: SavedAs("ShowsGraphics")]
    public required bool ShowsGraphics { get; init; }

    [field: SavedAs("ShowsBackground")]
    public required bool ShowsBackground { get; init; }

    [field: SavedAs("GraphicsCoverText")]
    public required bool GraphicsCoverText { get; init; }

    /// <summary>
    /// The cursor as rows of graphics. A small one is a row of one tile, and a large one two rows of two.
    /// </summary>
    [field: SavedAs("Cursor")]
    public required List<OsdRow> Cursor { get; init; }

    [field: SavedAs("Shutters")]
    public required ShutterSettings Shutters { get; init; }

    /// <summary>
    /// With BFLD, both fields show the same pattern lines of text. 0: the even lines; 1: the odd lines.
    /// </summary>
    [field: SavedAs("FixedPatternLines")]
    public required int? FixedPatternLines { get; init; }

    /// <summary>CANH: the upper field is drawn one scan line late.</summary>
    [field: SavedAs("DelaysUpperField")]
    public required bool DelaysUpperField { get; init; }

    [field: SavedAs("Output")]
    public required OutputStage Output { get; init; }

    public bool Shows(Layer layer) =>
        layer switch
        {
            Layer.Text => ShowsText,
            Layer.Graphics => ShowsGraphics,
            _ => Cursor.Count > 0,
        };

    public int CellHeight(Layer layer) =>
        layer switch
        {
            Layer.Text => Text.Height,
            Layer.Graphics => Tiles.Height,
            _ => CursorTileHeight,
        };

    /// <summary>
    /// The whole dot clocks in a time. The time is cut to a second, so that the product cannot overflow.
    /// </summary>
    public long DotsIn(long ticks) => Math.Min(ticks, Ticks.PerSecond) * DotClockHz / Ticks.PerSecond;
}
