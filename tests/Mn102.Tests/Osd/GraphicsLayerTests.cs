using Mn102.Images.Pictures;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>
/// Tiles, the cursor and the order of the layers. The first rows are at HP 64 and VP 32, one scan line to a dot.
/// </summary>
public class GraphicsLayerTests
{
    [Fact]
    public void The_last_four_words_of_rom_are_the_planes_of_the_bottom_line_of_tile_0()
    {
        var plane = Graphics("OSD2(TRPT GCOL=3 GOUT)", "GTC(TILE 0)" + GraphicsEnd)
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
        var setup = $"OSD2(GTHT={(height == 18 ? 1 : 0)} TRPTF TRPT GCOL={planes - 1} GOUT)";
        var plane = Graphics(setup, "GTC(TILE 0x1FF)" + GraphicsEnd).Tile(0x1FF, EntryAt, planes, height).Plane();

        Assert.Equal((64, 79, 32, 31 + height), plane.Extent());
        for (var y = 0; y < height; y++)
            Assert.Equal(Enumerable.Range(0, 16).Select(x => EntryAt(x, y)), Entries(plane, 64, 32 + y, 16));
    }

    [Fact]
    public void An_extended_row_holds_28_tiles_in_64_bytes()
    {
        var bench = Graphics(
            "OSD2(GEXTE TRPT GOUT)",
            Repeated("GTC(TILE 0)", 28) + " GHP(HP=64) GVP(VSZ=1 VP=64)",
            "GTC(TILE GPRT 0)" + GraphicsEnd
        );
        var plane = bench.Plane();

        Assert.Equal((64, 63 + (28 * 16), 32, 79), plane.Extent());
        Assert.Equal('G', plane.Ink(70, 2 * 70));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("OSD2(TRPT SOUT) SHP(HP=100) SVP(VSZ=1 VP=40)", 100, 115, 40, 55)]
    [InlineData("OSD2(GTHT TRPT SOUT) SHP(HP=100) SVP(VSZ=1 VP=40)", 100, 115, 40, 55)] // 18-line tiles are cut to 16
    [InlineData("OSD2(SPEXT TRPT SOUT) SHP(HP=100) SVP(VP=40)", 100, 131, 40, 55)]
    [InlineData("OSD2(SPEXT TRPT SOUT) SHP(HSZ=2 HP=100) SVP(VSZ=3 VP=40)", 100, 195, 40, 135)]
    public void The_cursor_has_two_sizes_and_is_scaled_like_a_row(
        string setup,
        int left,
        int right,
        int top,
        int bottom
    ) => Assert.Equal((left, right, top, bottom), Graphics(setup, "GTC()" + GraphicsEnd).Plane().Extent());

    [Fact]
    public void Each_quarter_of_the_large_cursor_has_its_own_tile_and_palette()
    {
        const string Cursor = "OSD2(SPEXT GCOL=3 SOUT) SHP(HP=100) SVP(VSZ=1 VP=40)";
        const string Quarters = "STC0(STC0=1) STC1(SPRT1 STC1=2) STC2(SPRT2 STC2=3) STC3(STC3=4)";
        var bench = Graphics($"{Cursor} {Quarters}", "GTC()" + GraphicsEnd);
        for (var tile = 1; tile <= 4; tile++)
            bench.Tile(tile, (_, _) => tile, planes: 4);
        var plane = bench.Plane();

        Assert.Equal("gG", plane.Inks(115, 2 * 55, 2));
        Assert.Equal("Gg", plane.Inks(115, 2 * 56, 2));
        Assert.Equal([1, 2, 3, 4], [.. Entries(plane, 115, 55, 2), .. Entries(plane, 115, 56, 2)]);
    }

    [Theory]
    [InlineData("OSD2(COLB GOUT COUT)", "23gc")]
    [InlineData("OSD2(COLB CGPR GOUT COUT)", "g3gc")]
    [InlineData("OSD2(COLB CGPR SOUT GOUT COUT) STC0(SPRT0 STC0=1) SHP(HP=64) SVP(VSZ=1 VP=32)", "G3gc")]
    [InlineData("OSD2(COLB SOUT GOUT COUT) STC0(SPRT0) SHP(HP=64) SVP(VSZ=1 VP=32)", "23gc")] // a keyed cursor
    [InlineData("OSD2(COLB GOUT)", "gcgc")]
    public void Layers_lie_in_their_order_and_keyed_dots_show_the_next(string setup, string cells)
    {
        // Text on a tile, text on a keyed tile, keyed text on a tile, and both keyed.
        const string Text = "CC(8) COL(BCOL=3 CCOL=1) CC(8) COL(CCOL=1) CC(8) CC(8)";
        const string Tiles = "GTC(TILE 1) GTC(TILE 0) GTC(TILE 1) GTC(TILE 0)";
        var bench = Start("", Text + End).WithGraphics(setup, Tiles + GraphicsEnd);

        Assert.Equal(cells, bench.Tile(1, (_, _) => 1).Plane().Cells(4));
    }

    /// <summary>
    /// The manual's table 7-9, for a graphics palette. The numbers are what entries 0 and F leave of the programme's
    /// grey bar, which is 191. They are null where the entry covers it.
    /// </summary>
    [Theory]
    [InlineData("", "..", 191, 191)]
    [InlineData("TRPTF", ".g", 191, null)]
    [InlineData("TRPT", "g.", null, 191)]
    [InlineData("TRPTF TRPT", "gg", null, null)]
    [InlineData("PRYM", "..", 191, 95)]
    [InlineData("PRYM TRPTF", ".g", 191, null)]
    [InlineData("PRYM TRPT", "g.", null, 95)]
    [InlineData("PRYM TRPTF TRPT", "gg", null, null)]
    public void Entries_0_and_f_follow_the_transparency_table(string osd2, string inks, int? first, int? last)
    {
        var setup = $"OSD2({osd2} GCOL=3 GOUT) GPT10(YM=15 B=1) GPT1F(YM=15 B=1 R=15)";
        var bench = Graphics(setup, "GTC(TILE 0) GTC(TILE 1)" + GraphicsEnd).Tile(1, (_, _) => 15, planes: 4);

        Assert.Equal(inks, bench.Plane().Cells(2));
        var screen = bench.Machine.Screenshot();
        Assert.Equal(first ?? 0, screen[70 - Left, 70 - Top].G);
        Assert.Equal(last ?? 0, screen[86 - Left, 70 - Top].G);
    }

    [Fact]
    public void A_tile_changed_by_a_debugger_is_drawn_anew()
    {
        var bench = Graphics("", "GTC(TILE 0)" + GraphicsEnd);

        Assert.Equal(".", bench.Plane().Cells(1));
        Assert.Equal("g", bench.Tile(0, (_, _) => 1).Plane().Cells(1));
    }

    private static Bench Graphics(string setup, params string[] rows) =>
        Start("", "COL(CCOL=1) CC(8)" + End).WithGraphics(setup, rows);

    private static IEnumerable<int> Entries(Picture plane, int x, int v, int count) =>
        Enumerable.Range(x, count).Select(column => plane[column, 2 * v].R / ColorStep);
}
