using Mn102.Hardware.Input;

namespace Mn102.Toolchain.Patterns;

/// <summary>Puts glyphs in the middle of the chip's cell, on a common baseline.</summary>
/// <param name="ScaleX">How many dots wide each of the font's becomes.</param>
/// <param name="ScaleY">How many high.</param>
/// <param name="Crop">Whether dots outside the cell are dropped, or are an error.</param>
internal sealed record FontFitter(int ScaleX = 1, int ScaleY = 1, bool Crop = false)
{
    private const int Width = PatternFormat.Width;

    private static int Height => PatternFormat.Text.Height;

    /// <summary>The glyphs with those numbers, at consecutive codes. One that the font lacks is blank.</summary>
    public PatternSet Fit(BitmapFont font, IReadOnlyList<int> numbers, int firstCode)
    {
        PatternSet.CheckCodes(font.File, PatternFormat.Text, firstCode, numbers.Count);
        var glyphs = numbers.Select(number => font.Glyphs.GetValueOrDefault(number) ?? new Glyph("", 0, [])).ToList();
        if (!numbers.Any(font.Glyphs.ContainsKey))
            throw new InputException(font.File, "has none of the characters asked for");

        List<int> inkRows = [.. glyphs.SelectMany(glyph => glyph.Dots).Select(dot => dot.Y)];
        var down = Offset(Height, font.Top, font.Height, ScaleY, inkRows);
        var patterns = glyphs.ConvertAll(glyph => Draw(font.File, glyph, down));
        return new PatternSet(font.File, PatternFormat.Text, firstCode, patterns);
    }

    /// <summary>Centres the room that the font claims, and then moves just enough to bring the ink inside.</summary>
    private static int Offset(int room, int start, int size, int scale, List<int> ink)
    {
        var centered = ((room - (size * scale)) / 2) - (start * scale);
        if (ink.Count == 0)
            return centered;
        var least = -ink.Min() * scale;
        var most = room - ((ink.Max() + 1) * scale);
        return least <= most ? Math.Clamp(centered, least, most) : Math.Clamp(centered, most, least);
    }

    private byte[] Draw(string file, Glyph glyph, int down)
    {
        var dots = PatternFormat.Text.Blank();
        var right = Offset(Width, 0, glyph.Advance, ScaleX, [.. glyph.Dots.Select(dot => dot.X)]);
        foreach (var dot in glyph.Dots)
        {
            for (var i = 0; i < ScaleX * ScaleY; i++)
            {
                var x = right + (dot.X * ScaleX) + (i % ScaleX);
                var y = down + (dot.Y * ScaleY) + (i / ScaleX);
                if (x is >= 0 and < Width && y >= 0 && y < Height)
                    dots[(y * Width) + x] = 1;
                else if (!Crop)
                    throw new InputException(file, $"{glyph.Name} does not fit {Width}x{Height} dots; {Remedy}");
            }
        }

        return dots;
    }

    private string Remedy =>
        $"{(ScaleX * ScaleY > 1 ? "lower --scale, " : "")}leave it out with --chars, or cut it with --crop";
}
