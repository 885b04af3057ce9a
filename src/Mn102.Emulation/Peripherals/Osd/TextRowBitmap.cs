using Mn102.Emulation.Cpu;
using Mn102.Hardware;
using static Mn102.Emulation.Peripherals.Osd.TextCodes;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>
/// A text row drawn in dots, before scaling. From the bottom up: background, box, outline and shadow, glyph and underline.
/// </summary>
internal sealed class TextRowBitmap
{
    /// <summary>An outline or shadow may reach this far past either end of the row.</summary>
    public const int Margin = 1;

    private readonly Ink[] _dots;
    private readonly int _width;

    public TextRowBitmap(List<TextCell> cells, OsdSettings settings, bool isBlinkDark, Memory memory)
    {
        Height = CellHeight(settings.IsCaptionMode);
        _width = cells.Count * CellWidth;
        _dots = new Ink[(_width + (2 * Margin)) * Height];
        Array.Fill(_dots, Ink.None);

        List<(int X, int Y, TextStyle Style)> glyphDots = [];
        List<(int X, Ink Ink)> underlines = [];
        for (var index = 0; index < cells.Count; index++)
        {
            if (cells[index] is not { Character: { } character, Style: var style }) continue;
            var left = index * CellWidth;
            Fill(left, 0, CellWidth, Height, style.Background);
            if (style.Box != BoxShadow.None) DrawBox(cells, index);

            var isHidden = style.Blinks && settings.Blinks && isBlinkDark;
            if (!isHidden) glyphDots.AddRange(GlyphDots(character, style, settings, memory).Select(dot => (left + dot.X, dot.Y, style)));
            if (style.IsUnderlined && !(isHidden && settings.UnderlineBlinks)) underlines.Add((left, style.Foreground));
        }

        glyphDots.RemoveAll(dot => dot.X >= _width);
        foreach (var (x, y, style) in glyphDots)
        {
            if (style.HasOutline) Fill(x - 1, y - 1, 3, 3, Ink.Frame);
            if (style.HasShadow) Fill(x + 1, y + 1, 1, 1, Ink.Frame);
        }

        var shapes = OsdAssumptions.Effects.Value;
        foreach (var (x, y, style) in glyphDots) Fill(x, y, 1, 1, style.Foreground);
        foreach (var (x, ink) in underlines) Fill(x, shapes.UnderlineTop, CellWidth, shapes.UnderlineLines, ink);
    }

    public int Height { get; }

    /// <summary>One line of dots, margins included.</summary>
    public Span<Ink> Line(int y) => _dots.AsSpan(y * (_width + (2 * Margin)), _width + (2 * Margin));

    /// <summary>The top line comes first in ROM, and bit 15 is the leftmost dot.</summary>
    private static IEnumerable<(int X, int Y)> GlyphDots(int character, TextStyle style, OsdSettings settings, Memory memory)
    {
        var shapes = OsdAssumptions.Effects.Value;
        var address = settings.GlyphAddress(character);
        var top = settings.IsCaptionMode ? shapes.GlyphTop : 0;
        for (var line = 0; line < GlyphHeight; line++)
        {
            var pattern = memory.WordAt((address + (2 * line)) & MemoryMap.AddressMask);
            var slant = style.IsItalic ? (GlyphHeight - 1 - line) / shapes.LinesPerSlant : 0;
            for (var x = 0; x < CellWidth; x++)
            {
                if (((pattern >> (CellWidth - 1 - x)) & 1) != 0) yield return (x + slant, top + line);
            }
        }
    }

    /// <summary>This cell's share of the box round its run. The top line and the left column win the corners.</summary>
    private void DrawBox(List<TextCell> cells, int index)
    {
        var cell = cells[index];
        var left = index * CellWidth;
        var (topLeft, bottomRight) = cell.Style.Box == BoxShadow.LitFromTopLeft
            ? (Ink.BoxWhite, Ink.BoxBlack)
            : (Ink.BoxBlack, Ink.BoxWhite);
        Fill(left, Height - 1, CellWidth, 1, bottomRight);
        if (index == cells.Count - 1 || cells[index + 1].Run != cell.Run) Fill(left + CellWidth - 1, 0, 1, Height, bottomRight);
        Fill(left, 0, CellWidth, 1, topLeft);
        if (index == 0 || cells[index - 1].Run != cell.Run) Fill(left, 0, 1, Height, topLeft);
    }

    private void Fill(int x, int y, int width, int height, Ink ink)
    {
        for (var line = Math.Max(y, 0); line < Math.Min(y + height, Height); line++) Line(line).Slice(x + Margin, width).Fill(ink);
    }
}
