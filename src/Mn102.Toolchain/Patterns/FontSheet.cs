using Mn102.Hardware.Input;
using Mn102.Images.Pictures;

namespace Mn102.Toolchain.Patterns;

/// <summary>Reads a picture as a font whose glyphs are numbered from 0.</summary>
internal static class FontSheet
{
    private const int MaxCells = 1 << 16;

    public static BitmapFont Read(string file, Picture picture, SheetLayout layout, bool invert)
    {
        var corners = layout.Cut(file, picture, count: null);
        if (corners.Count > MaxCells)
            throw new InputException(file, $"has {corners.Count} cells, over the limit of {MaxCells}");

        // On a transparent ground anything is ink. Otherwise ink is light, as on the screen.
        var hasTransparency = Enumerable
            .Range(0, picture.Height)
            .Any(y => picture.Row(y).ToArray().Any(Palette.IsTransparent));
        bool IsInk(Rgba pixel) => invert != (hasTransparency ? !Palette.IsTransparent(pixel) : IsLight(pixel));

        Dictionary<int, Glyph> glyphs = [];
        foreach (var (number, (left, top)) in corners.Index())
        {
            var dots =
                from y in Enumerable.Range(0, layout.Height)
                from x in Enumerable.Range(0, layout.Width)
                where IsInk(picture[left + x, top + y])
                select (x, y);
            glyphs[number] = new Glyph($"the cell at x={left}, y={top}", layout.Width, [.. dots]);
        }

        return new BitmapFont(file, Top: 0, layout.Height, glyphs);
    }

    private static bool IsLight(Rgba pixel) => Math.Max(pixel.R, Math.Max(pixel.G, pixel.B)) >= 128;
}
