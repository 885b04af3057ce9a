using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Board;

/// <summary>The warnings of the board.</summary>
internal static class BoardWarnings
{
    public static readonly WarningKind PartState = new(
        "part-state",
        "A part of a library user's has a state that no snapshot can hold",
        isNote: true
    );
}
