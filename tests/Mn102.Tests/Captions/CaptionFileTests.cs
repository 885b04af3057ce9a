using Mn102.Emulation.Board.Video;
using Mn102.Hardware.Input;

namespace Mn102.Tests.Captions;

public class CaptionFileTests
{
    private const string Header = "Scenarist_SCC V1.0\n\n";

    /// <summary>SMPTE 12M: an hour of drop-frame has 107,892 frames, and ten minutes 17,982.</summary>
    [Theory]
    [InlineData("01:00:00:00", 108_000)]
    [InlineData("01:00:00;00", 107_892)]
    [InlineData("00:10:00.00", 17_982)]
    [InlineData("00:00:59;29", 1799)]
    [InlineData("00:01:00;02", 1800)]
    [InlineData("23:59:59;29", 2_589_407)]
    public void A_timecode_counts_frames(string text, int frame) => Assert.Equal(frame, Timecode.Parse(text).Frame);

    [Fact]
    public void The_first_line_is_sent_a_second_after_reset_and_idle_bytes_fill_the_gaps()
    {
        var programme = new Programme { Captions = CaptionFile.Parse("a.scc", Header + "10:00:00;00\t9420 C1c2\n\n10:00:00;03 942f ") };

        Assert.Equal([0x8080, 0x9420, 0xC1C2, 0x8080, 0x942F, 0x8080],
            Enumerable.Range(29, 6).Select(frame => (int)programme.PairFor(2 * frame)!));
        Assert.Equal((ushort)0x8080, programme.PairFor(61));
    }

    [Fact]
    public void A_line_that_is_due_too_soon_waits_for_the_one_before()
    {
        var file = CaptionFile.Parse("a.scc", Header + "00:00:01:00 0001 0002 0003\n00:00:01:01 0004");
        var programme = new Programme { Field2Captions = file, CaptionsStart = Timecode.Parse("00:00:01:01") };

        Assert.Equal([2, 3, 4], Enumerable.Range(0, 3).Select(frame => (int)programme.PairFor((2 * frame) + 1)!));
    }

    [Theory]
    [InlineData("", "a.scc: is empty")]
    [InlineData("1\n00:00:01,000 --> 00:00:02,000", "a.scc:1: not an SCC caption file")]
    [InlineData(Header + "00:00:01 9420", "a.scc:3: '00:00:01' is not a timecode")]
    [InlineData(Header + "00:00:01:30 9420", "a.scc:3: '00:00:01:30' is out of range")]
    [InlineData(Header + "00:00:01:00 9420 94g0", "a.scc:3: '94g0' is not a byte pair")]
    [InlineData(Header + "00:00:01:00 94", "a.scc:3: '94' is not a byte pair")]
    [InlineData(Header + "00:00:02:00 9420\n00:00:01:00 9420", "a.scc:4: 00:00:01:00 is earlier than 00:00:02:00")]
    public void A_bad_file_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => CaptionFile.Parse("a.scc", text)).Message);
}
