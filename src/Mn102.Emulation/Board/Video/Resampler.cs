using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>Scales the programme's picture to the size of the screen.</summary>
internal static class Resampler
{
    /// <summary>
    /// Each new pixel is the mean of the old ones that it covers, with black behind any that are transparent.
    /// </summary>
    public static Picture Stretch(Picture source, int width, int height)
    {
        var result = new Picture(width, height);
        for (var y = 0; y < height; y++)
        {
            var (top, bottom) = Covered(y, height, source.Height);
            for (var x = 0; x < width; x++)
            {
                var (left, right) = Covered(x, width, source.Width);
                result.Row(y)[x] = MeanOf(source, left, top, right, bottom);
            }
        }

        return result;
    }

    private static Rgba MeanOf(Picture source, int left, int top, int right, int bottom)
    {
        long red = 0;
        long green = 0;
        long blue = 0;
        for (var y = top; y < bottom; y++)
        {
            foreach (var pixel in source.Row(y)[left..right])
            {
                red += pixel.R * pixel.A;
                green += pixel.G * pixel.A;
                blue += pixel.B * pixel.A;
            }
        }

        var weight = byte.MaxValue * (long)(right - left) * (bottom - top);
        return new Rgba((byte)(red / weight), (byte)(green / weight), (byte)(blue / weight));
    }

    /// <summary>The source's rows or columns that a new one covers. There is always at least one.</summary>
    private static (int From, int To) Covered(int index, int count, int sourceCount)
    {
        var from = index * sourceCount / count;
        return (from, Math.Max((index + 1) * sourceCount / count, from + 1));
    }
}
