using System.Globalization;
using System.Text.RegularExpressions;
using Mn102.Cli.Hosting;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Time;
using Mn102.Hardware.Registers;

namespace Mn102.Tests.Tv;

/// <summary>
/// What the TV shows of other people's caption files, against what ffmpeg 5.1 extracts. ffmpeg departs from CEA-608 in
/// these ways:
/// <list type="number">
/// <item>
/// It acts on a whole line of the file at its timecode, counted as wall-clock time. Line 21 carries one pair in each of
/// 29.97 frames a second, so a cue is looked for once its line has been sent.
/// </item>
/// <item>
/// It drops a pair of characters whose second has bad parity, where the standard shows a block for that one. It is
/// given a copy with the blocks put in.
/// </item>
/// <item>
/// It drops characters past column 32, where the standard has each replace the one there. That column is left out.
/// </item>
/// <item>It writes the apostrophe as U+2019.</item>
/// <item>It gives no cue for paint-on text, or for the last roll-up row, unless asked to work in real time.</item>
/// </list>
/// </summary>
public sealed partial class FfmpegCaptionTests : IDisposable
{
    private const int Columns = 32;
    private const int FirstColumnX = 115;
    private const string EndOfCaption = "942f";

    private static readonly TextCodes Codes = new(RegisterMap.Default);

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("pop-on.scc", false, 3)]
    [InlineData("tos.scc", false, 76)]
    [InlineData("paint-on.scc", true, 3)]
    [InlineData("mix-rows-roll-up.scc", true, 16)]
    public void The_tv_shows_each_cue_from_the_frame_that_completes_it(string name, bool isRealTime, int cueCount)
    {
        var path = Repository.Sample("captions", name);
        var lines = SccLine().Matches(File.ReadAllText(path)).Select(match => new Line(match)).ToList();
        var cues = Extract(path, isRealTime);
        var programme = new Programme { Captions = CaptionFile.Load(path) };
        var machine = new Machine(
            BuiltInFirmware.Assemble(RegisterMap.Default),
            new MachineOptions { Programme = programme }
        );

        // The first line goes out in frame 30. A pair has been drawn by the end of the frame after its own.
        void RunToFrame(int frame)
        {
            const int JustAfterVsync = 1000;
            var framesSent = frame - lines[0].Frame + 30;
            var tick = VideoStandard.Ntsc.FirstField + (framesSent * 2 * Ticks.PerNtscField) + JustAfterVsync;
            var wait = Duration.FromTicks(tick - machine.Device.Scheduler.Now);
            machine.Run(wait, cancellation: TestContext.Current.CancellationToken);
        }

        Assert.Equal(cueCount, cues.Count);
        Assert.All(cues, cue => Assert.Contains(lines, line => line.FfmpegTime == cue.Start));
        string[] before = ["CH 3", "CAPTION CC1"]; // the banner that comes with the power
        foreach (var line in lines)
        {
            var rows = cues.Find(cue => cue.Start == line.FfmpegTime)?.Rows;
            if (rows is null)
                Assert.Contains(cues, cue => cue.End == line.FfmpegTime);

            var last = isRealTime || rows is null ? line.Pairs.Length - 1 : Array.IndexOf(line.Pairs, EndOfCaption);
            RunToFrame(line.Frame);
            Assert.True(Shows(machine, before), $"the cue before {line.FfmpegTime} has not stayed");
            if (!isRealTime && rows is not null)
            {
                RunToFrame(line.Frame + last);
                Assert.False(Shows(machine, rows), $"the cue of {line.FfmpegTime} comes before its End of Caption");
            }

            RunToFrame(line.Frame + last + 1);
            var expected = rows ?? [];
            Assert.True(
                Shows(machine, expected),
                $"at {line.FfmpegTime} ffmpeg has '{string.Join('|', expected)}' "
                    + $"and the TV '{string.Join('|', machine.ScreenText)}'"
            );
            before = expected;
        }

        Assert.Empty(machine.Warnings);
    }

    private static bool Shows(Machine machine, string[] rows)
    {
        bool ShowsRow(int row) =>
            machine.ScreenText[row] == rows[row].Trim() || WithoutLastColumn(machine)[row] == rows[row][..^1].Trim();

        return machine.ScreenText.Count == rows.Length && Enumerable.Range(0, rows.Length).All(ShowsRow);
    }

    /// <summary>The rows' text in columns 1 to 31; null for a row with nothing in column 32.</summary>
    private static List<string?> WithoutLastColumn(Machine machine) =>
        [
            .. from row in ((Microcontroller)machine.Device).Osd.Frame.Latest!.TextRows
            let text = string.Concat(
                Codes.Cells(row, isCaptionMode: true).Select(cell => CharacterMap.Default[cell.Character ?? 0])
            )
            where !string.IsNullOrWhiteSpace(text)
            let last = Columns - 1 - ((row.Placement.X - FirstColumnX) / TextCodes.CellWidth)
            select text.Length > last && text[last] != ' ' ? text[..last].Trim() : null,
        ];

    /// <summary>Replaces the second character of a pair with the block, 7F, if its parity is wrong.</summary>
    private static string WithBlock(Match pair)
    {
        var second = Convert.ToInt32(pair.Value[2..], 16);
        return int.PopCount(second) % 2 == 0 ? pair.Value[..2] + "7f" : pair.Value;
    }

    private static Cue ParseCue(Match cue, bool isRealTime)
    {
        static TimeSpan Time(Group text) => TimeSpan.Parse(text.Value.Replace(',', '.'), CultureInfo.InvariantCulture);

        var rows = Markup().Replace(cue.Groups[3].Value, "").Replace('’', '\'').Split('\n');
        return new Cue(Time(cue.Groups[1]), isRealTime ? null : Time(cue.Groups[2]), rows);
    }

    private List<Cue> Extract(string path, bool isRealTime)
    {
        var copy = _folder.Write("in.scc", TextPair().Replace(File.ReadAllText(path), WithBlock));
        string[] input = ["-real_time", isRealTime ? "1" : "0", "-i", copy];
        var srt = OutsideProgram.Output("ffmpeg", ["-nostdin", "-v", "error", .. input, "-f", "srt", "-"]);
        return [.. SrtCue().Matches(srt.Replace("\r", "")).Select(cue => ParseCue(cue, isRealTime))];
    }

    [GeneratedRegex(@"^(\d\d):(\d\d):(\d\d)([:;])(\d\d)\t(.*)", RegexOptions.Multiline)]
    private static partial Regex SccLine();

    /// <summary>A pair that is no control code.</summary>
    [GeneratedRegex(@"(?<=\s)[2-7a-f][0-9a-f]{3}\b")]
    private static partial Regex TextPair();

    [GeneratedRegex(@"([\d:,]+) --> ([\d:,]+)\n(.+(?:\n.+)*)")]
    private static partial Regex SrtCue();

    [GeneratedRegex(@"<[^>]*>|\{\\an\d\}|\\h")]
    private static partial Regex Markup();

    private sealed record Cue(TimeSpan Start, TimeSpan? End, string[] Rows);

    /// <summary>A line of an SCC file.</summary>
    private sealed class Line
    {
        public Line(Match match)
        {
            int Number(int group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
            var seconds = (Number(1) * 3600) + (Number(2) * 60) + Number(3);

            // The only drop-frame sample ends within its first minute, before any number is dropped.
            Assert.True(match.Groups[4].Value == ":" || seconds < 60);
            Frame = (seconds * 30) + Number(5);
            FfmpegTime = TimeSpan.FromMilliseconds((seconds * 1000L) + (Number(5) * 33));
            Pairs = match.Groups[6].Value.Trim().Split(' ');
        }

        public int Frame { get; }

        public TimeSpan FfmpegTime { get; }

        public string[] Pairs { get; }
    }
}
