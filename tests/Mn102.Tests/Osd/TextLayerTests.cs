using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Images.Pictures;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>
/// Unless a test says otherwise the first row is at HP 64 (so x = 65) and VP 32, one scan line to a dot.
/// </summary>
public class TextLayerTests
{
    [Theory]
    [InlineData(0, 0, 80, 40)]
    [InlineData(1, 1, 96, 49)]
    [InlineData(2, 2, 112, 67)]
    [InlineData(3, 3, 128, 85)]
    public void A_cell_has_the_size_that_hsz_and_vsz_give(int hsz, int vsz, int right, int bottom)
    {
        var plane = Start($"CIHP(HSZ={hsz} HP=64) CIVP(VSZ={vsz} VP=32)", "CC(8)" + End).Plane();

        Assert.Equal((65, right, 32, bottom), plane.Extent());
    }

    [Theory]
    [InlineData("", "1212")] // field 1 has the even pattern lines, on the even lines of the frame
    [InlineData("OSD3(BFLD)", "1111")]
    [InlineData("OSD3(EONL BFLD)", "2222")]
    [InlineData("EVOD(EOSEL) OSD3(CANH)", ".1212")] // the row moves down by one line of the frame
    public void At_the_smallest_height_the_two_fields_share_the_pattern_lines(string setup, string column)
    {
        var bench = Start("CIVP(VP=32) " + setup, "CC(9)" + End);
        bench.Run("2fields");
        var plane = bench.Plane();

        Assert.Equal(
            "." + column,
            string.Concat(Enumerable.Range(63, column.Length + 1).Select(y => plane.Ink(70, y)))
        );
    }

    [Fact]
    public void Field_detection_alternates_and_hcount_follows_the_beam()
    {
        var bench = Start("", "CC(8)" + End);

        bench.RunToTick(LineStart(10, frame: 1));
        Assert.Equal(1, bench.Read("EVOD.EOMON"));
        Assert.Equal(10, bench.Read("HCOUNT"));

        bench.RunToTick(LineStart(262 + 20, frame: 1));
        Assert.Equal(0, bench.Read("EVOD.EOMON"));
        Assert.Equal(20, bench.Read("HCOUNT"));
    }

    [Theory]
    [InlineData(0, 706, 16)]
    [InlineData(2, 1412, 8)]
    [InlineData(4, 2825, 4)]
    [InlineData(7, 706, 16)]
    public void The_dot_clock_scales_the_picture_but_not_the_plane(int vclk, int planeWidth, int screenWidth)
    {
        var bench = Start($"OSD2(VCLK={vclk} COUT) CIHP(HP=255)", "CC(8)" + End);
        var plane = bench.Plane();
        var screen = bench.Machine.Screenshot();

        Assert.Equal(planeWidth, plane.Width);
        Assert.Equal((256, 271, 32, 49), plane.Extent());
        var covered = Enumerable.Range(0, 640).Where(x => screen[x, 64 - Top] == new Rgba(34, 17, 0));
        Assert.Equal(Enumerable.Range((16 * screenWidth) - Left, screenWidth), covered);
    }

    [Fact]
    public void Blank_cells_draw_nothing_and_col_takes_no_cell() =>
        Assert.Equal(
            "2..77.",
            Start("", "CC(8) CCB(COUNT=1) COL(BCOL=7 CCOL=1) CC(8) CCB(CCBF)" + End).Plane().Cells(6)
        );

    [Fact]
    public void A_row_ends_the_one_above_it_and_starts_with_the_default_colors()
    {
        var plane = Start("", "COL(BCOL=7 CCOL=1) CC(8) CC(8) CHP(HP=64) CVP(VSZ=1 VP=40)", "CC(8)" + End).Plane();

        Assert.Equal("77", plane.Inks(80, 2 * 39, 2));
        Assert.Equal("2.", plane.Inks(80, 2 * 40, 2));
        Assert.Equal((65, 96, 32, 57), plane.Extent());
    }

    [Theory]
    [InlineData("CC(8) CHP(HP=64) CVP(LAST VSZ=1 VP=96)")]
    [InlineData("CC(8) CHP(HP=64) CVP(VSZ=1 VP=32)")] // a position that the beam has passed
    public void The_layer_ends_early(string row) =>
        Assert.Equal((65, 80, 32, 49), Start("", row, "CC(8)" + End).Plane().Extent());

    [Fact]
    public void The_layer_ends_after_64_rows()
    {
        // The graphics layer moves into the unused end of the first text row, out of the way of the others.
        const int GraphicsVram = 0x9FCE;
        var rows = Enumerable.Range(1, 65).Select(row => $"CC(8) CHP(HP=64) CVP(VSZ=1 VP={3 + (3 * row)})");
        var bench = Start("RAMEND(GRAMEND=0xFC CRAMEND=0xFF) CIVP(VSZ=1 VP=3)", [.. rows]);
        bench.WriteRows(GraphicsVram, stride: 0, "GTC()" + GraphicsEnd);

        Assert.Equal(3 + (3 * 63) + 17, bench.Plane().Extent().Bottom);
    }

    [Fact]
    public void A_row_without_position_words_shows_40_cells_and_ends_the_layer()
    {
        var bench = Start("CIHP(HP=12)", Repeated("CC(8)", 40), "CC(8)" + End);

        Assert.Equal((13, 12 + 640, 32, 49), bench.Plane().Extent());
        Assert.Equal(["osd-unterminated-row"], bench.Warnings);
    }

    [Theory]
    [InlineData("COUT", "..3.")]
    [InlineData("TRPT COUT", "0.3.")]
    [InlineData("TRPTF COUT", ".F3.")]
    [InlineData("TRPTF TRPT COUT", "0F3.")]
    [InlineData("COLB COUT", "cc3c")]
    [InlineData("PRYM COLB COUT", "c.3c")]
    [InlineData("COLB", "cccc")]
    public void Colors_0_and_f_are_keyed_out_unless_osd2_says_otherwise(string osd2, string cells)
    {
        const string Row = "COL(CCOL=1) CC(8) COL(BCOL=15 CCOL=1) CC(8) COL(BCOL=3 CCOL=1) CC(8)";

        Assert.Equal(cells, Start($"OSD2({osd2})", Row + End).Plane().Cells(4));
    }

    [Theory]
    [InlineData("", "CPT2=0C84", 68, 136, 204)] // red is the low nibble
    [InlineData("OSD1(OSD RGBC)", "CPT2(B=14 G=9 R=1)", 255, 255, 0)] // digital pins follow bit 0
    [InlineData("P3MD=60", "CPT2(B=12 G=8 R=4)", 68, 136, 0)] // B is not routed
    [InlineData("P5MD=10", "CPT2(B=12 G=8 R=4)", 191, 191, 191)] // YS is not routed, so the grey bar stays
    [InlineData("OSD1(OSD YSPOL)", "CPT2(B=12 G=8 R=4)", 191, 191, 191)]
    [InlineData("OSD1(YSPOL)", "CPT2(B=12 G=8 R=4)", 0, 0, 0)] // an inverted YS is high with the display off
    [InlineData("OSD1(OSD YSPLT) OSD2(TRPTF TRPT COUT)", "CPT2(YM=8 B=12 G=8 R=4)", 68, 136, 204)] // YS from YM
    [InlineData("OSD1(OSD YSPLT) OSD2(TRPTF TRPT COUT)", "CPT2(YM=6 B=12 G=8 R=4)", 152, 152, 152)]
    public void The_screen_shows_what_the_pins_carry(string setup, string color, int red, int green, int blue)
    {
        var bench = Start($"{color} {setup}", "CC(8)" + End);
        bench.Plane();

        Assert.Equal(new Rgba((byte)red, (byte)green, (byte)blue), bench.Machine.Screenshot()[70 - Left, 70 - Top]);
    }

    [Fact]
    public void Translucent_color_f_dims_the_programme_by_half()
    {
        var bench = Start("OSD2(PRYM COUT) CPTF(YM=15 B=15 G=15 R=15)", "COL(BCOL=15 CCOL=1) CC(8)" + End);

        Assert.Equal(default, bench.Plane()[70, 70]);
        Assert.Equal(new Rgba(95, 95, 95), bench.Machine.Screenshot()[70 - Left, 70 - Top]);
    }

    [Fact]
    public void Box_shadow_3_is_dark_at_the_top_left_and_each_col_word_starts_a_box()
    {
        var plane = Start("", "COL(BSHAD=3 BCOL=2 CCOL=1) CC(8) COL(BSHAD=3 BCOL=2 CCOL=1) CC(8)" + End).Plane();

        Assert.Equal(".b2", plane.Inks(64, 70, 3));
        Assert.Equal("2wb2", plane.Inks(79, 70, 4));
        Assert.Equal("2w.", plane.Inks(95, 70, 3));
        Assert.Equal('b', plane.Ink(70, 2 * 32));
        Assert.Equal('w', plane.Ink(70, 2 * 49));
    }

    [Fact]
    public void Caption_mode_has_26_lines_italics_and_underline_and_carries_its_color_to_the_next_row()
    {
        const string FirstRow = "COLCAP(CUNDL ITALIC BCOL=5 CCOL=3) CC(1) CHP(HP=64) CVP(VSZ=1 VP=64)";
        var plane = Start("OSD3(CAPM)", FirstRow, "CC(8)" + End).Plane();

        Assert.Equal((65, 80, 32, 64 + 25), plane.Extent());
        Assert.Equal("555555355", plane.Inks(65, 2 * (32 + 4 + 6), 9)); // column 4 moves right by (17 - 6) / 4
        Assert.Equal("5335", string.Concat(Enumerable.Range(22, 4).Select(line => plane.Ink(65, 2 * (64 + line)))));
    }

    [Theory]
    [InlineData("BLINK CAPM", 90, "33")]
    [InlineData("BLINK CAPM", 100, "53")]
    [InlineData("BLINK UNDF CAPM", 100, "55")]
    [InlineData("BLINK UNDF CAPM", 132, "33")]
    [InlineData("CAPM", 100, "33")]
    public void Blinking_hides_the_glyph_for_32_fields_of_128(string osd3, int fields, string glyphAndUnderline)
    {
        var bench = Start($"OSD3({osd3})", "COLCAP(CUNDL BLINK BCOL=5 CCOL=3) CC(1)" + End);
        bench.Run($"{fields - 3}fields");
        var plane = bench.Plane();

        Assert.Equal(glyphAndUnderline, $"{plane.Ink(69, 2 * (32 + 10))}{plane.Ink(69, 2 * (32 + 23))}");
    }

    [Fact]
    public void A_palette_write_shows_from_the_next_line_and_a_vram_write_from_the_next_field()
    {
        var bench = Start("", "CC(8)" + End);
        bench.RunToTick(LineStart(40) + 4000);
        bench.Apply("CPT2(G=1 R=7)").WriteTextRows("COL(BCOL=9 CCOL=1) CC(8)" + End);
        bench.RunToTick(LineStart(1, frame: 1));
        var plane = bench.Machine.OsdPlane();

        Assert.Equal('2', plane.Ink(70, 2 * 40));
        Assert.Equal('7', plane.Ink(70, 2 * 41));
        Assert.Equal('9', plane.Ink(70, (2 * 40) + 1));
    }

    [Fact]
    public void The_display_goes_on_and_off_at_the_next_vsync()
    {
        var bench = Start("OSD1=0000", "CC(8)" + End);
        bench.RunToTick(LineStart(5));
        bench.Apply("OSD1(OSD)").RunToTick(LineStart(262 + 5));
        bench.Apply("OSD1=0000").RunToTick(LineStart(1, frame: 1));
        var plane = bench.Machine.OsdPlane();

        Assert.Equal('.', plane.Ink(70, 70));
        Assert.Equal('2', plane.Ink(70, 71));
        Assert.Equal('.', bench.Plane().Ink(70, 71));
    }

    [Theory]
    [InlineData(1, 0, 0, "OSDC", 1, 12 + 12)] // the first row is fetched on scan line 1
    [InlineData(0, 1, 0, "OSDC", 32, 12 + 12)] // the second is fetched as the first starts
    [InlineData(0, 0, 1, "OSDG", 1, 17 + 12 + 12)] // graphics are fetched after text
    public void Int_requests_the_interrupt_when_its_row_has_been_fetched(
        int inFirstRow,
        int inSecondRow,
        int inGraphics,
        string group,
        int v,
        int cycles
    )
    {
        var bench = Start(
            "",
            $"CC(8) CHP(HP=64) CVP(VSZ=1 INT={inFirstRow} VP=64)",
            $"CC(8) CHP(HP=12) CVP(LAST INT={inSecondRow} VP=3)"
        );
        bench.WriteGraphicsRows($"GTC() GHP(HP=12) GVP(LAST INT={inGraphics} VP=3)");
        bench.RunToTick(LineStart(v));

        bench.Run($"{cycles - 1}cycles");
        bench.AssertRequest(group, isRequested: false);
        bench.Run("1cycle");
        bench.AssertRequest(group, isRequested: true);
    }

    [Fact]
    public void Gated_registers_read_0_drop_writes_and_keep_their_contents_while_the_display_runs()
    {
        var bench = Start("PCNT2=0000 CIHP(HP=256)", "CC(8)" + End);

        Assert.Equal(0, bench.Read("CIHP"));
        Assert.Equal(65, bench.Plane().Extent().Left);
        Assert.Equal(64, bench.Apply("PCNT2(OSDREGE)").Read("CIHP"));
        Assert.Equal(["block-off"], bench.Warnings);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("CIHP=01", "osd-byte-write")]
    [InlineData("PCNT0=0000", "osd-power-down")]
    [InlineData("CPUM(NWDEN OSC1 OSC0)", "osd-in-slow")]
    [InlineData("P5MD=02", "pin-not-routed")] // VSYNC
    [InlineData("P5MD=10", "pin-not-routed")] // YS
    [InlineData("OSD1(OSD OSCSEL=1)", "pin-not-routed")] // OSDXI
    [InlineData("OSD1(OSD OSCSEL=1) P4MD=A1", null)]
    [InlineData("CIHP(HP=680)", null)]
    [InlineData("CIHP(HP=681)", "osd-position")]
    [InlineData("CIVP(VSZ=1 VP=2)", "osd-position")]
    [InlineData("CIVP=0000", "osd-position")]
    [InlineData("CIVP(VP=1023)", "osd-position")]
    [InlineData("CIVP(VP=300)", null)] // below the screen, but legal
    [InlineData("CROMEND=0000", "unmapped-access")]
    [InlineData("OSD2=0000 OSD1(OSD HPOL)", "osd-no-sync")]
    public void Misuse_is_warned_of(string setup, string? warning)
    {
        var bench = Start(setup, "CC(8)" + End);
        bench.Plane();

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Fact]
    public void A_row_that_is_not_below_the_one_before_is_warned_of()
    {
        var bench = Start("", "CC(8) CHP(HP=12) CVP(VP=16)", "CC(0) CHP(HP=11) CVP(LAST VP=3)");
        bench.Plane();

        Assert.Equal(["osd-position"], bench.Warnings);
    }

    [Fact]
    public void The_orderly_power_down_and_a_color_read_get_the_warnings_they_should()
    {
        var bench = Start("", "CC(8)" + End);
        bench.Plane();
        bench.Apply("OSD1=0000").Run("1field");

        Assert.Equal(0, bench.Read("CPT1"));
        Assert.Equal(["write-only-read"], bench.Apply("PCNT0=0000").Warnings);
    }

    [Fact]
    public void Without_sync_there_is_no_picture_and_a_warning_says_why()
    {
        var bench = StartWith(new MachineOptions { Board = BoardDefinition.None }, "", "CC(8)" + End);

        Assert.Equal('.', bench.Plane().Ink(70, 70));
        Assert.Equal(["osd-no-sync"], bench.Warnings);
    }
}
