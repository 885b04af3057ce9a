using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>The fact sheet's list of misuse, W1 to W20, each beside the nearest thing that is allowed.</summary>
public class MisuseTests
{
    private const string End = " C00C E003";

    [Theory]
    [InlineData(1, "7F1A=01", "osd-byte-write")]
    [InlineData(2, "FF92=0000 7F1A=0040", "block-off")]
    [InlineData(3, "FF90=0000", "osd-power-down")]
    [InlineData(4, "7F20=2400 FF92=0000", "osd-shutter-frozen")]
    [InlineData(4, "7F20=2000 FF92=0000", null)]
    [InlineData(5, "980C=0000 980A=0000", "osd-unterminated-row")]
    [InlineData(6, "9FFA=2008", "osd-unterminated-row")]
    [InlineData(6, "9FFC=E003 9FFA=C12C 9FAE=0008 9FAC=C002 9FAA=E003", "osd-word-order")]
    [InlineData(7, "980E=C00C 980C=E003", "osd-word-order")]
    [InlineData(10, "9FFC=C040", "osd-last-row")]
    [InlineData(10, "9FFA=E020", "osd-last-row")]
    [InlineData(10, "9FFC=C03F 9FFA=E01F", null)]
    [InlineData(14, "7F08=0003 7F02=000F 7F16=02A9", "osd-position")]
    [InlineData(14, "7F08=0005 7F02=000F 7F12=000B 7F14=0020", "osd-position")]
    [InlineData(14, "7F08=0005 7F02=000F 7F12=000C 7F14=0BD1", "osd-position")]
    [InlineData(14, "7F08=0005 7F02=000F 7F12=000C 7F14=0BD0", null)]
    [InlineData(15, "7F1C=0906", "osd-position")]
    [InlineData(15, "7F1C=0905", null)]
    [InlineData(16, "7F1C=1020 7F0A=0001", "osd-size")]
    [InlineData(16, "7F1C=1820 7F0A=0001", null)]
    [InlineData(17, "7F06=0408 7F08=0801", "osd-keying")]
    [InlineData(17, "7F06=0408 7F08=0C01", null)]
    [InlineData(19, "7F0E=0400", "osd-start-field")]
    [InlineData(19, "7F0E=0400 7F0A=0010", null)]
    public void A_wrong_set_up_is_warned_of(int rule, string setup, string? warning)
    {
        var bench = Start(setup, "0008" + End);
        bench.Run("4fields");

        Assert.Equal((rule, warning), (rule, bench.Warnings.SingleOrDefault()));
    }

    [Theory]
    [InlineData(7, "", "4010 0008", "starts with CCB")]
    [InlineData(8, "", "8012 8034 0008", "COL that no CC follows")]
    [InlineData(8, "", "0008 8034", "COL that no CC follows")]
    [InlineData(8, "7F0A=0001", "8012 8034 0008", null)]
    [InlineData(9, "", "0008 4010 4010 0008", "CCB that does not follow a CC")]
    [InlineData(9, "7F0A=0001", "8012 4000 0008", "CCB that does not follow a CC")]
    [InlineData(9, "", "0008 4010", "ends with CCB")]
    [InlineData(9, "", "0008 4010 8012 0008 4000 0008", null)]
    public void Words_in_the_wrong_order_are_warned_of(int rule, string setup, string words, string? fault)
    {
        var bench = Start(setup, words + End);
        bench.Run("3fields");

        Assert.Equal((rule, fault is null ? null : "osd-word-order"), (rule, bench.Warnings.SingleOrDefault()));
        Assert.All(bench.Machine.Warnings, warning => Assert.Contains(fault!, warning.Message));
    }

    [Theory]
    [InlineData(0x31, "osd-overlap")]
    [InlineData(0x32, null)]
    public void W11_three_text_rows_may_not_overlap(int thirdTop, string? warning)
    {
        var bench = Start("", "0008 C040 C828", $"0008 C040 {0xC800 + thirdTop:X4}", "0008" + End);
        bench.Run("3fields");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(38, true)]
    public void W12_in_slow_mode_a_long_row_is_still_being_fetched_at_the_next_hsync(int words, bool overruns)
    {
        var bench = Start("FC00=8003", string.Join(' ', Enumerable.Repeat("0008", words)) + End);
        bench.Run("3fields");

        Assert.Equal(overruns, bench.Warnings.Contains("osd-dma-overrun"));
    }

    [Theory]
    [InlineData(0x32, true)]
    [InlineData(0x33, false)]
    public void W13_a_short_row_directly_above_a_long_one_gets_a_note(int secondTop, bool isNoted)
    {
        var bench = Start(
            "",
            $"0008 C040 {0xC800 + secondTop:X4}",
            string.Join(' ', Enumerable.Repeat("0008", 34)) + End
        );
        bench.Run("3fields");

        Assert.Empty(bench.Warnings);
        Assert.Equal(isNoted, bench.Notes.Contains("osd-short-row"));
    }

    [Theory]
    [InlineData("7F1C=0020", "osd-size")]
    [InlineData("7F1C=0820", null)]
    public void W16_the_smallest_size_needs_interlace(string setup, string? warning)
    {
        var bench = StartWith(new MachineOptions { Board = BoardDefinition.None }, setup, "0008" + End)
            .Drive("P47", new Signal(Drive.High, Drive.Low, 20_000, 677, 9152))
            .Drive("P54", new Signal(Drive.High, Drive.Low, 20_144, 3 * 9152, 262 * 9152));
        bench.Run("5fields");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(4, "osd-shutter-write")]
    public void W18_shutters_are_written_during_vsync(int line, string? warning)
    {
        var bench = Start("", "0008" + End);
        bench.RunToTick(LineStart(line, frame: 1));

        Assert.Equal(warning, bench.Apply("7F20=2020").Warnings.SingleOrDefault());
    }

    [Fact]
    public void W20_a_color_register_cannot_be_read()
    {
        var bench = Start("7FC2=0123", "0008" + End);

        Assert.Equal(0, bench.Read16(0x7FC2));
        Assert.Equal(["write-only-read"], bench.Warnings);
    }
}
