using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Hardware.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mn102.Emulation.Yaml;

/// <summary>Turns YAML text into a tree that knows its lines, within limits that no real file comes near.</summary>
internal sealed class YamlReader
{
    public const int MaxDepth = 32,
        MaxNodes = 500_000;

    private readonly string _file;
    private readonly Parser _parser;
    private readonly Dictionary<AnchorName, (YamlNode Node, int Size)> _anchors = [];
    private int _nodes;

    private YamlReader(string file, string text)
    {
        _file = file;
        _parser = new Parser(new StringReader(WithYaml12Breaks(text)));
    }

    /// <summary>The documents that have anything in them.</summary>
    public static List<YamlNode> Read(string file, string text)
    {
        FileLimits.Check(file, text.Length, FileLimits.Script);
        if (text.Contains('\0'))
            throw new InputException(file, "a binary file, not YAML");
        RefuseDeepBrackets(file, text);
        var reader = new YamlReader(file, text);
        try
        {
            return reader.ReadDocuments();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var line = (int)((error as YamlException)?.End.Line ?? reader._parser.Current?.End.Line ?? 1);
            var tabbed = Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t')) + 1;
            if (
                tabbed > 0
                && (Math.Abs(tabbed - line) <= 1 || error.Message.Contains(" tab", StringComparison.Ordinal))
            )
            {
                throw new InputException(file, tabbed, "YAML is indented with spaces, and here is a tab");
            }
            var cause =
                error is YamlException
                    ? $"not valid YAML: {error.Message.TrimEnd('.')}"
                    : "not valid YAML: a bracket or quote is not closed";
            throw new InputException(file, line, cause);
        }
    }

    /// <summary>
    /// The parser follows YAML 1.1 and ends a comment at these too. 85 is the second byte of some letters in Shift-JIS.
    /// </summary>
    private static string WithYaml12Breaks(string text) =>
        text.Replace('\u0085', '\uFFFD').Replace('\u2028', ' ').Replace('\u2029', ' ');

    /// <summary>
    /// The scanner reads a run of open brackets whole before it reports the first, in quadratic time.
    /// </summary>
    private static void RefuseDeepBrackets(string file, string text)
    {
        var depth = 0;
        var line = 1;
        foreach (var letter in text)
        {
            line += letter == '\n' ? 1 : 0;
            depth =
                letter is '[' or '{' ? depth + 1
                : letter is ']' or '}' ? Math.Max(0, depth - 1)
                : depth;
            if (depth > MaxDepth * MaxDepth)
                throw new InputException(file, line, $"nested deeper than the limit of {MaxDepth}");
        }
    }

    private List<YamlNode> ReadDocuments()
    {
        List<YamlNode> documents = [];
        _parser.Consume<StreamStart>();
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            if (ReadNode(depth: 0) is var node and not YamlScalar { IsNull: true })
                documents.Add(node);
            _parser.Consume<DocumentEnd>();
        }

        return documents;
    }

    private YamlNode ReadNode(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var place = new FilePosition(_file, (int)start.Start.Line);
        var before = _nodes;
        if (depth > MaxDepth)
            throw place.Error($"nested deeper than the limit of {MaxDepth}");
        if (start is AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value, out var known))
                throw place.Error($"there is no anchor &{alias.Value} above");
            Count(known.Size, place);
            return known.Node;
        }

        Count(1, place);
        var node = start switch
        {
            Scalar scalar => ReadScalar(scalar, place),
            SequenceStart => ReadList(place, depth),
            MappingStart => (YamlNode)ReadMap(place, depth),
            _ => throw place.Error("not valid YAML"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor] = (node, _nodes - before);
        return node;
    }

    private static YamlScalar ReadScalar(Scalar scalar, FilePosition place)
    {
        var tag = scalar.Tag.IsEmpty ? null : scalar.Tag.Value;
        var isPlain = scalar.Style == ScalarStyle.Plain && tag != "tag:yaml.org,2002:str";
        return new YamlScalar(place, isPlain && scalar.Value == "" ? null : scalar.Value)
        {
            IsNull =
                tag == "tag:yaml.org,2002:null" || (isPlain && scalar.Value is "" or "~" or "null" or "Null" or "NULL"),
            IsMergeKey = isPlain && scalar.Value == "<<",
        };
    }

    /// <summary>
    /// A mapping's own keys win over merged ones, and an earlier merged mapping wins over a later one.
    /// </summary>
    private static YamlMap Merge(YamlMap own, List<YamlNode> sources)
    {
        var merged = new YamlMap(own.Position, new(StringComparer.OrdinalIgnoreCase));
        foreach (var source in sources)
        {
            if (source is not YamlMap map)
                throw own.Position.Error("'<<' takes a mapping or a list of them, such as '<<: *name'");
            foreach (var (name, entry) in map.Entries)
                merged.Entries.TryAdd(name, entry);
        }

        foreach (var (name, entry) in own.Entries)
            merged.Entries[name] = entry;
        return merged;
    }

    private void Count(int nodes, FilePosition place)
    {
        if ((_nodes += nodes) > MaxNodes)
            throw place.Error($"more than the limit of {MaxNodes} values, aliases written out");
    }

    private YamlList ReadList(FilePosition place, int depth)
    {
        var list = new YamlList(place, []);
        while (!_parser.TryConsume<SequenceEnd>(out _))
            list.Items.Add(ReadNode(depth + 1));
        return list;
    }

    private YamlMap ReadMap(FilePosition place, int depth)
    {
        var map = new YamlMap(place, new(StringComparer.OrdinalIgnoreCase));
        List<YamlNode> merged = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth + 1);
            if (key is not YamlScalar { Text: { } name } word)
                throw key.Position.Error("a key must be a word");
            var value = ReadNode(depth + 1);
            if (word.IsMergeKey)
                merged.AddRange(value is YamlList list ? list.Items : [value]);
            else if (!map.Entries.TryAdd(name, (key.Position, value)))
                throw key.Position.Error($"'{name}' is given twice");
        }

        return merged.Count == 0 ? map : Merge(map, merged);
    }
}
