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
    private const string End = " C00C E003";

    [Theory]
    [InlineData(0, 0, 80, 40)]
    [InlineData(1, 1, 96, 49)]
    [InlineData(2, 2, 112, 67)]
    [InlineData(3, 3, 128, 85)]
    public void A_cell_has_the_size_that_hsz_and_vsz_give(int hsz, int vsz, int right, int bottom) =>
        Assert.Equal(
            (65, right, 32, bottom),
            Start($"7F1A={0x40 | (hsz << 11):X4} 7F1C={0x20 | (vsz << 11):X4}", "0008" + End).Plane().Extent()
        );

    [Theory]
    [InlineData("", "1212")] // field 1 has the even pattern lines, on the even lines of the frame
    [InlineData("7F0A=0004", "1111")]
    [InlineData("7F0A=000C", "2222")]
    [InlineData("7F0E=0400 7F0A=0010", ".1212")] // starting on the other field moves the row down by one line of the frame
    public void At_the_smallest_height_the_two_fields_share_the_pattern_lines(string setup, string column)
    {
        var bench = Start("7F1C=0020 " + setup, "0009" + End);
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
        var bench = Start("", "0008" + End);

        bench.RunToTick(LineStart(10, frame: 1));
        Assert.Equal((0x100, 10), (bench.Read16(0x7F0E) & 0x100, bench.Read16(0x7F0C)));
        bench.RunToTick(LineStart(262 + 20, frame: 1));
        Assert.Equal((0x000, 20), (bench.Read16(0x7F0E) & 0x100, bench.Read16(0x7F0C)));
    }

    [Theory]
    [InlineData(0, 706, 16)]
    [InlineData(2, 1412, 8)]
    [InlineData(4, 2825, 4)]
    [InlineData(7, 706, 16)]
    public void The_dot_clock_scales_the_picture_but_not_the_plane(int vclk, int planeWidth, int screenWidth)
    {
        var bench = Start($"7F08={1 | (vclk << 4):X4} 7F1A=00FF", "0008" + End);
        var plane = bench.Plane();
        var screen = bench.Machine.Screenshot();

        Assert.Equal((planeWidth, (256, 271, 32, 49)), (plane.Width, plane.Extent()));
        var covered = Enumerable.Range(0, 640).Where(x => screen[x, 64 - Top] == new Rgba(34, 17, 0));
        Assert.Equal(Enumerable.Range((16 * screenWidth) - Left, screenWidth), covered);
    }

    [Fact]
    public void Blank_cells_draw_nothing_and_col_takes_no_cell() =>
        Assert.Equal("2..77.", Start("", "0008 4001 8071 0008 4010" + End).Plane().Cells(6));

    [Fact]
    public void A_row_ends_the_one_above_it_and_starts_with_the_default_colors()
    {
        var plane = Start("", "8071 0008 0008 C040 C828", "0008" + End).Plane();

        Assert.Equal(("77", "2."), (plane.Inks(80, 2 * 39, 2), plane.Inks(80, 2 * 40, 2)));
        Assert.Equal((65, 96, 32, 57), plane.Extent());
    }

    [Theory]
    [InlineData("0008 C040 E860")] // LAST
    [InlineData("0008 C040 C820")] // a position that the beam has passed
    public void The_layer_ends_early(string row) =>
        Assert.Equal((65, 80, 32, 49), Start("", row, "0008" + End).Plane().Extent());

    [Fact]
    public void The_layer_ends_after_64_rows()
    {
        var bench = Start(
            "7F04=FCFF 7F1C=0803 9FCE=0000 9FCC=C00C 9FCA=E003",
            [.. Enumerable.Range(1, 65).Select(row => $"0008 C040 {0xC803 + (3 * row):X4}")]
        );

        Assert.Equal(3 + (3 * 63) + 17, bench.Plane().Extent().Bottom);
    }

    [Fact]
    public void A_row_without_position_words_shows_40_cells_and_ends_the_layer()
    {
        var bench = Start("7F1A=000C", string.Join(' ', Enumerable.Repeat("0008", 40)), "0008" + End);

        Assert.Equal((13, 12 + 640, 32, 49), bench.Plane().Extent());
        Assert.Equal(["osd-unterminated-row"], bench.Warnings);
    }

    [Theory]
    [InlineData(0x0001, "..3.")]
    [InlineData(0x0401, "0.3.")]
    [InlineData(0x0801, ".F3.")]
    [InlineData(0x0C01, "0F3.")]
    [InlineData(0x0081, "cc3c")]
    [InlineData(0x1081, "c.3c")]
    [InlineData(0x0080, "cccc")]
    public void Colors_0_and_f_are_keyed_out_unless_osd2_says_otherwise(int osd2, string cells) =>
        Assert.Equal(cells, Start($"7F08={osd2:X4}", "8001 0008 80F1 0008 8031 0008" + End).Plane().Cells(4));

    [Theory]
    [InlineData("", "7F84=0C84", 68, 136, 204)] // red is the low nibble
    [InlineData("7F06=0401", "7F84=0E91", 255, 255, 0)] // digital pins follow bit 0
    [InlineData("FFF6=60", "7F84=0C84", 68, 136, 0)] // B is not routed
    [InlineData("FFFA=10", "7F84=0C84", 191, 191, 191)] // without YS the programme's grey bar stays
    [InlineData("7F06=0410", "7F84=0C84", 191, 191, 191)]
    [InlineData("7F06=0010", "7F84=0C84", 0, 0, 0)] // an inverted YS is high while the display is off
    [InlineData("7F06=0408 7F08=0C01", "7F84=8C84", 68, 136, 204)] // YS from the palette
    [InlineData("7F06=0408 7F08=0C01", "7F84=6C84", 152, 152, 152)]
    public void The_screen_shows_what_the_pins_carry(string setup, string color, int red, int green, int blue)
    {
        var bench = Start($"{color} {setup}", "0008" + End);
        bench.Plane();

        Assert.Equal(new Rgba((byte)red, (byte)green, (byte)blue), bench.Machine.Screenshot()[70 - Left, 70 - Top]);
    }

    [Fact]
    public void Translucent_color_f_dims_the_programme_by_half()
    {
        var bench = Start("7F08=1001 7F9E=FFFF", "80F1 0008" + End);

        Assert.Equal(default, bench.Plane()[70, 70]);
        Assert.Equal(new Rgba(95, 95, 95), bench.Machine.Screenshot()[70 - Left, 70 - Top]);
    }

    [Fact]
    public void Box_shadow_3_is_dark_at_the_top_left_and_each_col_word_starts_a_box()
    {
        var plane = Start("", "9821 0008 9821 0008" + End).Plane();

        Assert.Equal((".b2", "2wb2", "2w."), (plane.Inks(64, 70, 3), plane.Inks(79, 70, 4), plane.Inks(95, 70, 3)));
        Assert.Equal(('b', 'w'), (plane.Ink(70, 2 * 32), plane.Ink(70, 2 * 49)));
    }

    [Fact]
    public void Caption_mode_has_26_lines_italics_and_underline_and_carries_its_color_to_the_next_row()
    {
        var plane = Start("7F0A=0001", "8C53 0001 C040 C840", "0008" + End).Plane();

        Assert.Equal((65, 80, 32, 64 + 25), plane.Extent());
        Assert.Equal("555555355", plane.Inks(65, 2 * (32 + 4 + 6), 9)); // column 4 moves right by (17 - 6) / 4
        Assert.Equal("5335", string.Concat(Enumerable.Range(22, 4).Select(line => plane.Ink(65, 2 * (64 + line)))));
    }

    [Theory]
    [InlineData(0x21, 90, "33")]
    [InlineData(0x21, 100, "53")]
    [InlineData(0x23, 100, "55")]
    [InlineData(0x23, 132, "33")]
    [InlineData(0x01, 100, "33")]
    public void Blinking_hides_the_glyph_for_32_fields_of_128(int osd3, int fields, string glyphAndUnderline)
    {
        var bench = Start($"7F0A={osd3:X4}", "8953 0001" + End);
        bench.Run($"{fields - 3}fields");
        var plane = bench.Plane();

        Assert.Equal(glyphAndUnderline, $"{plane.Ink(69, 2 * (32 + 10))}{plane.Ink(69, 2 * (32 + 23))}");
    }

    [Fact]
    public void A_palette_write_shows_from_the_next_line_and_a_vram_write_from_the_next_field()
    {
        var bench = Start("", "0008" + End);
        bench.RunToTick(LineStart(40) + 4000);
        bench.Apply("7F84=0017 9FFE=8091 9FFC=0008 9FFA=C00C 9FF8=E003").RunToTick(LineStart(1, frame: 1));
        var plane = bench.Machine.OsdPlane();

        Assert.Equal(('2', '7', '9'), (plane.Ink(70, 2 * 40), plane.Ink(70, 2 * 41), plane.Ink(70, (2 * 40) + 1)));
    }

    [Fact]
    public void The_display_goes_on_and_off_at_the_next_vsync()
    {
        var bench = Start("7F06=0000", "0008" + End);
        bench.RunToTick(LineStart(5));
        bench.Apply("7F06=0400").RunToTick(LineStart(262 + 5));
        bench.Apply("7F06=0000").RunToTick(LineStart(1, frame: 1));
        var plane = bench.Machine.OsdPlane();

        Assert.Equal(('.', '2'), (plane.Ink(70, 70), plane.Ink(70, 71)));
        Assert.Equal('.', bench.Plane().Ink(70, 71));
    }

    [Theory]
    [InlineData("9FFA=CC40", 0xFC92, 1, 12 + 12)] // in row 1: on scan line 1
    [InlineData("9FAA=E403", 0xFC92, 32, 12 + 12)] // in row 2: on the first line of row 1
    [InlineData("980A=E403", 0xFC90, 1, 17 + 12 + 12)]
    public void Int_requests_the_interrupt_when_its_row_has_been_fetched(string word, int request, int v, int cycles)
    {
        var bench = Start(word, "0008 C040 C840", "0008" + End);
        bench.RunToTick(LineStart(v));

        bench.Run($"{cycles - 1}cycles");
        Assert.Equal(0x00, bench.Read8(request));
        bench.Run("1cycle");
        Assert.Equal(0x10, bench.Read8(request));
    }

    [Fact]
    public void Gated_registers_read_0_drop_writes_and_keep_their_contents_while_the_display_runs()
    {
        var bench = Start("FF92=0000 7F1A=0100", "0008" + End);

        Assert.Equal((0, 65), (bench.Read16(0x7F1A), bench.Plane().Extent().Left));
        Assert.Equal(0x40, bench.Apply("FF92=0001").Read16(0x7F1A));
        Assert.Equal(["block-off"], bench.Warnings);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("7F1A=01", "osd-byte-write")]
    [InlineData("FF90=0000", "osd-power-down")]
    [InlineData("FC00=8003", "osd-in-slow")]
    [InlineData("FFFA=02", "pin-not-routed")]
    [InlineData("FFFA=10", "pin-not-routed")]
    [InlineData("7F06=0500", "pin-not-routed")]
    [InlineData("7F06=0500 FFF8=A1", null)]
    [InlineData("980C=0000 980A=0000", "osd-unterminated-row")]
    [InlineData("7F1A=02A8", null)]
    [InlineData("7F1A=02A9", "osd-position")]
    [InlineData("7F1C=0802", "osd-position")]
    [InlineData("7F1C=0000", "osd-position")]
    [InlineData("7F1C=03FF", "osd-position")]
    [InlineData("7F1C=012C", null)] // below the screen, but legal
    [InlineData("9FFA=C010 9FAC=C00B 9FAA=E003", "osd-position")]
    [InlineData("7F00=0000", "unmapped-access")]
    [InlineData("7F08=0000 7F06=0440", "osd-no-sync")]
    public void Misuse_is_warned_of(string setup, string? warning)
    {
        var bench = Start(setup, "0008" + End);
        bench.Plane();

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Fact]
    public void The_orderly_power_down_and_a_color_read_get_the_warnings_they_should()
    {
        var bench = Start("", "0008" + End);
        bench.Plane();
        bench.Apply("7F06=0000").Run("1field");

        Assert.Equal(0, bench.Read16(0x7F82));
        Assert.Equal(["write-only-read"], bench.Apply("FF90=0000").Warnings);
    }

    [Fact]
    public void Without_sync_there_is_no_picture_and_a_warning_says_why()
    {
        var bench = StartWith(new MachineOptions { Board = BoardDefinition.None }, "", "0008" + End);

        Assert.Equal('.', bench.Plane().Ink(70, 70));
        Assert.Equal(["osd-no-sync"], bench.Warnings);
    }
}
