using System.IO.Enumeration;
using System.Text.RegularExpressions;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Linking.Scripts;

/// <summary>Reads the common subset of GNU ld's scripts. Whatever lies outside it is refused by name.</summary>
internal sealed partial class ScriptParser
{
    private const string PatternLetters = "*?-/\\[]~";

    private static readonly string[] UnsupportedWords =
    [
        "INCLUDE", "INPUT", "GROUP", "STARTUP", "OUTPUT", "TARGET", "EXTERN", "INSERT", "VERSION", "NOCROSSREFS", "REGION_ALIAS", "OVERLAY",
        "EXCLUDE_FILE", "INPUT_SECTION_FLAGS", "SUBALIGN", "ALIGN_WITH_INPUT", "ONLY_IF_RO", "ONLY_IF_RW", "SORT_BY_ALIGNMENT",
        "SORT_BY_INIT_PRIORITY", "CREATE_OBJECT_SYMBOLS", "COPY", "INFO", "DSECT", "READONLY", "FORCE_COMMON_ALLOCATION",
    ];

    private readonly ScriptScanner _scanner;
    private readonly ScriptExpressionParser _expressions;
    private readonly LinkerScript _script;

    private ScriptParser(SourceFile file, LinkerScript script)
    {
        _scanner = new ScriptScanner(file);
        _expressions = new ScriptExpressionParser(_scanner);
        _script = script;
    }

    /// <summary>Adds what the file says to a script.</summary>
    public static void Read(SourceFile file, LinkerScript script)
    {
        var parser = new ScriptParser(file, script);
        try
        {
            while (!parser._scanner.AtEnd) parser.ReadCommand();
        }
        catch (SourceException error) when (MiscasedKeyword().Match(error.Location.Line.Text.Split("/*")[0]) is { Success: true } word)
        {
            throw new SourceException(error.Location, $"{error.Message}; did you mean '{word.Value.ToUpperInvariant()}'?");
        }
    }

    public static SourceException Unsupported(string word, SourceLocation location) =>
        new(location, $"{word} is not supported in linker scripts");

    [GeneratedRegex(@"(?<![\w.])(?=[A-Z]*[a-z])(?i:memory|sections|entry|assert|provide|keep|align|origin|length|noload|byte|long)\b")]
    private static partial Regex MiscasedKeyword();

    private static bool IsMatch(string pattern, string name) => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    /// <summary>Scripts name object files; here a source stands for the object file that it would give.</summary>
    private static bool IsFile(string pattern, string source) =>
        new[] { source, Path.ChangeExtension(source, ".o") }.Any(name =>
            IsMatch(pattern, name) || IsMatch(Path.GetFileName(pattern), Path.GetFileName(name)));

    private void ReadCommand()
    {
        if (TryReadStatement(_script.Steps)) return;
        var location = _scanner.Location;
        switch (_scanner.ReadName())
        {
            case "MEMORY":
                ReadBlock(ReadRegion);
                break;
            case "SECTIONS":
                ReadBlock(() =>
                {
                    if (!TryReadStatement(_script.Steps)) _script.Steps.Add(ReadOutputRule());
                });
                break;

            // Segments follow from the sections' load addresses, and the kind of file from its name.
            case "PHDRS":
                _scanner.SkipPast("}");
                break;
            case "OUTPUT_FORMAT" or "OUTPUT_ARCH" or "SEARCH_DIR":
                _scanner.SkipPast(")");
                break;
            case var other:
                throw Unsupported(other, location);
        }
    }

    private void ReadBlock(Action readEntry)
    {
        _scanner.Expect("{");
        while (!_scanner.Accept("}"))
        {
            if (_scanner.AtEnd) throw _scanner.Expected("'}'");
            readEntry();
        }
    }

    /// <summary>What may stand anywhere: an assignment, an assertion, the entry, or a stray separator.</summary>
    private bool TryReadStatement(List<ScriptStep> steps)
    {
        if (_scanner.Accept(";") || _scanner.Accept(",")) return true;
        RefuseUnsupported();
        var location = _scanner.Location;
        if (_scanner.AcceptWord("ENTRY"))
            _script.Entry = (_scanner.InParentheses(() => _scanner.ReadName()), location);
        else if (_scanner.AcceptWord("ASSERT"))
            steps.Add(_scanner.InParentheses(() => new Assertion(_expressions.Parse(), ReadAfterComma(), location)));
        else if (_scanner.AcceptWord("PROVIDE", "PROVIDE_HIDDEN"))
            steps.Add(_scanner.InParentheses(ReadAssignment) with { IsProvided = true });
        else if (_scanner.AcceptWord("HIDDEN"))
            steps.Add(_scanner.InParentheses(ReadAssignment));
        else if (TryReadAssignment() is { } assignment)
            steps.Add(assignment);
        else
            return false;
        return true;
    }

    private void RefuseUnsupported()
    {
        var (location, position) = (_scanner.Location, _scanner.Position);
        var word = _scanner.ReadWord();
        _scanner.Position = UnsupportedWords.Contains(word) ? throw Unsupported(word, location) : position;
    }

    private string ReadAfterComma()
    {
        _scanner.Expect(",");
        return _scanner.ReadWord();
    }

    private Assignment ReadAssignment() => TryReadAssignment() ?? throw _scanner.Expected("name = value");

    private Assignment? TryReadAssignment()
    {
        var (location, position) = (_scanner.Location, _scanner.Position);
        var name = _scanner.ReadWord();
        if (name.Length == 0 || Array.Find(["=", "+=", "-=", "*=", "/=", "<<=", ">>=", "&=", "|="], _scanner.Accept) is not { } mark)
        {
            _scanner.Position = position;
            return null;
        }

        var value = _expressions.Parse();
        return new Assignment(name,
            mark == "=" ? value : ScriptExpressionParser.Combine(layout => layout.ValueOf(name, location), mark[..^1], value, location),
                location);
    }

    /// <summary><c>name [(attributes)] : ORIGIN = value, LENGTH = value</c></summary>
    private void ReadRegion()
    {
        ScriptExpression ReadValue(params string[] keywords)
        {
            if (!_scanner.AcceptWord(keywords)) throw _scanner.Expected(keywords[0]);
            _scanner.Expect("=");
            var value = _expressions.Parse();
            _scanner.Accept(",");
            return value;
        }

        RefuseUnsupported();
        var (location, name) = (_scanner.Location, _scanner.ReadName("-"));
        if (_script.Regions.Exists(region => region.Name == name)) throw new SourceException(location, $"region {name} is declared twice");
        var attributes = _scanner.Next == '(' ? _scanner.InParentheses(() => _scanner.ReadWord("! ")) : "";
        _scanner.Expect(":");
        _script.Regions.Add(new MemoryRegion(name, ReadValue("ORIGIN", "org", "o"), ReadValue("LENGTH", "len", "l"), attributes, location));
    }

    /// <summary>
    /// <c>name [address] [(NOLOAD)] : [AT(address)] [ALIGN(n)] { ... } [&gt;region] [AT&gt;region] [:segment] [=fill]</c>
    /// </summary>
    private OutputRule ReadOutputRule()
    {
        var location = _scanner.Location;
        var rule = new OutputRule(_scanner.Accept(OutputRule.Discard) ? OutputRule.Discard : _scanner.ReadName("-"), [], location);
        var isNoLoad = AcceptNoLoad();
        if (!isNoLoad && _scanner.Next != ':') rule = rule with { Address = _expressions.Parse() };
        rule = rule with { IsNoLoad = isNoLoad || AcceptNoLoad() };
        _scanner.Expect(":");
        if (_scanner.AcceptWord("AT")) rule = rule with { LoadAddress = _scanner.InParentheses(_expressions.Parse) };
        if (_scanner.AcceptWord("ALIGN")) rule = rule with { Alignment = _scanner.InParentheses(_expressions.Parse) };
        RefuseUnsupported();

        ReadBlock(() => ReadContent(rule.Steps));
        if (_scanner.Accept(">")) rule = rule with { Region = _scanner.ReadName("-") };
        if (_scanner.AcceptWord("AT"))
        {
            _scanner.Expect(">");
            rule = rule with { LoadRegion = _scanner.ReadName("-") };
        }

        while (_scanner.Accept(":")) _scanner.ReadName();
        if (_scanner.Accept("=")) rule.Steps.Insert(0, ReadFill());
        return rule;
    }

    private bool AcceptNoLoad()
    {
        var position = _scanner.Position;
        if (_scanner.Accept("("))
        {
            RefuseUnsupported();
            if (_scanner.AcceptWord("NOLOAD") && _scanner.Accept(")")) return true;
        }

        _scanner.Position = position;
        return false;
    }

    private void ReadContent(List<ScriptStep> steps)
    {
        if (TryReadStatement(steps) || _scanner.AcceptWord("CONSTRUCTORS")) return;
        var location = _scanner.Location;
        var size = Array.FindIndex(["BYTE", "SHORT", "LONG", "QUAD"], keyword => _scanner.AcceptWord(keyword));
        steps.Add(
            size >= 0 ? new Datum(1 << size, _scanner.InParentheses(_expressions.Parse), location)
            : _scanner.AcceptWord("FILL") ? _scanner.InParentheses(ReadFill)
            : _scanner.AcceptWord("KEEP") ? _scanner.InParentheses(ReadSelection)
            : ReadSelection());
    }

    /// <summary>A hexadecimal number is as many bytes as it is written with, any other four; the highest comes first.</summary>
    private FillChange ReadFill()
    {
        var (location, word) = (_scanner.Location, _scanner.ReadWord());
        if (NumberLiteral.Parse(word) is not { } value || word.Length == 0)
            throw new SourceException(location, "the fill must be a plain number");
        var length = word is ['0', 'x' or 'X', ..] ? Math.Min(sizeof(long), (word.Length - 1) / 2) : sizeof(int);
        return new FillChange([.. Enumerable.Range(1, length).Select(index => (byte)(value >> (8 * (length - index))))], location);
    }

    /// <summary><c>file(section section ...)</c>, with wildcards. A file alone stands for all its sections.</summary>
    private Selection ReadSelection()
    {
        var location = _scanner.Location;
        var file = ReadPattern();
        List<string> names = [];
        var sorts = false;
        if (!_scanner.Accept("("))
        {
            names.Add("*");
        }
        else
        {
            while (!_scanner.Accept(")"))
            {
                var isSorted = _scanner.AcceptWord("SORT", "SORT_BY_NAME");
                names.Add(isSorted ? _scanner.InParentheses(ReadPattern) : ReadPattern());
                sorts |= isSorted;
                _scanner.Accept(",");
            }
        }

        return new Selection(section =>
            IsFile(file, section.Unit.Name) && names.Exists(name => IsMatch(name, section.Name)), location, sorts);
    }

    private string ReadPattern()
    {
        RefuseUnsupported();
        var (location, pattern) = (_scanner.Location, _scanner.ReadName(PatternLetters));
        if (pattern is "SORT" or "SORT_BY_NAME") throw Unsupported($"{pattern} of file names", location);
        return pattern.Contains('[') ? throw Unsupported("a [class] in a pattern", location) : pattern;
    }
}
