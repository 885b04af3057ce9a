using System.Text;
using Mn102.Toolchain.Assembling;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Macros;

/// <summary>The statements of a macro or a repetition, kept to be read later with arguments put in.</summary>
internal sealed class Body
{
    private readonly List<Statement> _statements = [];

    public int Count => _statements.Count;

    /// <summary>Reads up to the directive that closes the one just read.</summary>
    public static Body Read(SourceReader reader, string[] openers, string closer)
    {
        var body = new Body();
        var scanner = new Scanner();
        var depth = 1;
        while (reader.Sources.TryReadFromTop(out var statement))
        {
            scanner.Start(statement);
            var start = scanner.Position;
            var word = scanner.ReadWord().ToString();
            while (word.Length > 0 && scanner.Accept(":"))
            {
                start = scanner.Position;
                word = scanner.ReadWord().ToString();
            }

            if (openers.Contains(word, StringComparer.OrdinalIgnoreCase))
                depth++;
            if (word.Equals(closer, StringComparison.OrdinalIgnoreCase))
                depth--;
            if (depth == 0)
                statement = statement with { End = start };
            if (!statement.Text.IsWhiteSpace())
                body._statements.Add(statement);
            reader.List(statement.Line);
            if (depth == 0)
                return body;
        }

        throw new SourceException(reader.Location, $"this block is never closed with {closer}");
    }

    /// <summary>
    /// The statements, with each <c>\name</c> replaced by what <paramref name="valueOf"/> gives, unless that is null.
    /// </summary>
    public IEnumerable<Statement> Expand(SourceReader reader, Origin origin, Func<string, string?> valueOf)
    {
        foreach (var statement in _statements)
        {
            var line = statement.Line;
            var code = statement.Code;
            if (!statement.Text.Contains('\\'))
            {
                yield return statement with
                {
                    Line = new WrittenLine(line.File, line.Number, line.Text, origin),
                };
                continue;
            }

            var text = Substitute(code[statement.Start..statement.End], valueOf, reader.Budget, origin.Location)
                .Insert(0, " ", statement.Start);
            foreach (
                var part in reader.Splitter.Split(new WrittenLine(line.File, line.Number, text.ToString(), origin))
            )
            {
                yield return part;
            }
        }
    }

    private static StringBuilder Substitute(
        string text,
        Func<string, string?> valueOf,
        Budget budget,
        SourceLocation location
    )
    {
        var result = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\\')
            {
                var end = i + 1;
                while (end < text.Length && Scanner.IsWordLetter(text[end]))
                    end++;
                if (text.AsSpan(i).StartsWith(@"\@"))
                    end = i + 2;

                // \() only marks the end of a name.
                var isSeparator = text.AsSpan(i).StartsWith(@"\()");
                if ((isSeparator ? "" : valueOf(text[(i + 1)..end])) is { } value)
                {
                    budget.Expand(0, value.Length, location);
                    result.Append(value);
                    i = isSeparator ? i + 2 : end - 1;
                    continue;
                }
            }

            result.Append(text[i]);
        }

        budget.Expand(0, text.Length, location);
        return result;
    }
}
