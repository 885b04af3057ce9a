using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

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
                long red = 0,
                    green = 0,
                    blue = 0,
                    whole = byte.MaxValue * (long)(right - left) * (bottom - top);
                for (var row = top; row < bottom; row++)
                {
                    foreach (var (r, g, b, a) in source.Row(row)[left..right])
                    {
                        red = red + (r * a);
                        green = green + (g * a);
                        blue = blue + (b * a);
                    }
                }

                result.Row(y)[x] = new Rgba((byte)(red / whole), (byte)(green / whole), (byte)(blue / whole));
            }
        }

        return result;
    }

    private static (int From, int To) Covered(int index, int count, int sourceCount)
    {
        var from = index * sourceCount / count;
        return (from, Math.Max((index + 1) * sourceCount / count, from + 1));
    }
}
