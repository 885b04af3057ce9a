using System.Text;
using Mn102.Images;

namespace Mn102.Tests.Images;

/// <summary>
/// HEX and S-record files as programmers and people leave them. The bytes are those that srec_cat finds.
/// </summary>
public sealed class RecordFileTests : IDisposable
{
    private const string Upper = ":020000040008F2\n";
    private const string Data = ":05000000F83412EAFBD8\n";
    private const string End = ":00000001FF\n";
    private const string More = ":01000500AA50\n";
    private const string S2 = "S209080000F83412EAFBCB\n";
    private const string S2More = "S205080005AA43\n";
    private const string S5 = "S5030001FB\n";
    private const string S8 = "S804080000F3\n";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("comment-first.hex", "-intel", "")]
    [InlineData("comment-after-end.hex", "-intel", "")]
    [InlineData("data-only.srec", "-motorola", "data-only.srec: warning: it may be cut short")]
    public void The_command_loads_what_srec_cat_does(string name, string format, string warning)
    {
        string[] input = [Repository.Fault(name), format, "-offset", "-0x80000"];
        OutsideProgram.Output("srec_cat", [.. input, "-o", _folder["a.bin"], "-binary"]);

        var result = Command.Run("run", Repository.Fault(name), "--for", "1us", "--dump", "0x80000:5", "--strict");

        Assert.Equal("F83412EAFB", Convert.ToHexString(File.ReadAllBytes(_folder["a.bin"])));
        Assert.Contains("f8 34 12 ea fb", result.Out, StringComparison.OrdinalIgnoreCase);
        Assert.Equal(0, result.ExitCode);
        Assert.Equal(warning == "", result.Err == "");
        Assert.Contains(warning, result.Err);
    }

    [Theory]
    [InlineData(Upper + Data + End + "\0\0\0\0", "", null)]
    [InlineData(Upper + Data + End + "\u00FF\u00FF\u001A\u001A\u0001\u0002 left in the sector", "", null)]
    [InlineData("\0\0\u0011" + Upper + "// code\n:05000000F83412EAFBD8 ; loop\n" + End + "Checksum: 0323\n", "", null)]
    [InlineData(Upper + Data + ":0000000000\n", "", null)]
    [InlineData(Upper + Data + End + Upper + More + End, "AA", null)]
    [InlineData(Upper + Data + ":00000001FF" + Upper + More + End, "AA", null)]
    [InlineData(Upper + Data + End + "\u001A\u00EF\u00BB\u00BF" + Upper + More + End, "AA", null)]
    [InlineData(Upper + Data, "", "it may be cut short, as the end-of-file record")]
    [InlineData(Upper + Data + End + Upper + More, "AA", "it may be cut short")]
    [InlineData("Main board\n" + Upper + Data + End, "", "line 1 is no record, and is skipped")]
    [InlineData("; Sony\n" + S2 + S8 + "Sum 0323\u001A\0", "", null)]
    [InlineData(S2 + S5 + S8 + S2More + S5 + S8, "AA", null)]
    [InlineData("Service copy\nSet 2\n" + S2 + S8, "", "2 lines from line 1 on are no records")]
    public void Whatever_surrounds_the_records_is_passed_over(string text, string moreBytes, string? warning)
    {
        var image = FirmwareImage.Load(_folder.Write("dump.txt", Encoding.Latin1.GetBytes(text)));

        var segment = Assert.Single(image.Segments);
        Assert.Equal((0x80000, "F83412EAFB" + moreBytes), (segment.Address, Convert.ToHexString(segment.Bytes)));
        if (warning is null)
            Assert.Null(image.Doubt);
        else
            Assert.StartsWith(warning, image.Doubt);
    }

    [Fact]
    public void A_long_licence_may_come_first()
    {
        var licence = string.Concat(Enumerable.Repeat("; All rights reserved.\n", 200));

        var image = FirmwareImage.Load(_folder.Write("a.rom", licence + Upper + Data + End));

        Assert.Equal(0x80000, image.Segments[0].Address);
    }

    [Theory]
    [InlineData(Upper + "05000000F83412EAFBD8\n" + End, ":2: an Intel HEX record must start with ':'")]
    [InlineData(Upper + ":05000000F834", ":2: the record is truncated")]
    [InlineData(Upper + ":05000000F834 12EAFBD8\n" + End, ":2: the record is truncated")]
    [InlineData(
        Upper + Data + End + Upper + ":01000000AA55\n" + End,
        ":5: gives two different values for address 0x080000"
    )]
    [InlineData(S2 + S2More + S5, ":3: the count record says 1 data records, but there are 2")]
    public void What_is_ambiguous_is_refused(string text, string message) =>
        Command.Run("disasm", _folder.Write("a.txt", text)).AssertRefused(message);

    [Fact]
    public void A_file_that_is_moved_by_its_base_keeps_its_warning() =>
        Assert.StartsWith("it may be cut short", FirmwareImage.Load(_folder.Write("a.hex", Data), 0x80000).Doubt);
}
