namespace Mn102.Emulation.Settings;

internal abstract record YamlNode(Place Place);

/// <summary>The text is null for a key with nothing after it.</summary>
internal sealed record YamlScalar(Place Place, string? Text) : YamlNode(Place)
{
    /// <summary>Whether YAML takes it for no value: nothing, or ~ or the word null without quotes.</summary>
    public bool IsNull { get; init; }

    public bool IsMergeKey { get; init; }
}

internal sealed record YamlList(Place Place, List<YamlNode> Items) : YamlNode(Place);

internal sealed record YamlMap(Place Place, OrderedDictionary<string, (Place Place, YamlNode Value)> Entries)
    : YamlNode(Place);
