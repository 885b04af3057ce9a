using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware;
using static Mn102.Emulation.Peripherals.Osd.Model.TextCodes;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>Draws a row of the graphics layer or the cursor.</summary>
internal static class TilePainter
{
    public static RowBitmap Draw(TileRun[] runs, int dotWidth, TileFormat format, Memory memory)
    {
        var bitmap = new RowBitmap(runs.Sum(run => run.Cells) * CellWidth, format.Height, dotWidth, margin: 0);
        var left = 0;
        foreach (var run in runs)
        {
            for (var line = 0; run.Tile is { } tile && line < format.Height; line++)
            {
                for (var x = 0; x < CellWidth; x++)
                {
                    var ink = run.Palette + Entry(format, tile, x, line, memory);
                    for (var cell = 0; cell < run.Cells; cell++)
                        bitmap.FillFront(left + (cell * CellWidth) + x, line, 1, 1, ink);
                }
            }

            left += run.Cells * CellWidth;
        }

        return bitmap;
    }

    /// <summary>The first plane holds the lowest bit, and bit 15 is the leftmost dot.</summary>
    private static byte Entry(TileFormat format, int tile, int x, int line, Memory memory)
    {
        var entry = 0;
        for (var plane = 0; plane < format.Planes; plane++)
        {
            var word = memory.WordAt(
                (format.AddressOf(tile) + (2 * ((line * format.Planes) + plane))) & MemoryMap.AddressMask
            );
            entry |= ((word >> (CellWidth - 1 - x)) & 1) << plane;
        }

        return (byte)entry;
    }
}
