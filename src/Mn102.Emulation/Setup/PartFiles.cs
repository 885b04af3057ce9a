using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Settings;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Setup;

/// <summary>Reads the files that a board's parts name from the disk.</summary>
internal sealed class PartFiles : IPartFiles
{
    public Picture LoadPicture(FileName file) => Picture.Load(file.Path);

    public CaptionFile LoadCaptions(FileName file) => CaptionFile.Load(file.Path);

    public RemoteFile LoadRemote(FileName file) => RemoteFile.Load(file.Path);
}
