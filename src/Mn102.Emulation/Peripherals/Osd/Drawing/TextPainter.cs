using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware;
using static Mn102.Emulation.Peripherals.Osd.Model.TextCodes;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>Draws a text row. From the bottom up: background, box, outline and shadow, glyph and underline.</summary>
internal static class TextPainter
{
    /// <summary>An outline or shadow may reach this far past either end of the row.</summary>
    private const int Margin = 1;

    public static RowBitmap Draw(List<TextCell> cells, int dotWidth, TextFormat format, bool isBlinkDark, Memory memory)
    {
        var width = cells.Count * CellWidth;
        var bitmap = new RowBitmap(width, format.Height, dotWidth, Margin);
        var shapes = OsdAssumptions.Effects.Value;
        bool IsHidden(TextStyle style) => style.Blinks && format.Blinks && isBlinkDark;

        // The top line comes first in ROM, and bit 15 is the leftmost dot.
        void DrawGlyph(int index, int character, TextStyle style, bool edges)
        {
            for (var line = 0; line < GlyphHeight; line++)
            {
                var pattern = memory.WordAt((format.AddressOf(character) + (2 * line)) & MemoryMap.AddressMask);
                var x = (index * CellWidth) + (style.IsItalic ? (GlyphHeight - 1 - line) / shapes.LinesPerSlant : 0);
                var y = line + (format.IsCaptionMode ? shapes.GlyphTop : 0);
                for (; pattern != 0 && x < width; x++, pattern <<= 1)
                {
                    if ((short)pattern >= 0)
                        continue;
                    if (!edges)
                        bitmap.FillFront(x, y, 1, 1, style.Foreground);
                    else if (style.HasOutline)
                        bitmap.FillFront(x - 1, y - 1, 3, 3, Ink.Frame);
                    else if (style.HasShadow)
                        bitmap.FillFront(x + 1, y + 1, 1, 1, Ink.Frame);
                }
            }
        }

        for (var index = 0; index < cells.Count; index++)
        {
            if (cells[index] is not { Character: { } character, Style: var style })
                continue;
            bitmap.FillBack(index * CellWidth, 0, CellWidth, format.Height, style.Background);
            if (style.Box != BoxShadow.None)
                DrawBox(bitmap, cells, index);
            if (!IsHidden(style) && (style.HasOutline || style.HasShadow))
                DrawGlyph(index, character, style, edges: true);
        }

        for (var index = 0; index < cells.Count; index++)
        {
            if (cells[index] is not { Character: { } character, Style: var style })
                continue;
            if (!IsHidden(style))
                DrawGlyph(index, character, style, edges: false);
            if (style.IsUnderlined && !(IsHidden(style) && format.UnderlineBlinks))
            {
                bitmap.FillFront(
                    index * CellWidth,
                    shapes.UnderlineTop,
                    CellWidth,
                    shapes.UnderlineLines,
                    style.Foreground
                );
            }
        }

        return bitmap;
    }

    /// <summary>This cell's share of the box round its run. The top line and the left column win the corners.</summary>
    private static void DrawBox(RowBitmap bitmap, List<TextCell> cells, int index)
    {
        var cell = cells[index];
        var left = index * CellWidth;
        var height = bitmap.Height;
        var (topLeft, bottomRight) =
            cell.Style.Box == BoxShadow.LitFromTopLeft ? (Ink.BoxWhite, Ink.BoxBlack) : (Ink.BoxBlack, Ink.BoxWhite);
        bitmap.FillBack(left, height - 1, CellWidth, 1, bottomRight);
        if (index == cells.Count - 1 || cells[index + 1].Run != cell.Run)
            bitmap.FillBack(left + CellWidth - 1, 0, 1, height, bottomRight);
        bitmap.FillBack(left, 0, CellWidth, 1, topLeft);
        if (index == 0 || cells[index - 1].Run != cell.Run)
            bitmap.FillBack(left, 0, 1, height, topLeft);
    }
}
