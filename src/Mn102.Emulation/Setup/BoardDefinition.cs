using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Setup;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Board;

/// <summary>
/// What the chip's pins are connected to. It is only a plan: each machine makes parts of its own from it.
/// </summary>
public sealed class BoardDefinition
{
    private BoardDefinition(IEnumerable<PartRecipe> parts) => Parts = [.. parts];

    /// <summary>Nothing is connected.</summary>
    public static BoardDefinition None { get; } = new([]);

    /// <summary>An NTSC television showing colour bars. It is this project's design, not a copy of any set.</summary>
    public static BoardDefinition ReferenceTv { get; } = None.With(ReferenceBoard.Parts);

    internal IReadOnlyList<PartRecipe> Parts { get; }

    /// <summary>Reads a board file.</summary>
    /// <exception cref="InputException">The file is missing or wrong.</exception>
    public static BoardDefinition Load(string path) => BoardFile.Load(path, depth: 0);

    /// <summary>The same board with one more part, which takes the place of any of that name.</summary>
    /// <param name="name">What <see cref="Machine.Part{T}"/> and snapshots know it by.</param>
    /// <param name="create">Makes a new instance, once for each machine.</param>
    public BoardDefinition With(string name, Func<BoardPart> create) => With(new PartRecipe(name, create));

    /// <summary>The same board without the named part.</summary>
    public BoardDefinition Without(string name) => new(Parts.Where(part => !IsNamed(part, name)));

    internal BoardDefinition With(IEnumerable<KeyValuePair<string, PartSettings>> parts) =>
        parts.Aggregate(this, (board, part) => board.With(part.Key, part.Value));

    internal BoardDefinition With(string name, PartSettings settings) =>
        With(new PartRecipe(name, () => settings.Create(new PartFiles()), settings));

    /// <summary>The same board with other settings for the first part of a kind; null if it has none.</summary>
    internal BoardDefinition? Change<T>(Func<T, T> change)
        where T : PartSettings =>
        Parts.FirstOrDefault(part => part.Settings is T) is { Settings: T settings } first
            ? With(first.Name, change(settings))
            : null;

    /// <summary>The same board, with whatever the programme gives in place of its own picture and captions.</summary>
    internal BoardDefinition WithProgramme(Programme wanted)
    {
        if (wanted == new Programme())
            return this;
        return Change<VideoSettings>(settings => settings with { Wanted = wanted })
            ?? throw new InputException(wanted.CaptionsName ?? "the programme", "the board has no part of type video");
    }

    internal bool Has(string name) => Parts.Any(part => IsNamed(part, name));

    private static bool IsNamed(PartRecipe part, string name) =>
        part.Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    private BoardDefinition With(PartRecipe added)
    {
        if (!Has(added.Name))
            return new(Parts.Append(added));
        return new(Parts.Select(part => IsNamed(part, added.Name) ? added : part));
    }
}
