using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>Everything that decides a board's video: its <see cref="VideoSettings"/>, with the files read in.</summary>
internal sealed record VideoSource
{
    public VideoStandard Standard { get; init; } = VideoStandard.Ntsc;

    public string[] CompositePins { get; init; } = ["P31", "P32"];

    /// <summary>The tube is dark while the chip drives this pin low.</summary>
    public string? PowerPin { get; init; }

    public Programme Programme { get; init; } = new();

    public Impairments Impairments { get; init; } = Impairments.None;

    /// <summary>The programme's picture at the size of the screen.</summary>
    public Picture DrawPicture()
    {
        var width = Standard.Visible.Width;
        var height = Standard.Visible.Height;
        return Programme.Picture is { } picture
            ? Resampler.Stretch(picture, width, height)
            : ColorBars.Draw(width, height);
    }

    public CompositeSignal CreateSignal() =>
        new(Standard, Impairments, () => new Waveform(Standard, Programme, DrawPicture(), Impairments.CaptionDelay));
}
