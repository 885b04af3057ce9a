using Mn102.Emulation.Board;

namespace Mn102.Emulation.Setup;

/// <summary>How to make one part. <paramref name="Settings"/> is null for a part that a library user wrote.</summary>
internal sealed record PartRecipe(string Name, Func<BoardPart> Create, PartSettings? Settings = null)
{
    /// <summary>What an error message begins with: the line of the board file, or else the part's name.</summary>
    public string Place => Settings is { Position.File: not null } ? Settings.Position.ToString() : $"part '{Name}'";
}
