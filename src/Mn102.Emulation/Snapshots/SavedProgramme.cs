using Mn102.Emulation.Board.Video;
using Mn102.Emulation.State;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Snapshots;

/// <summary>The programme's picture and captions, so that a resumed run goes on without their files.</summary>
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

    public static SavedProgramme Of(VideoSource? source)
    {
        if (source is null)
            return new();
        return new()
        {
            // The picture is saved at the size of the screen, since a photograph is far larger.
            Png = source.Programme.Picture is null ? null : source.DrawPicture().ToPng(),
            Captions = SavedCaptions.Of(source.Programme.Captions),
            Field2Captions = SavedCaptions.Of(source.Programme.Field2Captions),
            CaptionsStart = source.Programme.CaptionsStart,
        };
    }

    /// <summary>A picture or captions that are asked for now take the place of the saved ones.</summary>
    public Programme OverriddenBy(Programme wanted, string snapshotName)
    {
        var programme = wanted;
        if (wanted.Picture is null && Png is not null)
            programme = programme with { Picture = Picture.FromPng(snapshotName, Png) };
        if (wanted.CaptionsName is not null)
            return programme;
        return programme with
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

    public static SavedCaptions? Of(CaptionFile? file)
    {
        if (file is null)
            return null;
        return new()
        {
            Name = Path.GetFileName(file.Name),
            _frames = file.Frames,
            _pairs = file.Pairs,
        };
    }

    public CaptionFile ToFile()
    {
        // A damaged file can leave any field null.
        if (Name is null || _frames is null || _frames.Length != _pairs?.Length)
            throw new FormatException("its captions are incomplete");
        return new CaptionFile(Name, _frames, _pairs);
    }
}
