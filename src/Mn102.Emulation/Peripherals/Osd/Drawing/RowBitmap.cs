using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>
/// A row drawn with a column for each dot clock and a line for each line of its patterns. Shutters can take away the
/// characters of a text row and leave its background, or the reverse, so the two are kept in a front and a back plane.
/// </summary>
internal sealed class RowBitmap
{
    private readonly Ink[] _front;
    private readonly Ink[] _back;
    private readonly int _dotWidth;
    private readonly int _margin;

    /// <param name="dots">The width of the row's cells, in dots.</param>
    /// <param name="height">In dots.</param>
    /// <param name="dotWidth">Dot clocks per dot.</param>
    /// <param name="margin">Dots that can be drawn past either end.</param>
    public RowBitmap(int dots, int height, int dotWidth, int margin)
    {
        _dotWidth = dotWidth;
        _margin = margin;
        Height = height;
        Width = Math.Min((dots + (2 * margin)) * dotWidth, LineComposer.MaxDots + (margin * dotWidth));
        _front = new Ink[Width * height];
        _back = new Ink[Width * height];
        _front.AsSpan().Fill(Ink.None);
        _back.AsSpan().Fill(Ink.None);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The dot clock of its first column, counted from the start of its first cell.</summary>
    public int Left => -_margin * _dotWidth;

    public ReadOnlySpan<Ink> Front(int line) => _front.AsSpan(line * Width, Width);

    public ReadOnlySpan<Ink> Back(int line) => _back.AsSpan(line * Width, Width);

    /// <summary>Fills a rectangle, given in dots from the first cell's corner. What falls outside is cut off.</summary>
    public void FillFront(int x, int y, int width, int height, Ink ink) => Fill(_front, x, y, width, height, ink);

    public void FillBack(int x, int y, int width, int height, Ink ink) => Fill(_back, x, y, width, height, ink);

    private void Fill(Ink[] plane, int x, int y, int width, int height, Ink ink)
    {
        var left = (x + _margin) * _dotWidth;
        var right = Math.Min(left + (width * _dotWidth), Width);
        for (var line = Math.Max(y, 0); line < Math.Min(y + height, Height); line++)
        {
            for (var column = left; column < right; column++)
                plane[(line * Width) + column] = ink;
        }
    }
}
