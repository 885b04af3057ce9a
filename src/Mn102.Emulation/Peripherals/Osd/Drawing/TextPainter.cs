using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware;
using static Mn102.Emulation.Peripherals.Osd.Model.TextCodes;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>
/// Draws a text row in two passes. The first draws each cell's background, box, and outline or shadow. The second draws
/// the glyphs and underlines, so that no outline covers the glyph in the next cell.
/// </summary>
internal sealed class TextPainter
{
    /// <summary>An outline or shadow may reach this far past either end of the row.</summary>
    private const int Margin = 1;

    private const int LeftmostDot = 0x8000;

    private readonly List<TextCell> _cells;
    private readonly TextFormat _format;
    private readonly bool _isBlinkDark;
    private readonly Memory _memory;
    private readonly RowBitmap _bitmap;

    private TextPainter(List<TextCell> cells, int dotWidth, TextFormat format, bool isBlinkDark, Memory memory)
    {
        _cells = cells;
        _format = format;
        _isBlinkDark = isBlinkDark;
        _memory = memory;
        _bitmap = new RowBitmap(RowWidth, format.Height, dotWidth, Margin);
    }

    private int RowWidth => _cells.Count * CellWidth;

    public static RowBitmap Draw(List<TextCell> cells, int dotWidth, TextFormat format, bool isBlinkDark, Memory memory)
    {
        var painter = new TextPainter(cells, dotWidth, format, isBlinkDark, memory);
        for (var index = 0; index < cells.Count; index++)
            painter.DrawSurroundings(index);
        for (var index = 0; index < cells.Count; index++)
            painter.DrawCharacter(index);
        return painter._bitmap;
    }

    private bool IsBlinkedOff(TextStyle style) => style.Blinks && _format.Blinks && _isBlinkDark;

    private void DrawSurroundings(int index)
    {
        if (_cells[index] is not { Character: { } character, Style: var style })
            return;
        _bitmap.FillBack(index * CellWidth, 0, CellWidth, _format.Height, style.Background);
        if (style.Box != BoxShadow.None)
            DrawBox(index);
        if (!IsBlinkedOff(style) && (style.HasOutline || style.HasShadow))
            DrawGlyph(index, character, style, asEdges: true);
    }

    private void DrawCharacter(int index)
    {
        if (_cells[index] is not { Character: { } character, Style: var style })
            return;
        if (!IsBlinkedOff(style))
            DrawGlyph(index, character, style, asEdges: false);
        if (!style.IsUnderlined || (IsBlinkedOff(style) && _format.UnderlineBlinks))
            return;

        var shapes = OsdAssumptions.Effects.Value;
        _bitmap.FillFront(index * CellWidth, shapes.UnderlineTop, CellWidth, shapes.UnderlineLines, style.Foreground);
    }

    /// <summary>Draws the glyph itself, or its outline or shadow. Its top line comes first in ROM.</summary>
    private void DrawGlyph(int index, int character, TextStyle style, bool asEdges)
    {
        var shapes = OsdAssumptions.Effects.Value;
        var rowWidth = RowWidth;
        for (var line = 0; line < GlyphHeight; line++)
        {
            var pattern = _memory.WordAt((_format.AddressOf(character) + (2 * line)) & MemoryMap.AddressMask);
            var slant = style.IsItalic ? (GlyphHeight - 1 - line) / shapes.LinesPerSlant : 0;
            var y = line + (_format.IsCaptionMode ? shapes.GlyphTop : 0);
            for (var x = (index * CellWidth) + slant; pattern != 0 && x < rowWidth; x++, pattern <<= 1)
            {
                if ((pattern & LeftmostDot) == 0)
                    continue;
                if (!asEdges)
                    _bitmap.FillFront(x, y, width: 1, height: 1, style.Foreground);
                else if (style.HasOutline)
                    _bitmap.FillFront(x - 1, y - 1, width: 3, height: 3, Ink.Frame);
                else if (style.HasShadow)
                    _bitmap.FillFront(x + 1, y + 1, width: 1, height: 1, Ink.Frame);
            }
        }
    }

    /// <summary>
    /// Draws one cell's part of the box round its run of cells. The top line and the left column come last, so that the
    /// corners take their colour.
    /// </summary>
    private void DrawBox(int index)
    {
        var cell = _cells[index];
        var left = index * CellWidth;
        var height = _bitmap.Height;
        var isLitFromTopLeft = cell.Style.Box == BoxShadow.LitFromTopLeft;
        var topLeft = isLitFromTopLeft ? Ink.BoxWhite : Ink.BoxBlack;
        var bottomRight = isLitFromTopLeft ? Ink.BoxBlack : Ink.BoxWhite;
        var startsRun = index == 0 || _cells[index - 1].Run != cell.Run;
        var endsRun = index == _cells.Count - 1 || _cells[index + 1].Run != cell.Run;

        _bitmap.FillBack(left, height - 1, CellWidth, height: 1, bottomRight);
        if (endsRun)
            _bitmap.FillBack(left + CellWidth - 1, 0, width: 1, height, bottomRight);
        _bitmap.FillBack(left, 0, CellWidth, height: 1, topLeft);
        if (startsRun)
            _bitmap.FillBack(left, 0, width: 1, height, topLeft);
    }
}
