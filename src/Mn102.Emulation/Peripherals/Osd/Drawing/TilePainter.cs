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
            if (run.Tile is { } tile)
                DrawRun(bitmap, left, run, format.AddressOf(tile), format, memory);
            left += run.Cells * CellWidth;
        }

        return bitmap;
    }

    private static void DrawRun(RowBitmap bitmap, int left, TileRun run, int address, TileFormat format, Memory memory)
    {
        for (var line = 0; line < format.Height; line++)
        {
            var lineAddress = address + (2 * line * format.Planes);
            for (var x = 0; x < CellWidth; x++)
            {
                var ink = run.Palette + PaletteEntry(lineAddress, format.Planes, x, memory);
                for (var cell = 0; cell < run.Cells; cell++)
                    bitmap.FillFront(left + (cell * CellWidth) + x, line, width: 1, height: 1, ink);
            }
        }
    }

    /// <summary>Each plane is a word. The first holds the entry's lowest bit, and bit 15 is the leftmost dot.</summary>
    private static byte PaletteEntry(int lineAddress, int planes, int x, Memory memory)
    {
        var entry = 0;
        for (var plane = 0; plane < planes; plane++)
        {
            var word = memory.WordAt((lineAddress + (2 * plane)) & MemoryMap.AddressMask);
            entry |= ((word >> (CellWidth - 1 - x)) & 1) << plane;
        }

        return (byte)entry;
    }
}
