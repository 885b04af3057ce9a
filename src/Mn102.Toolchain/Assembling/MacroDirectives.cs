using System.Globalization;
using Mn102.Toolchain.Macros;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>Defines and calls macros, and repeats blocks.</summary>
internal sealed class MacroDirectives
{
    /// <summary>What a call takes from the budget besides its body, counted in statements.</summary>
    private const int CallCost = 4;

    private static readonly string[] Repetitions = [".rept", ".irp", ".irpc"];

    private readonly SourceReader _reader;
    private readonly Dictionary<string, Macro> _macros = new(StringComparer.OrdinalIgnoreCase);
    private int _calls;

    public MacroDirectives(SourceReader reader)
    {
        _reader = reader;
        reader.On(".macro", Define);
        reader.On(".purgem", Purge);
        reader.On(".exitm", Exit);
        reader.On(".rept", Repeat);
        reader.On(".irp", () => RepeatForEach(ItemsOf));
        reader.On(".irpc", () => RepeatForEach(CharactersOf));
        reader.On(".endm", () => throw Error(".endm has no .macro before it"));
        reader.On(".endr", () => throw Error(".endr has no .rept, .irp or .irpc before it"));
    }

    public IEnumerable<string> Names => _macros.Keys;

    private Scanner Scanner => _reader.Scanner;

    /// <summary>False if there is no such macro.</summary>
    public bool TryCall(ReadOnlySpan<char> name)
    {
        if (_macros.Count == 0 || !_macros.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var macro))
            return false;
        var location = _reader.Location;
        var values = macro.Bind(Scanner.ReadRest(), location);
        values["@"] = _calls.ToString(CultureInfo.InvariantCulture);
        _calls++;

        _reader.Budget.Expand(macro.Body.Count + CallCost, characters: 0, location);
        var origin = new LineOrigin(location, $"in macro '{macro.Name}', called", IsMacro: true);
        var statements = macro.Body.Expand(origin, values.GetValueOrDefault);
        _reader.Sources.Push(SourceKind.Macro, statements, location, macro.Name);
        return true;
    }

    private static List<string> ItemsOf(string text) =>
        ArgumentSplitter.Split(text, mindParentheses: true).ConvertAll(item => item.Value);

    private static List<string> CharactersOf(string text)
    {
        var characters = text is ['"', .. var quoted, '"'] ? quoted : text.Replace(" ", "");
        return [.. characters.Select(char.ToString)];
    }

    private SourceException Error(string cause) => new(_reader.Location, cause);

    private void Warn(string cause) => _reader.Diagnostics.Warn(_reader.Location, cause);

    private void Define()
    {
        // The body is read whatever is wrong with this line, so that it gives no errors of its own.
        var body = ReadBody([".macro"], ".endm");
        var name = Scanner.ReadName();
        Scanner.Accept(",");
        var location = Scanner.Location;
        var parameters = ArgumentSplitter
            .Split(Scanner.ReadRest(), mindParentheses: true)
            .ConvertAll(item => MacroParameter.Parse(item, location));
        if (parameters.CountBy(parameter => parameter.Name).FirstOrDefault(uses => uses.Value > 1).Key is { } repeated)
            throw new SourceException(location, $"two parameters are named '{repeated}'");

        if (_macros.TryGetValue(name, out var earlier))
            Warn($"macro '{name}' replaces the one defined at {earlier.DefinedAt}");
        _macros[name] = new Macro(name, parameters, body, _reader.Location);
    }

    /// <summary>Reads up to the directive that closes the one just read. Blocks of the same kind may nest.</summary>
    private MacroBody ReadBody(string[] openers, string closer)
    {
        List<Statement> statements = [];
        var scanner = new Scanner();
        var depth = 1;
        while (_reader.Sources.TryReadFromTop(out var statement))
        {
            scanner.Start(statement);
            var word = ReadWordAfterLabels(scanner, out var endOfLabels);
            if (openers.Contains(word, StringComparer.OrdinalIgnoreCase))
                depth++;
            if (word.Equals(closer, StringComparison.OrdinalIgnoreCase))
                depth--;

            // Labels in front of the closing directive belong to the body.
            if (depth == 0)
                statement = statement with { End = endOfLabels };
            if (!statement.Text.IsWhiteSpace())
                statements.Add(statement);
            _reader.List(statement.Line);
            if (depth == 0)
                return new MacroBody(statements, _reader.Splitter, _reader.Budget);
        }

        throw Error($"this block is never closed with {closer}");
    }

    private static string ReadWordAfterLabels(Scanner scanner, out int endOfLabels)
    {
        while (true)
        {
            endOfLabels = scanner.Position;
            var word = scanner.ReadWord();
            if (word.Length == 0 || !scanner.Accept(":"))
                return word.ToString();
        }
    }

    private void Purge()
    {
        var name = Scanner.ReadName();
        if (!_macros.Remove(name))
            Warn($"there is no macro '{name}' to remove");
    }

    private void Exit()
    {
        if (!_reader.Sources.Exit())
            throw Error(".exitm is outside any macro");
    }

    private void Repeat()
    {
        var body = ReadBody(Repetitions, ".endr");
        var count = _reader.Expressions.ParseKnown("the count", 0, int.MaxValue);
        if (body.Count > 0)
            PushRounds(body, Enumerable.Repeat<ArgumentLookup>(_ => null, (int)count), count);
    }

    private void RepeatForEach(Func<string, List<string>> split)
    {
        var body = ReadBody(Repetitions, ".endr");
        var name = Scanner.ReadName();
        Scanner.Accept(",");
        var values = split(Scanner.ReadRest());
        if (values.Count == 0)
            values.Add("");

        ArgumentLookup RoundWith(string value) => used => used == name ? value : null;
        PushRounds(body, values.Select(RoundWith), values.Count);
    }

    private void PushRounds(MacroBody body, IEnumerable<ArgumentLookup> rounds, long count)
    {
        var origin = new LineOrigin(_reader.Location, "repeated");
        _reader.Budget.Expand(count * body.Count, characters: 0, origin.Location);
        var statements = rounds.SelectMany(round => body.Expand(origin, round));
        _reader.Sources.Push(SourceKind.Repetition, statements, origin.Location, ".rept");
    }
}
