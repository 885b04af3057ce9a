using System.ComponentModel;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board.Video;

/// <summary>In the order of <see cref="VideoStandard.All"/>.</summary>
internal enum VideoSystem
{
    Ntsc,
    NtscProgressive,
    Pal,
}

internal sealed record SignalLoss : SettingsRecord
{
    [Description("When the signal goes. Default at power-on.")]
    public Interval From { get; init; }

    [Description("When it comes back. Default never.")]
    public Interval? To { get; init; }

    public override void Check()
    {
        if (To?.Ticks <= From.Ticks)
            throw Position.Error("'to' must be later than 'from'");
    }
}

/// <summary>The limits keep every level within <see cref="Pins.ICompositeVideo.MaxLevel"/>.</summary>
[Kind("video", "The rest of a television: sync for the OSD, composite video for the caption decoders, and the tube.")]
internal sealed record VideoSettings : PartSettings
{
    [Description("The TV system: ntsc (the default), ntsc-progressive or pal. Only ntsc can carry captions.")]
    public VideoSystem Standard { get; init; }

    [Description("A PNG, JPEG, BMP or GIF file, stretched to fill the screen. Default colour bars.")]
    public FileName? Picture { get; init; }

    [Description("An SCC file for line 21 of field 1 (CC1, CC2).")]
    public FileName? Captions { get; init; }

    [Description("An SCC file for line 21 of field 2 (CC3, CC4).")]
    public FileName? CaptionsField2 { get; init; }

    [Description("The timecode at power-on. Default 1 s before the first caption line.")]
    public Timecode? CaptionsStart { get; init; }

    [Description("Whether to give every caption byte odd parity, for files written without it. Default false.")]
    public bool AddParity { get; init; }

    [Description("White noise on the composite video, in IRE rms. Default 0."), Limits(0, 50)]
    public double Noise { get; init; }

    [Description("The seed of the noise. Default 0.")]
    public int Seed { get; init; }

    [Description("Scales the composite video. Default 1."), Limits(0, 3)]
    public double Gain { get; init; } = 1;

    [Description("A DC error, in IRE. Default 0."), Limits(-150, 150)]
    public double Offset { get; init; }

    [Description("Microseconds by which line 21 comes late, or early if negative. Default 0."), Limits(-10, 10)]
    public double CaptionShift { get; init; }

    [Description("Leaves the sync pulse out of one line in this many. Default 0, for none.")]
    public int DropHsyncEvery { get; init; }

    [Description("Times without a signal. Each has the keys from (default power-on) and to (default never).")]
    public SignalLoss[] Loss { get; init; } = [];

    [Description("The pins that get the composite video. Default P31 and P32.")]
    public PinName[]? Composite { get; init; }

    [Description("The screen is dark while the chip drives this pin low. Default none.")]
    public PinName? Power { get; init; }

    /// <summary>What the user asked for outside the board file. It takes the place of the files named here.</summary>
    public Programme Wanted { get; init; } = new();

    public override BoardPart Create(IPartFiles files)
    {
        var source = new VideoSource
        {
            Standard = VideoStandard.All[(int)Standard],
            PowerPin = Power?.Name,
            Programme = LoadProgramme(files),
            Impairments = ToImpairments(),
        };
        if (Composite is not null)
            source = source with { CompositePins = Array.ConvertAll(Composite, pin => pin.Name) };
        return new VideoPart(source);
    }

    private Programme LoadProgramme(IPartFiles files)
    {
        CaptionFile? Load(FileName? name) => name is { } file ? files.LoadCaptions(file) : null;

        return new Programme
        {
            Picture = Wanted.Picture ?? (Picture is { } picture ? files.LoadPicture(picture) : null),
            Captions = WithParityIfAsked(Wanted.Captions ?? Load(Captions)),
            Field2Captions = WithParityIfAsked(Wanted.Field2Captions ?? Load(CaptionsField2)),
            CaptionsStart = Wanted.CaptionsStart ?? CaptionsStart,
        };
    }

    private Impairments ToImpairments() =>
        new()
        {
            Noise = Noise,
            NoiseSeed = Seed,
            Gain = Gain,
            Offset = Offset,
            CaptionDelay = (int)Math.Round(CaptionShift * Ticks.PerMicrosecond),
            MissingHsyncEvery = DropHsyncEvery,
            Losses = Array.ConvertAll(Loss, loss => (loss.From.Ticks, loss.To?.Ticks ?? Ticks.Never)),
        };

    private CaptionFile? WithParityIfAsked(CaptionFile? captions) =>
        AddParity || Wanted.AddParity ? captions?.WithParity() : captions;
}
