using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>The manual's graphics example (p.162). Every position is from the fact sheet's table for it.</summary>
public class ExampleE1Tests
{
    private static readonly (int Tile, int Palette, int Left, int Right, int Top, int Bottom)[] Table =
    [
        (0x000, 1, 34, 65, 3, 50),
        (0x055, 2, 66, 97, 3, 50),
        (0x100, 1, 130, 161, 3, 50),
        (0x010, 1, 4, 19, 64, 71),
        (0x011, 1, 20, 35, 64, 71),
        (0x012, 1, 36, 51, 64, 71),
        (0x013, 1, 52, 115, 64, 71),
        (0x014, 2, 116, 131, 64, 71),
        (0x016, 2, 180, 195, 64, 71),
        (0x181, 1, 16, 79, 88, 103),
        (0x182, 2, 80, 143, 88, 103),
    ];

    private readonly Bench _bench = Start("", "0008 C00C E003")
        .WithGraphics(
            "7F08=0302 7F16=0822 7F18=1803",
            "4000 4255 0000 4100 C004 C040",
            "4010 4011 4012 4C13 4214 0800 4216 D810 C858",
            "4181 4382 C00C E003"
        );

    [Fact]
    public void Every_pixel_of_both_fields_is_where_the_example_puts_it()
    {
        // Each tile is filled with an entry of its own.
        foreach (var (index, cell) in Table.Index())
            _bench.Tile(cell.Tile, (_, _) => index + 1, planes: 4);
        var plane = _bench.Plane();

        for (var y = 0; y < plane.Height; y++)
        {
            var expected = new (int Entry, int Palette)[plane.Width];
            foreach (
                var (index, cell) in Table.Index().Where(item => y / 2 >= item.Item.Top && y / 2 <= item.Item.Bottom)
            )
            {
                expected.AsSpan(cell.Left..(cell.Right + 1)).Fill((index + 1, cell.Palette));
            }
            Assert.Equal(
                expected,
                Enumerable.Range(0, plane.Width).Select(x => (plane[x, y].R / 17, plane[x, y].B / 17))
            );
        }
    }

    [Fact]
    public void The_example_is_warned_of_for_its_position_of_4_and_for_nothing_else()
    {
        _bench.Plane();

        Assert.Equal(["osd-position"], _bench.Warnings);
        Assert.Superset(
            new HashSet<string> { "GTC", "GROMEND", "osd-tile-colors", "osd-tile-flag" },
            _bench.Machine.Inferred.ToHashSet()
        );
    }
}
