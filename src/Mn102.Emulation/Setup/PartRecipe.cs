using Mn102.Emulation.Board;

namespace Mn102.Emulation.Setup;

/// <summary>How to make one part. <paramref name="Settings"/> is null for a library user's.</summary>
internal sealed record PartRecipe(string Name, Func<BoardPart> Create, PartSettings? Settings = null)
{
    public string Place => Settings is { Position.File: not null } ? Settings.Position.ToString() : $"part '{Name}'";
}
