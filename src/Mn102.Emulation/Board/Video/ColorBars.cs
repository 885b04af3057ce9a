using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The default programme: the usual test pattern of seven 75% bars, a strip of reversed bars, and a row of reference
/// blocks.
/// </summary>
internal static class ColorBars
{
    private const byte On = 191;
    private const int Twelfths = 12;

    /// <summary>The twelfth of the height that the strip takes. The bars lie above it, and the blocks below.</summary>
    private const int StripBand = 8;

    private static readonly Rgba Grey = new(On, On, On);
    private static readonly Rgba Yellow = new(On, On, 0);
    private static readonly Rgba Cyan = new(0, On, On);
    private static readonly Rgba Green = new(0, On, 0);
    private static readonly Rgba Magenta = new(On, 0, On);
    private static readonly Rgba Red = new(On, 0, 0);
    private static readonly Rgba Blue = new(0, 0, On);
    private static readonly Rgba Black = new(16, 16, 16);
    private static readonly Rgba[] Bars = [Grey, Yellow, Cyan, Green, Magenta, Red, Blue];
    private static readonly Rgba[] Strip = [Blue, Black, Magenta, Black, Cyan, Black, Grey];

    /// <summary>Each block's right edge, in twelfths of a bar.</summary>
    private static readonly (int Right, Rgba Color)[] Blocks =
    [
        (15, new(0, 33, 76)),
        (30, new(255, 255, 255)),
        (45, new(50, 0, 106)),
        (60, Black),
        (64, new(6, 6, 6)),
        (68, Black),
        (72, new(26, 26, 26)),
        (84, Black),
    ];

    public static Picture Draw(int width, int height)
    {
        var picture = new Picture(width, height);
        int BandOf(int y) => Math.Clamp(y * Twelfths / height, StripBand - 1, StripBand + 1);
        for (var y = 0; y < height; y++)
        {
            if (y > 0 && BandOf(y) == BandOf(y - 1))
                picture.Row(y - 1).CopyTo(picture.Row(y));
            else
                DrawRow(picture.Row(y), BandOf(y));
        }

        return picture;
    }

    private static void DrawRow(Span<Rgba> row, int band)
    {
        for (var x = 0; x < row.Length; x++)
        {
            var position = x * Bars.Length * Twelfths / row.Length;
            row[x] = band switch
            {
                < StripBand => Bars[position / Twelfths],
                StripBand => Strip[position / Twelfths],
                _ => Array.Find(Blocks, block => position < block.Right).Color,
            };
        }
    }
}
