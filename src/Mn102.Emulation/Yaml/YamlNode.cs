using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Yaml;

internal abstract record YamlNode(FilePosition Place);

/// <summary>The text is null for a key with nothing after it.</summary>
internal sealed record YamlScalar(FilePosition Place, string? Text) : YamlNode(Place)
{
    /// <summary>Whether YAML takes it for no value: nothing, or ~ or the word null without quotes.</summary>
    public bool IsNull { get; init; }

    public bool IsMergeKey { get; init; }
}

internal sealed record YamlList(FilePosition Place, List<YamlNode> Items) : YamlNode(Place);

internal sealed record YamlMap(
    FilePosition Place,
    OrderedDictionary<string, (FilePosition Place, YamlNode Value)> Entries
) : YamlNode(Place);
