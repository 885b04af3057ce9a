using System.Text;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Tests.Images;

public class ImageTests
{
    private static readonly byte[] Program = Bytes("images/objcopy.bin");

    public static TheoryData<string> Formats =>
        [
            "programs/arith32-O2.elf",
            "images/objcopy.hex",
            "images/objcopy.srec",
            "images/srec_cat.hex",
            "images/srec_cat.srec",
        ];

    [Theory, MemberData(nameof(Formats))]
    public void Every_format_gives_the_bytes_that_objcopy_does_whatever_the_file_is_called(string file) =>
        AssertIsProgram(ImageReader.Read("misnamed.elf", Bytes(file), null));

    [Fact]
    public void A_raw_image_goes_to_the_start_of_rom_or_to_its_base()
    {
        AssertIsProgram(ImageReader.Read("dump.bin", Program, null));
        Assert.Equal(0x82000, ImageReader.Read("dump.bin", Program, 0x82000).Segments[0].Address);
    }

    [Fact]
    public void The_machine_number_of_old_toolchains_is_accepted()
    {
        var elf = Bytes("programs/arith32-O2.elf");
        const int MachineField = 18;
        BitConverter.TryWriteBytes(elf.AsSpan(MachineField), (ushort)0xDEAD);
        AssertIsProgram(ImageReader.Read("old.elf", elf, null));
    }

    [Fact]
    public void Elf_symbols_have_their_run_time_addresses()
    {
        var image = FirmwareImage.Load(Repository.Data("programs", "arith32-O2.elf"));

        Assert.Equal(0x08004C, image.FindSymbol("done"));
        Assert.Equal(0x008000, image.FindSymbol("result"));
        Assert.Null(image.FindSymbol("arith32.c"));
        Assert.Equal("boot+0x5", image.Describe(0x08000E));
        Assert.StartsWith("boot+", image.Describe(0x080040)); // past the .L labels of the copy loop
    }

    [Fact]
    public void Elf_headers_mapped_in_front_of_the_code_are_not_loaded() =>
        Assert.Equal(
            [(0x008000, "3412"), (0x080000, "F4C0008000EAFE")],
            FirmwareImage
                .Load(Repository.Data("images", "mapped-headers.elf"))
                .Segments.Select(segment => (segment.Address, Convert.ToHexString(segment.Bytes)))
        );

    [Theory]
    [InlineData("images/objcopy.hex")]
    [InlineData("images/objcopy.srec")]
    public void Text_images_load_however_they_were_saved(string file)
    {
        var text = Encoding.ASCII.GetString(Bytes(file)).ReplaceLineEndings("\n");
        byte[][] variants =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
            Encoding.BigEndianUnicode.GetBytes(text),
            Encoding.ASCII.GetBytes(text.Replace('\n', '\r')),
            Encoding.ASCII.GetBytes("\n\n" + text.ToLowerInvariant().Replace("\n", " \t\r\n\r\n") + "\x1A"),
            Encoding.ASCII.GetBytes(text.TrimEnd()),
        ];
        Assert.All(variants, bytes => AssertIsProgram(ImageReader.Read("saved", bytes, null)));
    }

    [Fact]
    public void Segment_addressing_wraps_within_64_kb() =>
        Assert.Equal(
            [0x080000, 0x08FFFF],
            Read(":0200000280007C\n:02FFFF00AABB9B\n:00000001FF").Segments.Select(segment => segment.Address)
        );

    [Theory]
    [InlineData(
        ":020000040008F2\n:01000000F60A\n:00000001FF",
        "f:2: bad checksum: the record says 0A, its bytes give 09"
    )]
    [InlineData(":020000040008F2\n:01000000F6", "f:2: the record is truncated")]
    [InlineData(":020000040008F2\n:01000000G609", "f:2: 'G' is not a hexadecimal digit")]
    [InlineData("020000040008F2\n:01000000F609\n:00000001FF", "f:1: an Intel HEX record must start with ':'")]
    [InlineData(":00000001FF", "f: holds no code or data")]
    [InlineData(":00000006FA", "f:1: Intel HEX has no record of type 06")]
    [InlineData(":01000000F609\n:01000000FE01\n:00000001FF", "f:2: gives two different values for address 0x000000")]
    [InlineData(
        ":020000040100F9\n:01000000F609\n:00000001FF",
        "f:2: 1 bytes at 0x1000000 do not fit the 24-bit address space"
    )]
    [InlineData("S205080000F6FD\nS804080000F3", "f:1: bad checksum: the record says FD, its bytes give FC")]
    [InlineData("S205080000F6FC\nS5030002FA", "f:2: the count record says 2 data records, but there are 1")]
    [InlineData("S405080000F6FC", "f:1: an S-record must start with")]
    public void A_damaged_record_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory, MemberData(nameof(Formats))]
    public void A_file_cut_short_anywhere_is_refused_or_warned_about(string file)
    {
        var bytes = Bytes(file);
        for (var length = 0; length < bytes.Length - 2; length += length < 100 ? 1 : 13)
        {
            FirmwareImage? image = null;
            var error = Record.Exception(() => image = ImageReader.Read(file, bytes[..length], null));
            if (image is null)
                Assert.IsType<InputException>(error);
            else
                Assert.Contains("may be cut short", image.Doubt);
        }
    }

    [Theory, MemberData(nameof(Formats))]
    public void Damage_never_gives_anything_but_an_input_error(string file)
    {
        var errors = Mutations
            .Of(Bytes(file), 1500)
            .Select(bytes => Record.Exception(() => ImageReader.Read(file, bytes, null)))
            .OfType<Exception>()
            .ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InputException>(error));
    }

    private static byte[] Bytes(string file) => File.ReadAllBytes(Repository.Data(file));

    private static FirmwareImage Read(string text) => ImageReader.Read("f", Encoding.ASCII.GetBytes(text), null);

    private static void AssertIsProgram(FirmwareImage image)
    {
        var segment = Assert.Single(image.Segments);
        Assert.Equal(0x080000, segment.Address);
        Assert.Equal(Program, segment.Bytes);
    }
}
