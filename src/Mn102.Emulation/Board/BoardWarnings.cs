using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Board;

/// <summary>The warnings of the board.</summary>
internal static class BoardWarnings
{
    public static readonly WarningKind PartState = new(
        "part-state",
        "A part written by a library user has state that a snapshot cannot hold",
        isNote: true
    );
}
