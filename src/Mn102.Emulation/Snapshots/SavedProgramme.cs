using Mn102.Emulation.Board.Video;
using Mn102.Emulation.State;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Snapshots;

/// <summary>The input that is yet to come, so that a run goes on without its files.</summary>
internal sealed class SavedProgramme
{
    [SavedAs("Png")]
    public byte[]? Png;

    [SavedAs("Captions")]
    public SavedCaptions? Captions;

    [SavedAs("Field2Captions")]
    public SavedCaptions? Field2Captions;

    [SavedAs("CaptionsStart")]
    public Timecode? CaptionsStart;

    public static SavedProgramme Of(VideoSource? source) =>
        source is null
            ? new()
            : new()
            {
                // A photograph is far larger than the screen that shows it.
                Png = source.Programme.Picture is null ? null : source.DrawPicture().ToPng(),
                Captions = SavedCaptions.Of(source.Programme.Captions),
                Field2Captions = SavedCaptions.Of(source.Programme.Field2Captions),
                CaptionsStart = source.Programme.CaptionsStart,
            };

    /// <summary>A picture or captions that are asked for now take the place of the saved ones.</summary>
    public Programme Under(Programme wanted, string snapshotName)
    {
        var withPicture = wanted with
        {
            Picture = wanted.Picture ?? (Png is null ? null : Picture.FromPng(snapshotName, Png)),
        };
        return wanted.CaptionsName is not null
            ? withPicture
            : withPicture with
            {
                Captions = Captions?.ToFile(),
                Field2Captions = Field2Captions?.ToFile(),
                CaptionsStart = wanted.CaptionsStart ?? CaptionsStart,
            };
    }
}

internal sealed class SavedCaptions
{
    [SavedAs("Name")]
    public string Name = "";

    [SavedAs("frames")]
    private long[] _frames = [];

    [SavedAs("pairs")]
    private ushort[] _pairs = [];

    public static SavedCaptions? Of(CaptionFile? file) =>
        file is null
            ? null
            : new()
            {
                Name = Path.GetFileName(file.Name),
                _frames = file.Frames,
                _pairs = file.Pairs,
            };

    public CaptionFile ToFile() =>
        Name is null || _frames is null || _frames.Length != _pairs?.Length
            ? throw new FormatException("its captions are incomplete")
            : new CaptionFile(Name, _frames, _pairs);
}
