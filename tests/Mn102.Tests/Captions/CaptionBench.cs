using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;

namespace Mn102.Tests.Captions;

/// <summary>
/// Both decoders set up with the fact sheet's "Use" column, on video that carries seeded random bytes in both fields.
/// </summary>
internal sealed class CaptionBench
{
    public const int Twin = 0x20;

    private const string Use =
        "7E00=0008 7E06=1600 7E10=0070 7E12=009A 7E14=009C 7E16=011C 7E18=0128 7E1A=02EE "
        + "7EC2=1F01 7EC4=02FA 7EC6=003C 7ECA=1616 7ECC=2C00 7ECE=010C 7ED0=00E4 7ED2=0080 7ED4=0008 7ED6=0100 7ED8=0000";

    public CaptionBench(VideoSource? video, string setup = "", string power = "FF90=0030 FFF6=06")
    {
        // HALT takes no host time. IRQ0 is enabled so that the sleep is legal, but never comes.
        var board = video is null
            ? BoardDefinition.None
            : BoardDefinition.None.With("video", () => new VideoPart(video));
        Bench = new Bench(
            "mov 0x8000,d0; mov d0,(0xFC00); sleep: mov 0x8004,d0; mov d0,(0xFC00)",
            options: new() { Board = board }
        ).RunTo("sleep");
        foreach (var write in Use.Split(' '))
            Bench.Apply($"{write} {Convert.ToInt32(write[..4], 16) + Twin:X4}{write[4..]}");
        Bench.Apply($"FFB0=01 FCF8=0002 FC48=00 FC49=01 {power} {setup}");
    }

    /// <summary>By field, as CAPDATA should read them: the first byte low.</summary>
    public static int[] Sent { get; } = [0x2C94, .. RandomWords()];

    public Bench Bench { get; }

    public static VideoSource Video(Impairments? impairments = null)
    {
        CaptionFile File(int field) =>
            CaptionFile.Parse(
                "test.scc",
                "00:00:00:00"
                    + string.Concat(
                        Sent.Where((_, index) => index % 2 == field).Select(word => $" {word & 0xFF:x2}{word >> 8:x2}")
                    )
            );
        return new VideoSource
        {
            Programme = new Programme
            {
                Captions = File(0),
                Field2Captions = File(1),
                CaptionsStart = default(Timecode),
            },
            Impairments = impairments ?? Impairments.None,
        };
    }

    /// <summary>The start of a TV line, numbered as in the standard, of the frame that a field belongs to.</summary>
    public static long TickOf(int field, int tvLine) =>
        VideoStandard.Ntsc.FirstField + (((525L * (field / 2)) + tvLine - 4) * 9152);

    /// <summary>Runs to the middle of line 26 or 289.</summary>
    public Bench AfterCaptionOf(int field)
    {
        Bench.RunToTick(TickOf(field, field % 2 == 0 ? 26 : 289) + 4576);
        return Bench;
    }

    /// <summary>Of the second to the tenth field.</summary>
    public int CountRightFields() =>
        Enumerable.Range(1, 9).Count(field => AfterCaptionOf(field).Read16(0x7E0A) == Sent[field]);

    private static IEnumerable<int> RandomWords()
    {
        var random = new Random(21);
        return Enumerable.Range(0, 40).Select(_ => random.Next(0x10000));
    }
}
