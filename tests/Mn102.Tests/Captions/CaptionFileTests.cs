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
        var programme = new Programme
        {
            Captions = CaptionFile.Parse("a.scc", Header + "10:00:00;00\t9420 C1c2\n\n10:00:00;03 942f "),
        };

        Assert.Equal(
            [0x8080, 0x9420, 0xC1C2, 0x8080, 0x942F, 0x8080],
            Enumerable.Range(29, 6).Select(frame => (int)programme.PairFor(2 * frame)!)
        );
        Assert.Equal((ushort)0x8080, programme.PairFor(61));
    }

    [Fact]
    public void A_line_that_is_due_too_soon_waits_for_the_one_before()
    {
        var file = CaptionFile.Parse("a.scc", Header + "00:00:01:00 0001 0002 0003\n00:00:01:01 0004");
        var programme = new Programme { Field2Captions = file, CaptionsStart = Timecode.Parse("00:00:01:01") };

        Assert.Equal([2, 3, 4], Enumerable.Range(0, 3).Select(frame => (int)programme.PairFor((2 * frame) + 1)!));
    }

    /// <summary>
    /// The expected texts and times are ffmpeg's. For roll-up they follow 47 CFR 79.101(f)(1)(x) instead.
    /// </summary>
    [Theory]
    [InlineData("out-of-order.scc", "3s", "The ferry leaves at noon.")]
    [InlineData("out-of-order.scc", "6s", "Then we had better hurry.")]
    [InlineData("frame-30.scc", "2s", "Good evening")]
    [InlineData("roll-up-after-resume.scc", "7s", "ROLL", "NEXT")]
    public void The_tv_shows_what_other_tools_wrote(string file, string time, params string[] rows)
    {
        var result = Command.Run("demo", "--captions", Repository.Fault(file), "--for", time, "--strict", "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("", result.Err);
        Assert.Equal(rows, result.Strings("screenText")[^rows.Length..]);
    }

    [Theory]
    [InlineData("9420 9420 9170 9170 d04f d080", "ROLL|NEXT")] // loading a pop-on caption moves the cursor
    [InlineData("9429 9429", "ROLL|NEXT")]
    [InlineData("9420 9420 9170 9170 d04f d080 942f 942f", "NEXT")] // once shown, it is erased
    [InlineData("9429 9429 9170 9170 d04f d080", "NEXT")]
    public void Roll_up_goes_on_unless_a_caption_of_another_style_was_shown(string between, string rows)
    {
        using var folder = new TempFolder();
        var file = folder.Write(
            "a.scc",
            $"{Header}00:00:00:00 9425 9425 9470 9470 524f 4c4c {between} 9425 9425 94ad 94ad ce45 5854"
        );

        var result = Command.Run("demo", "--captions", file, "--for", "7s", "--json");

        Assert.Equal(rows, string.Join('|', result.Strings("screenText")));
    }

    [Fact]
    public void A_file_without_parity_gets_a_warning_that_names_the_remedy()
    {
        string[] demo = ["demo", "--captions", Repository.Fault("no-parity.scc"), "--for", "2s", "--strict"];

        var plain = Command.Run(demo);
        var mended = Command.Run([.. demo, "--add-parity"]);

        // G, o, o, e, e and i have an even number of ones.
        Assert.Matches(@"no-parity.scc:3: warning: 6 of the file's 24 bytes lack odd parity.*--add-parity", plain.Err);
        Assert.Contains("█", plain.Out);
        Assert.Equal(0, plain.ExitCode);
        Assert.Equal(0, mended.ExitCode);
        Assert.DoesNotContain("warning", mended.Err);
        Assert.Contains("Good evening", mended.Out);
    }

    [Theory]
    [InlineData("captions: a.scc", 1, "lack odd parity")]
    [InlineData("captions: a.scc\nadd-parity: true", 0, "1 passed")]
    [InlineData(
        "board: { base: reference-tv, parts: { video: { type: video, captions: a.scc, add-parity: true } } }",
        0,
        "1 passed"
    )]
    public void A_scenario_or_board_can_add_parity_too(string keys, int exitCode, string output)
    {
        using var folder = new TempFolder();
        File.Copy(Repository.Fault("no-parity.scc"), folder["a.scc"]);

        var result = Command.Run(
            "test",
            folder.Write("s.yaml", $"firmware: demo\n{keys}\nsteps: {{ expect-text: Good, within: 2s }}")
        );

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(output, result.Out);
    }

    [Theory]
    [InlineData("00:00:03:30 9420", "120", null)]
    [InlineData("00:00:60:00 94209420 // two", "1800 1801", null)]
    [InlineData(
        "00:00:02:00 9420\n# earlier\n00:00:01:00 9420\nScenarist_SCC V1.0\n00:00:01:00 9420",
        "30 31 60",
        null
    )]
    [InlineData("23:59:59;29 9420\n00:00:00;00 9420", "2589407 2589408", null)]
    [InlineData("00:00:01:45 9420", "75", "a.scc:3: warning: 00:00:01:45 is not for 29.97 frames a second")]
    [InlineData(
        "Reel one\n00:00:01:00 9420",
        "30",
        "a.scc:3: warning: lines like this one, with no timecode, are skipped"
    )]
    public void Odd_lines_are_read_with_a_warning_only_where_something_may_be_wrong(
        string lines,
        string frames,
        string? warning
    )
    {
        var file = CaptionFile.Parse("a.scc", Header + lines);

        Assert.Equal(frames, string.Join(' ', file.Frames));
        if (warning is null)
            Assert.Empty(file.Warnings);
        else
            Assert.StartsWith(warning, Assert.Single(file.Warnings).ToString());
    }

    [Theory]
    [InlineData("", "a.scc: is empty")]
    [InlineData("1\n00:00:01,000 --> 00:00:02,000", "a.scc:1: not an SCC caption file")]
    [InlineData(Header + "00:00:01 9420", "a.scc:3: '00:00:01' is not a timecode")]
    [InlineData(Header + "00:00:01:00 9420 94g0", "a.scc:3: '94g0' is not a byte pair")]
    [InlineData(Header + "00:00:01:00 94", "a.scc:3: '94' is not a byte pair")]
    public void A_bad_file_is_refused_with_its_line(string text, string message) =>
        Assert.StartsWith(message, Assert.Throws<InputException>(() => CaptionFile.Parse("a.scc", text)).Message);
}
