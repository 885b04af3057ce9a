using Mn102.Hardware.Input;
using Mn102.Images.Pictures;

namespace Mn102.Toolchain.Patterns;

/// <summary>
/// Turns a picture into tiles and their palette. It never swaps one colour for another to make them fit.
/// </summary>
internal sealed class TileSheet(string file, Picture picture, SheetLayout layout, int? count)
{
    private readonly List<(int X, int Y)> _corners = layout.Cut(file, picture, count);

    public PatternSet Read(PatternFormat format, int firstCode, Palette? palette)
    {
        PatternSet.CheckCodes(file, format, firstCode, _corners.Count);
        palette ??= FindPalette(format.Colors);
        var tiles = _corners.ConvertAll(corner =>
        {
            var dots = format.Blank();
            foreach (var (dot, (x, y)) in PixelsAt(corner).Index())
                dots[dot] = IndexAt(x, y, palette);
            return dots;
        });
        var hasOpaqueColor0 = _corners
            .SelectMany(PixelsAt)
            .Any(at => !Palette.IsTransparent(picture[at.X, at.Y]) && IndexAt(at.X, at.Y, palette) == 0);
        return new PatternSet(file, format, firstCode, tiles, palette) { HasOpaqueColor0 = hasOpaqueColor0 };
    }

    private IEnumerable<(int X, int Y)> PixelsAt((int X, int Y) corner) =>
        Enumerable
            .Range(0, layout.Width * layout.Height)
            .Select(i => (corner.X + (i % layout.Width), corner.Y + (i / layout.Width)));

    private Palette FindPalette(int colors)
    {
        var pixels = _corners.SelectMany(PixelsAt).Select(at => picture[at.X, at.Y]).ToList();
        var words = pixels.Where(pixel => !Palette.IsTransparent(pixel)).Select(Palette.WordOf).Distinct().ToList();
        var hasTransparency = pixels.Exists(Palette.IsTransparent);
        if (words.Count + (hasTransparency ? 1 : 0) > colors)
        {
            throw new InputException(
                file,
                $"has {words.Count} colours at 4 bits a channel{(hasTransparency ? " and transparency" : "")}, "
                    + $"but a tile has only {colors}; reduce them{(colors < 16 ? " or raise --colors" : "")}"
            );
        }

        // Entry 0 is transparent after reset, so it gets a colour only if there is no other room.
        if (words.Count < colors)
            words.Insert(0, 0);
        return new Palette([.. words, .. new int[colors - words.Count]]);
    }

    private byte IndexAt(int x, int y, Palette palette)
    {
        var pixel = picture[x, y];
        var index = Palette.IsTransparent(pixel) ? 0 : palette.IndexOf(Palette.WordOf(pixel));
        if (index >= 0)
            return (byte)index;
        throw new InputException(
            file,
            $"the pixel at x={x}, y={y} is #{pixel.R:X2}{pixel.G:X2}{pixel.B:X2} "
                + $"(colour word 0x{Palette.WordOf(pixel):X4}), "
                + $"which is not among the palette's {palette.Words.Count} colours"
        );
    }
}
