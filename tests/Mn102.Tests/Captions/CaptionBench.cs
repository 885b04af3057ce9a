using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;

namespace Mn102.Tests.Captions;

/// <summary>
/// Both decoders set up to work, on video that carries seeded random bytes in both fields.
/// </summary>
internal sealed class CaptionBench
{
    /// <summary>The second decoder's registers have the first's names with this suffix.</summary>
    public const string Twin = "W";

    /// <summary>The values with which a decoder reads line 21 of standard video.</summary>
    private static readonly (string Register, string Fields)[] WorkingSetup =
    [
        ("FCCNT", "FCCNT=8"),
        ("HNUM", "VBIIRQ=22"),
        ("CRI1S", "CRI1S=0x70"),
        ("CRI1E", "CRI1E=0x9A"),
        ("CRI2S", "CRI2S=0x9C"),
        ("CRI2E", "CRI2E=0x11C"),
        ("DATAS", "DATAS=0x128"),
        ("DATAE", "DATAE=0x2EE"),
        ("FQSEL", "VFQDIV=31 FQDIV=1"),
        ("SCMING", "SCMING=0x2FA"),
        ("BPPST", "BPPST=0x3C"),
        ("SPLV", "BSP=22 PSP=22"),
        ("CLAMP", "PCLV=44"),
        ("HSEP1", "HSFREQ=0x10C"),
        ("HSEP2", "HSEP2=0xE4"),
        ("FIELD", "VPHASE=0x80"),
        ("HLOCKLV", "HLOCKLV=8"),
        ("HDISTW", "HDISTW=0x100"),
        ("VCNT", "VSEPSEL=0"),
    ];

    public CaptionBench(VideoSource? video, string setup = "")
    {
        // The CPU sleeps in HALT, which takes no host time.
        const string Sleep = """
            .include "mn102.inc"
            mov CPUM_NWDEN,d0; mov d0,(CPUM)
            sleep: mov CPUM_NWDEN|CPUM_HALT,d0; mov d0,(CPUM)
            """;
        var board = BoardDefinition.None;
        if (video is not null)
            board = board.With("video", () => new VideoPart(video));
        Bench = new Bench(Sleep, options: new() { Board = board }).RunTo("sleep");
        foreach (var (register, fields) in WorkingSetup)
        {
            var value = RegisterNames.ValueOf(register, fields);
            Bench.Write(register, value).Write(register + Twin, value);
        }

        // IRQ0 is enabled so that the sleep is legal, but it never comes.
        Bench.Apply("P0PUP=01 EXTMD(IQ0TG=2) IQ0ICL=00 IQ0ICH(IE)");

        // Both converters are on, and have their pins.
        Bench.Apply("PCNT0(ADC1ON ADC0ON) P3MD=06 " + setup);
    }

    /// <summary>The bytes of each field as CAPDATA should read them, with the first byte low.</summary>
    public static int[] Sent { get; } = [0x2C94, .. RandomWords()];

    public Bench Bench { get; }

    public static VideoSource Video(Impairments? impairments = null)
    {
        static CaptionFile File(int field)
        {
            var words = Sent.Where((_, index) => index % 2 == field);
            var pairs = words.Select(word => $" {word & 0xFF:x2}{word >> 8:x2}");
            return CaptionFile.Parse("test.scc", "00:00:00:00" + string.Concat(pairs));
        }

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
        VideoStandard.Ntsc.FirstField + (((525L * (field / 2)) + tvLine - 4) * Ticks.PerNtscLine);

    /// <summary>Runs to the middle of line 26 or 289.</summary>
    public Bench AfterCaptionOf(int field)
    {
        Bench.RunToTick(TickOf(field, field % 2 == 0 ? 26 : 289) + (Ticks.PerNtscLine / 2));
        return Bench;
    }

    /// <summary>How many of the nine fields after the first are decoded right.</summary>
    public int CountRightFields() =>
        Enumerable.Range(1, 9).Count(field => AfterCaptionOf(field).Read("CAPDATA") == Sent[field]);

    private static IEnumerable<int> RandomWords()
    {
        var random = new Random(21);
        return Enumerable.Range(0, 40).Select(_ => random.Next(0x10000));
    }
}
