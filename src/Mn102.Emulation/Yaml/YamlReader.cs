using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Hardware.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Mn102.Emulation.Yaml;

/// <summary>Turns YAML text into a tree that knows its lines, within limits that no real file comes near.</summary>
internal sealed class YamlReader
{
    public const int MaxDepth = 32;
    public const int MaxNodes = 500_000;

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
            throw reader.Explain(error, text);
        }
    }

    private InputException Explain(Exception error, string text)
    {
        var line = (int)((error as YamlException)?.End.Line ?? _parser.Current?.End.Line ?? 1);

        // The parser does not always say that a tab is the cause, so one on a neighbouring line gets the blame.
        var tabbedLine = Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t')) + 1;
        var isAboutTab = Math.Abs(tabbedLine - line) <= 1 || error.Message.Contains(" tab", StringComparison.Ordinal);
        if (tabbedLine > 0 && isAboutTab)
            return new InputException(_file, tabbedLine, "YAML is indented with spaces, and here is a tab");

        var cause = error is YamlException ? error.Message.TrimEnd('.') : "a bracket or quote is not closed";
        return new InputException(_file, line, $"not valid YAML: {cause}");
    }

    /// <summary>
    /// Replaces three characters that are line breaks in YAML 1.1, which the parser follows, but not in 1.2. They would
    /// end a comment, and 85 occurs in real files as the second byte of some letters in Shift-JIS.
    /// </summary>
    private static string WithYaml12Breaks(string text) =>
        text.Replace('\u0085', '\uFFFD').Replace('\u2028', ' ').Replace('\u2029', ' ');

    /// <summary>
    /// The parser reads a whole run of open brackets, in quadratic time, before it reports the first. So the check of
    /// the depth in <see cref="ReadNode"/> would come too late.
    /// </summary>
    private static void RefuseDeepBrackets(string file, string text)
    {
        var depth = 0;
        var line = 1;
        foreach (var letter in text)
        {
            if (letter == '\n')
                line++;
            else if (letter is '[' or '{')
                depth++;
            else if (letter is ']' or '}' && depth > 0)
                depth--;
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
            var node = ReadNode(depth: 0);
            if (node is not YamlScalar { IsNull: true })
                documents.Add(node);
            _parser.Consume<DocumentEnd>();
        }

        return documents;
    }

    private YamlNode ReadNode(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        var position = new FilePosition(_file, (int)start.Start.Line);
        var nodesBefore = _nodes;
        if (depth > MaxDepth)
            throw position.Error($"nested deeper than the limit of {MaxDepth}");
        if (start is AnchorAlias alias)
        {
            if (!_anchors.TryGetValue(alias.Value, out var known))
                throw position.Error($"there is no anchor &{alias.Value} above");
            Count(known.Size, position);
            return known.Node;
        }

        Count(1, position);
        var node = start switch
        {
            Scalar scalar => ReadScalar(scalar, position),
            SequenceStart => ReadList(position, depth),
            MappingStart => (YamlNode)ReadMap(position, depth),
            _ => throw position.Error("not valid YAML"),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
            _anchors[anchored.Anchor] = (node, _nodes - nodesBefore);
        return node;
    }

    private static YamlScalar ReadScalar(Scalar scalar, FilePosition position)
    {
        var tag = scalar.Tag.IsEmpty ? null : scalar.Tag.Value;
        var isPlain = scalar.Style == ScalarStyle.Plain && tag != "tag:yaml.org,2002:str";
        var isNullWord = isPlain && scalar.Value is "" or "~" or "null" or "Null" or "NULL";
        return new YamlScalar(position, isPlain && scalar.Value == "" ? null : scalar.Value)
        {
            IsNull = isNullWord || tag == "tag:yaml.org,2002:null",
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

    private void Count(int nodes, FilePosition position)
    {
        _nodes += nodes;
        if (_nodes > MaxNodes)
            throw position.Error($"more than the limit of {MaxNodes} values, aliases written out");
    }

    private YamlList ReadList(FilePosition position, int depth)
    {
        var list = new YamlList(position, []);
        while (!_parser.TryConsume<SequenceEnd>(out _))
            list.Items.Add(ReadNode(depth + 1));
        return list;
    }

    private YamlMap ReadMap(FilePosition position, int depth)
    {
        var map = new YamlMap(position, new(StringComparer.OrdinalIgnoreCase));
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
