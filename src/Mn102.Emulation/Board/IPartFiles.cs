using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Settings;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board;

/// <summary>Gets the files that a part's settings name. The board itself never touches the host's files.</summary>
internal interface IPartFiles
{
    Picture LoadPicture(FileName file);

    CaptionFile LoadCaptions(FileName file);

    RemoteFile LoadRemote(FileName file);
}
