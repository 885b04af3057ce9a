using System.Text.RegularExpressions;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Images.Pictures;
using static Mn102.Tests.Captions.CaptionBench;

namespace Mn102.Tests.Captions;

/// <summary>
/// The composite video against the timing of NTSC and CEA-608, and against ffmpeg's line 21 reader.
/// </summary>
public partial class WaveformTests
{
    private const int SampleTicks = ICompositeVideo.TicksPerSample;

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
        double Ire(int sample) => signal.LevelAt((TickOf(0, 100) / SampleTicks) + sample) / ICompositeVideo.UnitsPerIre;

        // Sync, the blanks before and after the burst, black, white, and the front porch.
        int[] samples = [30, 60, 105, 200, 700, 755];
        Assert.Equal([-40, 0, 0, 7.5, 100, 0], samples.Select(sample => Math.Round(Ire(sample), 1)));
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

        // ffmpeg gets a picture of one line for each frame that is not idle. The first is sent in frame 30.
        List<byte> pictures = [];
        for (var frame = 0; frame < 20_000; frame++)
        {
            if (file.PairAt(file.FirstFrame!.Value + frame) is not null)
                pictures.AddRange(Digitise(signal, TickOf(2 * (30 + frame), tvLine)));
        }

        using var folder = new TempFolder();
        var lines = folder.Write("lines.raw", [.. pictures]);
        string[] input = ["-f", "rawvideo", "-pix_fmt", "gray", "-s", "720x1", "-i", lines];
        string[] reader = ["-vf", "readeia608,metadata=print:file=-", "-f", "null", "-"];
        var output = OutsideProgram.Output("ffmpeg", ["-nostdin", "-v", "error", .. input, .. reader]);

        Assert.NotEmpty(pairs);
        Assert.Equal(pairs, Recovered().Matches(output).Select(match => match.Groups[1].Value));
    }

    /// <summary>
    /// A line as BT.601 has it: 720 pixels at 13.5 MHz from 122 after sync, with 0 to 100 IRE as 16 to 235.
    /// </summary>
    private static byte[] Digitise(CompositeSignal signal, long lineStart)
    {
        var (firstSample, ticksLate) = Math.DivRem(lineStart, SampleTicks);
        var levels = new short[766];
        signal.Read(firstSample, levels);
        var pixels = new byte[720];
        for (var x = 0; x < pixels.Length; x++)
        {
            var sample = ((122 + x) * 12 / 13.5) + (ticksLate / (double)SampleTicks);
            var level = double.Lerp(levels[(int)sample], levels[(int)sample + 1], sample % 1);
            pixels[x] = (byte)Math.Round(16 + (2.19 * level / ICompositeVideo.UnitsPerIre));
        }

        return pixels;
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
        var firstSample = (start + SampleTicks - 1) / SampleTicks;
        for (var sample = firstSample; sample * SampleTicks < start + Ticks.PerNtscLine; sample++)
        {
            var isAbove = _signal.LevelAt(sample) > ire * ICompositeVideo.UnitsPerIre;
            if (isAbove != wasAbove)
                edges.Add(((sample * SampleTicks) - start) / (double)Ticks.PerMicrosecond);
            wasAbove = isAbove;
        }

        return edges;
    }
}
