using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.State;
using Mn102.Images;

namespace Mn102.Emulation.Snapshots;

/// <summary>What a snapshot takes from a machine: what it was built from, and everything in it that changes.</summary>
internal interface ISavableMachine
{
    FirmwareImage Image { get; }

    MachineOptions Options { get; }

    IReadOnlyList<BoardPart> Parts { get; }

    /// <summary>Null if the board has no video.</summary>
    VideoSource? VideoSource { get; }

    StateCatalog States { get; }
}
