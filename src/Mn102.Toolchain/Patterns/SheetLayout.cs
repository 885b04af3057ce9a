using Mn102.Hardware.Input;
using Mn102.Images.Pictures;

namespace Mn102.Toolchain.Patterns;

/// <summary>Where the patterns lie in a picture: in cells without gaps, left to right and then downwards.</summary>
/// <param name="Width">Of one pattern in the picture.</param>
/// <param name="Height">Likewise.</param>
/// <param name="Across">
/// Patterns in a side of a cell: 2 for the large cursor, whose four tiles are in the order of STC0-3.
/// </param>
internal sealed record SheetLayout(int Width, int Height, int Across = 1)
{
    public static SheetLayout Of(PatternFormat format) => new(PatternFormat.Width, format.Height);

    /// <summary>The cursor shows 16 lines of a tile, even of one that has 18.</summary>
    public static SheetLayout Cursor(int side) =>
        new(PatternFormat.Width, PatternFormat.Width, side / PatternFormat.Width);

    private int PerCell => Across * Across;

    private int CellWidth => Width * Across;

    private int CellHeight => Height * Across;

    /// <summary>The top left corner of each pattern.</summary>
    public IEnumerable<(int X, int Y)> CornersIn(Picture picture)
    {
        var columns = picture.Width / CellWidth;
        var count = picture.Width / Width * (picture.Height / Height);
        for (var i = 0; i < count; i++)
        {
            var (cell, part) = Math.DivRem(i, PerCell);
            var (row, column) = Math.DivRem(cell, columns);
            var (rowInCell, columnInCell) = Math.DivRem(part, Across);
            yield return ((column * CellWidth) + (columnInCell * Width), (row * CellHeight) + (rowInCell * Height));
        }
    }

    /// <summary>The corners of the first so many patterns, or of all, in a picture from the user.</summary>
    public List<(int X, int Y)> Cut(string file, Picture picture, int? count)
    {
        if (picture.Width % CellWidth != 0 || picture.Height % CellHeight != 0)
        {
            throw new InputException(
                file,
                $"{picture.Width}x{picture.Height} pixels is not a whole number of {CellWidth}x{CellHeight} cells"
            );
        }

        var corners = CornersIn(picture).Take(count ?? int.MaxValue).ToList();
        return corners.Count < count
            ? throw new InputException(file, $"holds {corners.Count} patterns, not {count}")
            : corners;
    }

    public Picture Draw(PatternSet set, int columns)
    {
        var cells = (set.Patterns.Count + PerCell - 1) / PerCell;
        columns = Math.Min(columns, cells);
        var rows = (cells + columns - 1) / columns;
        var picture = new Picture(columns * CellWidth, rows * CellHeight);
        Rgba[] colors = set.Palette is { } palette
            ? [.. Enumerable.Range(0, set.Format.Colors).Select(palette.ColorOf)]
            : [new Rgba(0, 0, 0), new Rgba(255, 255, 255)];
        for (var y = 0; y < picture.Height; y++)
            picture.Row(y).Fill(colors[0]);
        foreach (var (dots, (left, top)) in set.Patterns.Zip(CornersIn(picture)))
        {
            for (var i = 0; i < Width * Height; i++)
                picture.Row(top + (i / Width))[left + (i % Width)] = colors[dots[i]];
        }

        return picture;
    }
}
