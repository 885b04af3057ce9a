using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Yaml;

/// <summary>A value in a YAML file, with the line that it begins on.</summary>
internal abstract record YamlNode(FilePosition Position);

/// <summary>The text is null for a key with nothing after it.</summary>
internal sealed record YamlScalar(FilePosition Position, string? Text) : YamlNode(Position)
{
    /// <summary>Whether YAML takes it for no value: nothing, or ~ or the word null without quotes.</summary>
    public bool IsNull { get; init; }

    /// <summary>Whether it is the key &lt;&lt;, which merges other mappings into the one that it is in.</summary>
    public bool IsMergeKey { get; init; }
}

internal sealed record YamlList(FilePosition Position, List<YamlNode> Items) : YamlNode(Position);

internal sealed record YamlMap(
    FilePosition Position,
    OrderedDictionary<string, (FilePosition Position, YamlNode Value)> Entries
) : YamlNode(Position);
