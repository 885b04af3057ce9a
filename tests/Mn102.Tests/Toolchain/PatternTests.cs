using System.Text;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Toolchain;

public sealed class PatternTests : IDisposable
{
    /// <summary>An 8x16 font: an L that stands on the baseline, and a bar below it.</summary>
    private const string Bdf = """
        STARTFONT 2.1
        COMMENT drawn for this test
        FONTBOUNDINGBOX 8 16 0 -4
        CHARS 2
        STARTCHAR L
        ENCODING 1
        DWIDTH 8 0
        BBX 3 2 1 0
        BITMAP
        80
        E0
        ENDCHAR
        STARTCHAR bar
        ENCODING 9601
        DWIDTH 8 0
        BBX 8 1 0 -4
        BITMAP
        ff
        ENDCHAR
        ENDFONT
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_bdf_glyph_is_centred_at_its_own_code_and_codes_count_downwards()
    {
        var expected = new ushort[36];
        expected[11] = 0x0400;
        expected[12] = 0x0700;

        Assert.Equal(expected, Words(Convert("font", _folder.Write("a.bdf", Bdf), "a.bin")));
    }

    [Fact]
    public void Picked_characters_take_consecutive_codes_and_can_be_widened()
    {
        var expected = new ushort[36];
        expected[11] = 0x3000;
        expected[12] = 0x3F00;
        expected[18 + 16] = 0xFFFF;

        Assert.Equal(
            expected,
            Words(Convert("font", _folder.Write("a.bdf", Bdf), "a.bin", "--chars", "0x2581,1", "--scale", "2x1"))
        );
    }

    [Fact]
    public void A_bdf_from_windows_gives_the_same_bytes()
    {
        var plain = _folder.Write("a.bdf", Bdf);
        var utf16 = _folder.Write("b.txt", [0xFF, 0xFE, .. Encoding.Unicode.GetBytes(Bdf.ReplaceLineEndings(" \r\n"))]);

        Assert.Equal(Convert("font", plain, "a.bin"), Convert("font", utf16, "b.bin"));
    }

    [Theory]
    [InlineData("E0", "G0", "a.bdf:11: expected a row of 3 dots")]
    [InlineData("E0", "", "a.bdf:12: the glyph has 1 rows")]
    [InlineData("9601", "1", "a.bdf:14: a second glyph")]
    [InlineData("3 2 1 0", "3 2 1", "a.bdf:8: value 4 of BBX")]
    [InlineData("ENDFONT", "", "ends before ENDFONT")]
    [InlineData("CHARS 2", "SIZE 16 75 75 4", "a.bdf:4: the font has grey levels")]
    public void A_bad_bdf_is_refused_at_its_line_and_the_old_output_stays(string good, string bad, string error)
    {
        var output = _folder.Write("a.inc", "old");

        Command.Run("font", _folder.Write("a.bdf", Bdf.Replace(good, bad)), "-o", output).AssertRefused(error);
        Assert.Equal("old", File.ReadAllText(output));
    }

    [Fact]
    public void A_damaged_bdf_never_crashes() =>
        Assert.All(Mutations.Of(Encoding.UTF8.GetBytes(Bdf), 150), bytes =>
            Assert.True(Command.Run("font", _folder.Write("a.bdf", bytes), "-o", _folder["a.bin"]).ExitCode is 0 or 2)
        );

    [Fact]
    public void A_glyph_that_is_too_large_is_cut_only_on_request()
    {
        var font = _folder.Write("a.bdf", Bdf);
        string[] arguments = ["font", font, "-o", _folder["a.bin"], "--chars", "9601", "--scale", "3x1"];

        Command.Run(arguments).AssertRefused("character 0x2581", "--crop");
        Assert.Equal(0, Command.Run([.. arguments, "--crop"]).ExitCode);
        Assert.Equal(0xFFFF, Words(File.ReadAllBytes(_folder["a.bin"]))[16]);
    }

    [Fact]
    public void Ink_is_light_or_opaque_unless_inverted()
    {
        var black = new Rgba(0, 0, 0);
        var white = new Rgba(255, 255, 255);
        ushort FirstLine(Rgba ink, Rgba ground, params string[] options) =>
            Words(Convert("font", Sheet(16, 18, (x, y) => x + y == 0 ? ink : ground), "a.bin", options))[0];

        Assert.Equal(0x8000, FirstLine(ink: white, ground: black));
        Assert.Equal(0x8000, FirstLine(ink: black, ground: default));
        Assert.Equal(0x8000, FirstLine(ink: black, ground: white, "--invert"));
    }

    [Fact]
    public void A_tile_line_has_the_bytes_of_the_manuals_example() // p.173
    {
        var sheet = Sheet(16, 16, (x, y) => Gray(y == 15 && x < 8 ? 7 - x : 0));

        Assert.Equal(
            [.. new byte[120], 0x00, 0xAA, 0x00, 0xCC, 0x00, 0xF0, 0x00, 0x00],
            Convert("tiles", sheet, "a.bin", "--palette", "gray")
        );
    }

    [Theory] // the sizes are those of p.153 and p.175
    [InlineData("2", "16", 32)]
    [InlineData("4", "16", 64)]
    [InlineData("8", "16", 96)]
    [InlineData("16", "16", 128)]
    [InlineData("2", "18", 36)]
    [InlineData("4", "18", 72)]
    [InlineData("8", "18", 108)]
    [InlineData("16", "18", 144)]
    public void Tiles_go_from_rom_to_a_sheet_to_source_that_ends_on_a_page(string colors, string height, int size)
    {
        var rom = new byte[6 * size];
        new Random(size).NextBytes(rom);
        string[] mode = ["--colors", colors, "--height", height, "--palette", "gray"];

        Convert("tiles", _folder.Write("rom.bin", rom), "sheet.png", [.. mode, "--columns", "3"]);
        var image = Bench.Assemble(
            "nop\n" + Encoding.UTF8.GetString(Convert("tiles", _folder["sheet.png"], "a.inc", mode))
        );

        Assert.Equal(rom, image.Segments[0].Bytes[^rom.Length..]);
        Assert.Equal(image.Segments[0].Range.End, image.FindSymbol("tiles_end"));
        Assert.Equal(0, image.Segments[0].Range.End % 256);
    }

    [Fact]
    public void The_palette_comes_from_the_picture_with_red_in_the_low_nibble() // p.183
    {
        Rgba[] firstColumns = [new(255, 0, 0), new(0, 0x80, 255)];
        var sheet = Sheet(16, 16, (x, _) => firstColumns.ElementAtOrDefault(x));

        Assert.Equal(
            "palette 0x0000,0x000F,0x0F80,0x0000\n",
            Command.Run("tiles", sheet, "-o", _folder["a.bin"], "--colors", "4").Out
        );
        Assert.Equal(
            [0x8000, 0x4000],
            Words(Convert("tiles", sheet, "a.bin", "--colors", "4", "--palette-out", _folder["p.bin"]))[..2]
        );
        Assert.Equal([0, 0x000F, 0x0F80, 0], Words(File.ReadAllBytes(_folder["p.bin"])));
        Command
            .Run("tiles", sheet, "-o", _folder["a.bin"], "--colors", "2")
            .AssertRefused("2 colours", "and transparency");
        Command
            .Run("tiles", sheet, "-o", _folder["a.bin"], "--palette", "0x0,#FF0000")
            .AssertRefused("x=1, y=0", "#0080FF");
    }

    [Fact]
    public void A_large_cursor_is_four_tiles_of_which_16_lines_show() // p.160
    {
        var sheet = Sheet(64, 32, (x, y) => (x, y) is (16, 0) or (1, 31) ? Gray(15) : default);
        var expected = new ushort[8 * 18];
        expected[(7 - 1) * 18] = 0x8000; // code 1, line 0
        expected[((7 - 2) * 18) + 15] = 0x4000; // code 2, line 15

        Assert.Equal(
            expected,
            Words(Convert("tiles", sheet, "a.bin", "--cursor", "32", "--colors", "2", "--height", "18"))
        );
    }

    [Theory]
    [InlineData("0x80100")]
    [InlineData("0x800FF")]
    public void Tiles_and_their_palette_are_found_in_an_image(string end)
    {
        var rom = new byte[0x200];
        rom[2] = 0xF0; // colour 1 of the palette is green
        rom[0x100 - 64 + 1] = 0x80; // the first dot of tile 1 has that colour
        var options = $"--colors 2 --end {end} --first 1 --count 1 --palette-at 0x80000".Split(' ');

        Convert("tiles", _folder.Write("rom.bin", rom), "a.png", options);
        var sheet = Picture.Load(_folder["a.png"]);

        Assert.Equal((16, 16), (sheet.Width, sheet.Height));
        Assert.Equal(new Rgba(0, 255, 0), sheet[0, 0]);
        Assert.Equal(0, sheet[1, 0].A);
    }

    [Fact]
    public void Mistakes_on_the_command_line_are_named()
    {
        var sheet = Sheet(20, 18, (_, _) => default);
        var rom = _folder.Write("rom.bin", new byte[72]);
        var output = _folder["a.s"];

        Command.Run("font", sheet, "-o", output).AssertRefused("20x18", "16x18 cells");
        Command.Run("font", rom, "-o", rom).AssertRefused("already reads");
        Command.Run("font", sheet, "-o", output, "--end", "0x80000").AssertRefused("--end", "PNG sheet");
        Command.Run("font", rom, "-o", _folder["a.txt"]).AssertRefused(".inc");
        Command.Run("font", rom, "-o", output, "--name", "a;nop").AssertRefused("--name", "a_nop");
        Command.Run("font", rom, "-o", output, "--count", "3").AssertRefused("room for 2");
        Command.Run("font", rom, "-o", output, "--end", "0x90000").AssertRefused("nothing at 0x08FFFF");
        Command.Run("tiles", rom, "-o", output, "--colors", "3").AssertRefused("2, 4, 8, 16");
        Assert.False(File.Exists(output));
    }

    private static Rgba Gray(int level) => new((byte)(level * 17), (byte)(level * 17), (byte)(level * 17));

    private static ushort[] Words(byte[] bytes) =>
        [.. bytes.Chunk(2).Select(pair => (ushort)(pair[0] | (pair[1] << 8)))];

    private string Sheet(int width, int height, Func<int, int, Rgba> color)
    {
        var picture = new Picture(width, height);
        for (var i = 0; i < width * height; i++)
            picture.Row(i / width)[i % width] = color(i % width, i / width);
        return _folder.Write("in.png", picture.ToPng());
    }

    private byte[] Convert(string command, string input, string output, params string[] options)
    {
        var result = Command.Run([command, input, "-o", _folder[output], .. options]);
        Assert.True(result.ExitCode == 0, result.Err);
        return File.ReadAllBytes(_folder[output]);
    }
}
