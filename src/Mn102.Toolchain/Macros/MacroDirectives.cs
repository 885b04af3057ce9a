using System.Globalization;
using Mn102.Toolchain.Assembling;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Macros;

/// <summary>Defines and calls macros, and repeats blocks.</summary>
internal sealed class MacroDirectives
{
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
        reader.On(".irp", () =>
            RepeatForEach(text => ArgumentSplitter.Split(text, mindParentheses: true).ConvertAll(item => item.Value))
        );
        reader.On(".irpc", () =>
            RepeatForEach(text =>
                [.. (text is ['"', .. var quoted, '"'] ? quoted : text.Replace(" ", "")).Select(char.ToString)]
            )
        );
        reader.On(".endm", () => throw new SourceException(reader.Location, ".endm has no .macro before it"));
        reader.On(".endr", () =>
            throw new SourceException(reader.Location, ".endr has no .rept, .irp or .irpc before it")
        );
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
        values["@"] = _calls++.ToString(CultureInfo.InvariantCulture);

        // A call costs about as much as a few statements.
        _reader.Budget.Expand(macro.Body.Count + 4, 0, location);
        var origin = new Origin(location, $"in macro '{macro.Name}', called", IsMacro: true);
        _reader.Sources.Push(
            SourceKind.Macro,
            macro.Body.Expand(_reader, origin, values.GetValueOrDefault),
            location,
            macro.Name
        );
        return true;
    }

    private void Define()
    {
        // The body is read whatever is wrong with this line, so that it gives no errors of its own.
        var body = Body.Read(_reader, [".macro"], ".endm");
        var name = Scanner.ReadName();
        Scanner.Accept(",");
        var location = Scanner.Location;
        var parameters = ArgumentSplitter
            .Split(Scanner.ReadRest(), mindParentheses: true)
            .ConvertAll(item => Parameter.Parse(item, location));
        if (parameters.CountBy(parameter => parameter.Name).FirstOrDefault(uses => uses.Value > 1).Key is { } repeated)
            throw new SourceException(location, $"two parameters are named '{repeated}'");

        if (_macros.TryGetValue(name, out var earlier))
        {
            _reader.Diagnostics.Warn(
                _reader.Location,
                $"macro '{name}' replaces the one defined at {earlier.DefinedAt}"
            );
        }
        _macros[name] = new Macro(name, parameters, body, _reader.Location);
    }

    private void Purge()
    {
        var name = Scanner.ReadName();
        if (!_macros.Remove(name))
            _reader.Diagnostics.Warn(_reader.Location, $"there is no macro '{name}' to remove");
    }

    private void Exit()
    {
        if (!_reader.Sources.Exit())
            throw new SourceException(_reader.Location, ".exitm is outside any macro");
    }

    private void Repeat()
    {
        var body = Body.Read(_reader, Repetitions, ".endr");
        var count = _reader.Expressions.ParseKnown("the count", 0, int.MaxValue);
        if (body.Count > 0)
            Push(body, Enumerable.Repeat<Func<string, string?>>(_ => null, (int)count), count);
    }

    private void RepeatForEach(Func<string, List<string>> split)
    {
        var body = Body.Read(_reader, Repetitions, ".endr");
        var name = Scanner.ReadName();
        Scanner.Accept(",");
        var values = split(Scanner.ReadRest()) is { Count: > 0 } given ? given : [""];
        Push(body, values.Select(value => (Func<string, string?>)(used => used == name ? value : null)), values.Count);
    }

    private void Push(Body body, IEnumerable<Func<string, string?>> rounds, long count)
    {
        var origin = new Origin(_reader.Location, "repeated");
        _reader.Budget.Expand(count * body.Count, 0, origin.Location);
        _reader.Sources.Push(
            SourceKind.Repetition,
            rounds.SelectMany(round => body.Expand(_reader, origin, round)),
            origin.Location,
            ".rept"
        );
    }
}
