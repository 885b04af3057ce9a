using System.Text.RegularExpressions;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>
/// Reads the common subset of GNU ld's scripts into a <see cref="LinkerScript"/>, by recursive descent. Whatever lies
/// outside the subset is refused by name.
/// <para>
/// A script is a list of commands. MEMORY holds regions, and SECTIONS holds output rules, each of which makes one
/// output section. A rule's contents are selections of input sections, data and fill patterns. Statements
/// (assignments, ASSERT and ENTRY) may stand among commands, rules and contents alike, and INCLUDE anywhere.
/// </para>
/// <para>Nothing is worked out here. Expressions become functions, which the linker calls as it places sections.</para>
/// </summary>
internal sealed partial class ScriptParser
{
    /// <summary>The same limit as ld's.</summary>
    private const int MaxIncludeDepth = 10;

    /// <summary>Stops files that include each other many times over.</summary>
    private const int MaxIncludes = 100;

    private static readonly string[] AssignmentMarks = ["=", "+=", "-=", "*=", "/=", "<<=", ">>=", "&=", "|="];

    private readonly LinkerScript _script;
    private readonly ScriptFinder _finder;
    private ScriptScanner _scanner;
    private int _includeDepth;
    private int _includes;

    private ScriptParser(SourceFile file, LinkerScript script, ScriptFinder finder)
    {
        _scanner = new ScriptScanner(file);
        _script = script;
        _finder = finder;
    }

    /// <summary>Adds what the file says to a script.</summary>
    public static void Read(SourceFile file, LinkerScript script, ScriptFinder finder)
    {
        var parser = new ScriptParser(file, script, finder);
        try
        {
            while (!parser._scanner.AtEnd)
                parser.ReadOrInclude(parser.ReadCommand);
        }
        catch (SourceException error) when (KeywordMeantIn(error.Location.Line) is { } keyword)
        {
            throw new SourceException(error.Location, $"{error.Message}; did you mean '{keyword}'?");
        }
    }

    /// <summary>A keyword that the line has in the wrong letter case; null if it has none.</summary>
    private static string? KeywordMeantIn(WrittenLine line)
    {
        var beforeComment = line.Text.Split("/*")[0];
        var word = MiscasedKeyword().Match(beforeComment);
        return word.Success ? word.Value.ToUpperInvariant() : null;
    }

    [GeneratedRegex(
        @"(?<![\w.])(?=[A-Z]*[a-z])"
            + @"(?i:memory|sections|entry|assert|provide|keep|align|origin|length|noload|byte|long)\b"
    )]
    private static partial Regex MiscasedKeyword();

    private ScriptExpression ReadExpression() => new ScriptExpressionParser(_scanner).Parse();

    private string ReadPath() => UserFiles.WithSlashes(_scanner.ReadName("-+/\\~:="));

    /// <summary>An included file holds entries of the kind that could stand in place of the INCLUDE.</summary>
    private void ReadOrInclude(Action readEntry)
    {
        var location = _scanner.Location;
        if (!_scanner.AcceptWord("INCLUDE"))
        {
            readEntry();
            return;
        }

        var name = ReadPath();
        _includes++;
        if (_includeDepth == MaxIncludeDepth)
            throw new SourceException(location, $"scripts are nested too deep; does '{name}' include itself?");
        if (_includes > MaxIncludes)
            throw new SourceException(location, $"more than {MaxIncludes} files are included");

        var outer = _scanner;
        _scanner = new ScriptScanner(LoadIncluded(name, location), new LineOrigin(location, "included"));
        _includeDepth++;
        while (!_scanner.AtEnd)
            ReadOrInclude(readEntry);
        _includeDepth--;
        _scanner = outer;
    }

    private SourceFile LoadIncluded(string name, SourceLocation location)
    {
        var ownFolder = Path.GetDirectoryName(location.Line.File.Name) ?? "";
        var path = _finder.Find(name, [.. _script.SearchFolders, ownFolder])
            ?? throw new SourceException(location, $"cannot find the script '{name}'; give its folder with -L");
        try
        {
            return SourceFile.LoadScript(path);
        }
        catch (InputException error)
        {
            throw new SourceException(location, error.Message);
        }
    }

    private void ReadCommand()
    {
        if (TryReadStatement(_script.Steps))
            return;
        var location = _scanner.Location;
        switch (_scanner.ReadName())
        {
            case "MEMORY":
                ReadBlock(ReadRegion);
                break;
            case "SECTIONS":
                ReadBlock(ReadSectionsEntry);
                break;
            case "REGION_ALIAS":
                ReadRegionAlias();
                break;
            case "SEARCH_DIR":
                _script.SearchFolders.Add(_scanner.InParentheses(ReadPath));
                break;
            case "LD_FEATURE":
                var feature = _scanner.InParentheses(() => _scanner.ReadName());
                if (feature != "SANE_EXPR")
                    throw UnsupportedWords.Error(feature, location);
                _script.HasSaneExpressions = true;
                break;

            // Segments follow from the sections' load addresses, and the kind of file from its name.
            case "PHDRS":
                _scanner.SkipPast("}");
                break;
            case "OUTPUT_FORMAT" or "OUTPUT_ARCH" or "OUTPUT" or "TARGET":
                _scanner.SkipPast(")");
                break;

            // Every source is linked whole, and shared variables always get their place.
            case "EXTERN":
                _scanner.SkipPast(")");
                break;
            case "FORCE_COMMON_ALLOCATION":
                break;
            case var other:
                throw UnsupportedWords.Error(other, location);
        }
    }

    private void ReadSectionsEntry()
    {
        if (!TryReadStatement(_script.Steps))
            _script.Steps.Add(ReadOutputRule());
    }

    private void ReadRegionAlias()
    {
        _scanner.Expect("(");
        var alias = _scanner.ReadName("-");
        _scanner.Expect(",");
        var region = _scanner.ReadName("-");
        _scanner.Expect(")");
        _script.RegionAliases[alias] = _script.RegionAliases.GetValueOrDefault(region, region);
    }

    private void ReadBlock(Action readEntry)
    {
        _scanner.Expect("{");
        while (!_scanner.Accept("}"))
        {
            if (_scanner.AtEnd)
                throw _scanner.Expected("'}'");
            ReadOrInclude(readEntry);
        }
    }

    /// <summary>What may stand anywhere: an assignment, an assertion, the entry, or a stray separator.</summary>
    private bool TryReadStatement(List<ScriptStep> steps)
    {
        if (_scanner.Accept(";") || _scanner.Accept(","))
            return true;
        UnsupportedWords.Refuse(_scanner);
        var location = _scanner.Location;
        if (_scanner.AcceptWord("ENTRY"))
            _script.Entry = (_scanner.InParentheses(() => _scanner.ReadName()), location);
        else if (_scanner.AcceptWord("ASSERT"))
            steps.Add(_scanner.InParentheses(() => new Assertion(ReadExpression(), ReadAfterComma(), location)));
        else if (_scanner.AcceptWord("PROVIDE", "PROVIDE_HIDDEN"))
            steps.Add(_scanner.InParentheses(ReadAssignment) with { IsProvided = true, IsAlwaysListed = false });
        else if (_scanner.AcceptWord("HIDDEN"))
            steps.Add(_scanner.InParentheses(ReadAssignment));
        else if (TryReadAssignment() is { } assignment)
            steps.Add(assignment);
        else
            return false;
        return true;
    }

    private string ReadAfterComma()
    {
        _scanner.Expect(",");
        return _scanner.ReadWord();
    }

    private Assignment ReadAssignment() => TryReadAssignment() ?? throw _scanner.Expected("name = value");

    private Assignment? TryReadAssignment()
    {
        var location = _scanner.Location;
        var position = _scanner.Position;
        var name = _scanner.ReadWord();
        if (name.Length == 0 || Array.Find(AssignmentMarks, _scanner.Accept) is not { } mark)
        {
            _scanner.Position = position;
            return null;
        }

        var value = ReadExpression();
        if (mark != "=")
            value = ScriptOperators.Combine(layout => layout.ValueOf(name, location), mark[..^1], value, location);
        return new Assignment(name, value, location);
    }

    /// <summary><c>name [(attributes)] : ORIGIN = value, LENGTH = value</c></summary>
    private void ReadRegion()
    {
        ScriptExpression ReadValue(params string[] keywords)
        {
            if (!_scanner.AcceptWord(keywords))
                throw _scanner.Expected(keywords[0]);
            _scanner.Expect("=");
            var value = ReadExpression();
            _scanner.Accept(",");
            return value;
        }

        UnsupportedWords.Refuse(_scanner);
        var location = _scanner.Location;
        var name = _scanner.ReadName("-");
        if (_script.Regions.Exists(region => region.Name == name))
            throw new SourceException(location, $"region {name} is declared twice");
        var attributes = _scanner.Next == '(' ? _scanner.InParentheses(() => _scanner.ReadWord("! ")) : "";
        _scanner.Expect(":");
        var origin = ReadValue("ORIGIN", "org", "o");
        var length = ReadValue("LENGTH", "len", "l");
        _script.Regions.Add(new MemoryRegion(name, origin, length, attributes, location));
    }

    /// <summary>
    /// <code>
    /// name [address] [(NOLOAD)] : [AT(address)] [ALIGN(n)] { ... } [>region] [AT>region] [:segment] [=fill]
    /// </code>
    /// </summary>
    private OutputRule ReadOutputRule()
    {
        var rule = ReadBeforeContents();
        ReadBlock(() => ReadContent(rule.Steps));
        return ReadAfterContents(rule);
    }

    private OutputRule ReadBeforeContents()
    {
        var location = _scanner.Location;
        var name = _scanner.Accept(OutputRule.Discard) ? OutputRule.Discard : _scanner.ReadName("-");
        var rule = new OutputRule(name, Steps: [], location);
        var isNoLoad = AcceptNoLoad();
        if (!isNoLoad && _scanner.Next != ':')
            rule = rule with { Address = ReadExpression() };
        rule = rule with { IsNoLoad = isNoLoad || AcceptNoLoad() };
        _scanner.Expect(":");
        if (_scanner.AcceptWord("AT"))
            rule = rule with { LoadAddress = _scanner.InParentheses(ReadExpression) };
        if (_scanner.AcceptWord("ALIGN"))
            rule = rule with { Alignment = _scanner.InParentheses(ReadExpression) };
        if (_scanner.AcceptWord("ALIGN_WITH_INPUT"))
            rule = rule with { AlignsWithInput = true };
        if (_scanner.AcceptWord("SUBALIGN"))
            rule = rule with { InputAlignment = _scanner.InParentheses(ReadExpression) };
        if (_scanner.AcceptWord("ONLY_IF_RO"))
            rule = rule with { OnlyIfWritable = false };
        if (_scanner.AcceptWord("ONLY_IF_RW"))
            rule = rule with { OnlyIfWritable = true };
        UnsupportedWords.Refuse(_scanner);
        return rule;
    }

    private OutputRule ReadAfterContents(OutputRule rule)
    {
        if (_scanner.Accept(">"))
            rule = rule with { Region = _scanner.ReadName("-") };
        if (_scanner.AcceptWord("AT"))
        {
            _scanner.Expect(">");
            rule = rule with { LoadRegion = _scanner.ReadName("-") };
        }

        while (_scanner.Accept(":"))
            _scanner.ReadName();
        if (_scanner.Accept("="))
            rule.Steps.Insert(0, ReadFill());
        return rule;
    }

    private bool AcceptNoLoad()
    {
        var position = _scanner.Position;
        if (_scanner.Accept("("))
        {
            UnsupportedWords.Refuse(_scanner);
            if (_scanner.AcceptWord("NOLOAD") && _scanner.Accept(")"))
                return true;
        }

        _scanner.Position = position;
        return false;
    }

    private void ReadContent(List<ScriptStep> steps)
    {
        if (TryReadStatement(steps) || _scanner.AcceptWord("CONSTRUCTORS"))
            return;
        var location = _scanner.Location;
        var selections = new SelectionParser(_scanner);
        if (AcceptDatumSize() is { } size)
            steps.Add(new Datum(size, _scanner.InParentheses(ReadExpression), location));
        else if (_scanner.AcceptWord("FILL"))
            steps.Add(_scanner.InParentheses(ReadFill));
        else if (_scanner.AcceptWord("KEEP"))
            steps.Add(_scanner.InParentheses(selections.Read));
        else
            steps.Add(selections.Read());
    }

    private int? AcceptDatumSize()
    {
        if (_scanner.AcceptWord("BYTE"))
            return 1;
        if (_scanner.AcceptWord("SHORT"))
            return 2;
        if (_scanner.AcceptWord("LONG"))
            return 4;
        if (_scanner.AcceptWord("QUAD", "SQUAD"))
            return 8;
        return null;
    }

    /// <summary>
    /// A hexadecimal number alone gives a pattern of as many bytes as it is written with, and any other expression one
    /// of four. The highest byte comes first.
    /// </summary>
    private FillChange ReadFill()
    {
        var location = _scanner.Location;
        var start = _scanner.Position;
        var word = _scanner.ReadWord();
        var isAlone = !"+-*&|^<>%?/".Contains(_scanner.Next) || _scanner.IsNext(OutputRule.Discard);
        if (isAlone && word is ['0', 'x' or 'X', _, ..] && word[2..].All(char.IsAsciiHexDigit))
        {
            var pattern = Convert.FromHexString(word.Length % 2 == 0 ? word[2..] : "0" + word[2..]);
            return new FillChange(_ => pattern, location);
        }

        _scanner.Position = start;
        var value = ReadExpression();
        return new FillChange(layout => Convert.FromHexString($"{(uint)value(layout).Value:X8}"), location);
    }
}
