using Mn102.Images.Pictures;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>
/// Tiles, the cursor and the order of the layers. The first rows are at HP 64 and VP 32, one scan line to a dot.
/// </summary>
public class GraphicsLayerTests
{
    private const string End = " C00C E003";

    [Fact]
    public void Example_e3_gives_the_bottom_line_of_tile_0()
    {
        var plane = Graphics("7F08=0702", "4000" + End)
            .Poke(0xBFFFF - 7, 0x00, 0xAA, 0x00, 0xCC, 0x00, 0xF0, 0x00, 0x00)
            .Plane();

        Assert.Equal([7, 6, 5, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0], Entries(plane, 64, 32 + 15, 16));
        Assert.Equal(".gggggggggggggggg.", plane.Inks(63, 2 * (32 + 15), 18));
    }

    [Theory]
    [InlineData(1, 16)]
    [InlineData(2, 16)]
    [InlineData(3, 16)]
    [InlineData(4, 16)]
    [InlineData(1, 18)]
    [InlineData(2, 18)]
    [InlineData(3, 18)]
    [InlineData(4, 18)]
    public void A_tile_is_drawn_in_every_color_mode_at_both_heights(int planes, int height)
    {
        int EntryAt(int x, int y) => ((3 * x) + (5 * y) + (x / 5)) % (1 << planes);
        var osd2 = 0x0C02 | ((planes - 1) << 8) | (height == 18 ? 0x4000 : 0);
        var plane = Graphics($"7F08={osd2:X4}", "41FF" + End).Tile(0x1FF, EntryAt, planes, height).Plane();

        Assert.Equal((64, 79, 32, 31 + height), plane.Extent());
        for (var y = 0; y < height; y++)
            Assert.Equal(Enumerable.Range(0, 16).Select(x => EntryAt(x, y)), Entries(plane, 64, 32 + y, 16));
    }

    [Fact]
    public void An_extended_row_holds_28_tiles_in_64_bytes()
    {
        var bench = Graphics("7F08=2402", string.Join(' ', Enumerable.Repeat("4000", 28)) + " C040 C840", "4200" + End);
        var plane = bench.Plane();

        Assert.Equal((64, 63 + (28 * 16), 32, 79), plane.Extent());
        Assert.Equal('G', plane.Ink(70, 2 * 70));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("7F08=0404 7F12=0064 7F14=0828", 100, 115, 40, 55)]
    [InlineData("7F08=4404 7F12=0064 7F14=0828", 100, 115, 40, 55)] // 18-line tiles are cut to 16
    [InlineData("7F08=8404 7F12=0064 7F14=0028", 100, 131, 40, 55)]
    [InlineData("7F08=8404 7F12=1064 7F14=1828", 100, 195, 40, 135)]
    public void The_cursor_has_two_sizes_and_is_scaled_like_a_row(
        string setup,
        int left,
        int right,
        int top,
        int bottom
    ) => Assert.Equal((left, right, top, bottom), Graphics(setup, "0000" + End).Plane().Extent());

    [Fact]
    public void Each_quarter_of_the_large_cursor_has_its_own_tile_and_palette()
    {
        var bench = Graphics("7F08=8304 7F12=0064 7F14=0828 7F10=0001 7F2A=0202 7F2C=0203 7F2E=0004", "0000" + End);
        for (var tile = 1; tile <= 4; tile++)
            bench.Tile(tile, (_, _) => tile, planes: 4);
        var plane = bench.Plane();

        Assert.Equal(("gG", "Gg"), (plane.Inks(115, 2 * 55, 2), plane.Inks(115, 2 * 56, 2)));
        Assert.Equal([1, 2, 3, 4], [.. Entries(plane, 115, 55, 2), .. Entries(plane, 115, 56, 2)]);
    }

    [Theory]
    [InlineData("7F08=0083", "23gc")]
    [InlineData("7F08=008B", "g3gc")]
    [InlineData("7F08=008F 7F10=0201 7F12=0040 7F14=0820", "G3gc")]
    [InlineData("7F08=0087 7F10=0200 7F12=0040 7F14=0820", "23gc")] // the cursor's colour 0 is keyed too
    [InlineData("7F08=0082", "gcgc")]
    public void Layers_lie_in_their_order_and_keyed_dots_show_the_next(string setup, string cells)
    {
        // Text on a tile, text on a keyed tile, keyed text on a tile, and both keyed.
        var bench = Start("", "0008 8031 0008 8001 0008 0008" + End).WithGraphics(setup, "4001 4000 4001 4000" + End);

        Assert.Equal(cells, bench.Tile(1, (_, _) => 1).Plane().Cells(4));
    }

    /// <summary>
    /// Table 7-9, for a graphics palette: YS for entries 0 and F, and whether they dim the programme's grey bar.
    /// </summary>
    [Theory]
    [InlineData(0x0000, "..", 191, 191)]
    [InlineData(0x0800, ".g", 191, null)]
    [InlineData(0x0400, "g.", null, 191)]
    [InlineData(0x0C00, "gg", null, null)]
    [InlineData(0x1000, "..", 191, 95)]
    [InlineData(0x1800, ".g", 191, null)]
    [InlineData(0x1400, "g.", null, 95)]
    [InlineData(0x1C00, "gg", null, null)]
    public void Entries_0_and_f_follow_the_transparency_table(int osd2, string inks, int? first, int? last)
    {
        var bench = Graphics($"7F08={osd2 | 0x0302:X4} 7FC0=F100 7FDE=F10F", "4000 4001" + End)
            .Tile(1, (_, _) => 15, planes: 4);

        Assert.Equal(inks, bench.Plane().Cells(2));
        var screen = bench.Machine.Screenshot();
        Assert.Equal((first ?? 0, last ?? 0), (screen[70 - Left, 70 - Top].G, screen[86 - Left, 70 - Top].G));
    }

    [Fact]
    public void A_tile_changed_by_a_debugger_is_drawn_anew()
    {
        var bench = Graphics("", "4000" + End);

        Assert.Equal(".", bench.Plane().Cells(1));
        Assert.Equal("g", bench.Tile(0, (_, _) => 1).Plane().Cells(1));
    }

    private static Bench Graphics(string setup, params string[] rows) =>
        Start("", "8001 0008" + End).WithGraphics(setup, rows);

    private static IEnumerable<int> Entries(Picture plane, int x, int v, int count) =>
        Enumerable.Range(x, count).Select(column => plane[column, 2 * v].R / 17);
}
