using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>
/// The manual's graphics example (p.162). Its code words are kept in hex, so that they check the register map. The
/// expected positions are worked out from those words by the manual's rules.
/// </summary>
public class GraphicsExampleTests
{
    public static readonly string[] Rows =
    [
        "4000 4255 0000 4100 C004 C040",
        "4010 4011 4012 4C13 4214 0800 4216 D810 C858",
        "4181 4382 C00C E003",
    ];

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

    private readonly Bench _bench = Start("", "CC(8)" + End)
        .WithGraphics("OSD2(GCOL=3 GOUT) GIHP(HSZ=1 HP=34) GIVP(VSZ=3 VP=3)", Rows);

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
            var v = y / 2;
            foreach (var (index, cell) in Table.Index())
            {
                if (v >= cell.Top && v <= cell.Bottom)
                    expected.AsSpan(cell.Left..(cell.Right + 1)).Fill((index + 1, cell.Palette));
            }

            var drawn = plane.Row(y).ToArray().Select(pixel => (pixel.R / ColorStep, pixel.B / ColorStep));
            Assert.Equal(expected, drawn);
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
