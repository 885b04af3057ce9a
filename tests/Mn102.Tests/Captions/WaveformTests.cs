using System.Text.RegularExpressions;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Pins;
using Mn102.Images.Pictures;
using static Mn102.Tests.Captions.CaptionBench;

namespace Mn102.Tests.Captions;

/// <summary>
/// The composite video against the fact sheet's table of the standard, and against ffmpeg's line 21 reader.
/// </summary>
public partial class WaveformTests
{
    private readonly CompositeSignal _signal = Video().CreateSignal();

    [Theory]
    [InlineData(1, "0-2.3 31.8-34.1")]
    [InlineData(4, "0-27.1 31.8-58.9")]
    [InlineData(6, "0-27.1 31.8-58.9")]
    [InlineData(9, "0-2.3 31.8-34.1")]
    [InlineData(10, "0-4.7")]
    [InlineData(262, "0-4.7")]
    [InlineData(263, "0-4.7 31.8-34.1")]
    [InlineData(266, "0-2.3 31.8-58.9")]
    [InlineData(269, "0-27.1 31.8-34.1")]
    [InlineData(272, "0-2.3")]
    [InlineData(525, "0-4.7")]
    public void Each_line_has_the_sync_pulses_of_the_standard(int tvLine, string microseconds)
    {
        var edges = Edges(tvLine, -39);

        Assert.Equal(microseconds.Split(' ', '-').Select(double.Parse), edges, (a, b) => Math.Abs(a - b) < 0.11);
    }

    [Fact]
    public void Line_21_has_seven_run_in_cycles_and_the_bits_at_their_times()
    {
        // 94 2C, low bit first, after the start bit: 1 00101001 00110100.
        int[] bitsAtEdges = [0, 1, 3, 4, 5, 6, 8, 9, 11, 13, 14, 15];
        double[] expected =
        [
            .. Enumerable.Range(0, 14).Select(n => 10.5 + (n * 0.993)),
            .. bitsAtEdges.Select(n => 27.38 + (n * 1.9861)),
        ];

        Assert.Equal(expected, Edges(21, 25).Skip(1), (a, b) => Math.Abs(a - b) < 0.11);
    }

    [Fact]
    public void The_burst_and_the_picture_have_their_levels()
    {
        var white = new Picture(2, 1);
        white.Row(0)[1] = new Rgba(255, 255, 255);
        var signal = new VideoSource { Programme = new Programme { Picture = white } }.CreateSignal();
        double Ire(int sample) => signal.LevelAt((TickOf(0, 100) / 12) + sample) / ICompositeVideo.UnitsPerIre;

        Assert.Equal(
            [-40, 0, 0, 7.5, 100, 0],
            ((int[])[30, 60, 105, 200, 700, 755]).Select(sample => Math.Round(Ire(sample), 1))
        );
        Assert.Equal(20, Enumerable.Range(65, 28).Max(Ire), tolerance: 0.5);
    }

    [Fact]
    public void Noise_has_the_stated_rms()
    {
        var noisy = Video(new() { Noise = 5 }).CreateSignal();
        var errors = Enumerable
            .Range(0, 100_000)
            .Select(n => (noisy.LevelAt(n) - _signal.LevelAt(n)) / ICompositeVideo.UnitsPerIre)
            .ToList();

        Assert.Equal(0, errors.Average(), tolerance: 0.1);
        Assert.Equal(5, Math.Sqrt(errors.Average(error => error * error)), tolerance: 0.1);
    }

    [Theory]
    [InlineData("pop-on.scc", 21)]
    [InlineData("paint-on.scc", 284)]
    [InlineData("mix-rows-roll-up.scc", 284)]
    [InlineData("tos.scc", 21)]
    public void Ffmpeg_reads_every_pair_of_a_file_from_the_waveform(string name, int tvLine)
    {
        var path = Repository.Sample("captions", name);
        var pairs = Pair().Matches(File.ReadAllText(path)).Select(match => match.Value.ToUpperInvariant()).ToList();
        var file = CaptionFile.Load(path);
        var signal = new VideoSource
        {
            Programme = tvLine == 21 ? new() { Captions = file } : new() { Field2Captions = file },
        }.CreateSignal();

        // A grey picture of one line for each frame that is not idle, as BT.601 would digitise it.
        List<byte> pictures = [];
        var levels = new short[766];
        foreach (
            var frame in Enumerable
                .Range(0, 20_000)
                .Where(frame => file.PairAt(file.FirstFrame!.Value + frame) is not null)
        )
        {
            var (first, late) = Math.DivRem(TickOf(2 * (30 + frame), tvLine), 12);
            signal.Read(first, levels);
            for (var x = 0; x < 720; x++)
            {
                var at = ((122 + x) * 12 / 13.5) + (late / 12.0);
                pictures.Add(
                    (byte)
                        Math.Round(
                            16
                                + (
                                    2.19
                                    * double.Lerp(levels[(int)at], levels[(int)at + 1], at % 1)
                                    / ICompositeVideo.UnitsPerIre
                                )
                        )
                );
            }
        }

        using var folder = new TempFolder();
        var output = OutsideProgram.Output(
            "ffmpeg",
            "-nostdin",
            "-v",
            "error",
            "-f",
            "rawvideo",
            "-pix_fmt",
            "gray",
            "-s",
            "720x1",
            "-i",
            folder.Write("lines.raw", [.. pictures]),
            "-vf",
            "readeia608,metadata=print:file=-",
            "-f",
            "null",
            "-"
        );

        Assert.NotEmpty(pairs);
        Assert.Equal(pairs, Recovered().Matches(output).Select(match => match.Groups[1].Value));
    }

    [GeneratedRegex(@"(?<=\s)[0-9a-f]{4}\b")]
    private static partial Regex Pair();

    [GeneratedRegex(@"readeia608\.0\.cc=0x(\w{4})")]
    private static partial Regex Recovered();

    /// <summary>
    /// The times, in microseconds, at which a line of the first whole frame crosses a level. It counts as starting
    /// above.
    /// </summary>
    private List<double> Edges(int tvLine, double ire)
    {
        var start = TickOf(0, tvLine);
        List<double> edges = [];
        var wasAbove = true;
        for (var sample = (start + 11) / 12; 12 * sample < start + 9152; sample++)
        {
            var isAbove = _signal.LevelAt(sample) > ire * ICompositeVideo.UnitsPerIre;
            if (isAbove != wasAbove)
                edges.Add(((12 * sample) - start) / 144.0);
            wasAbove = isAbove;
        }

        return edges;
    }
}
