namespace Mn102.Images.Pictures;

/// <summary>
/// Compares two pictures. Pixels that are fully transparent in both are equal, whatever colour lies beneath.
/// </summary>
internal static class PictureDifference
{
    private static readonly Rgba Marker = new(255, 0, 64);

    /// <summary>The pixels that differ; null if the sizes do.</summary>
    public static int? Count(Picture expected, Picture actual)
    {
        if ((expected.Width, expected.Height) != (actual.Width, actual.Height))
            return null;
        var count = 0;
        for (var y = 0; y < actual.Height; y++)
        {
            var wanted = expected.Row(y);
            var got = actual.Row(y);
            for (var x = 0; x < got.Length; x++)
                count += Differ(wanted[x], got[x]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>The differences in red, over a pale copy of the expected picture.</summary>
    public static Picture Draw(Picture expected, Picture actual)
    {
        var picture = new Picture(actual.Width, actual.Height);
        for (var y = 0; y < picture.Height; y++)
        {
            for (var x = 0; x < picture.Width; x++)
            {
                var pixel = expected[x, y];
                var pale = (byte)(192 + ((pixel.R + pixel.G + pixel.B) / 12));
                picture.Row(y)[x] = Differ(pixel, actual[x, y]) ? Marker : new Rgba(pale, pale, pale);
            }
        }

        return picture;
    }

    private static bool Differ(Rgba a, Rgba b) => a != b && (a.A | b.A) != 0;
}
