using System.Text;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Macros;

/// <summary>Gives the text that replaces <c>\name</c>, or null to leave it as it is.</summary>
internal delegate string? ArgumentLookup(string name);

/// <summary>The statements of a macro or a repetition, kept to be read later with arguments put in.</summary>
internal sealed class MacroBody(List<Statement> statements, StatementSplitter splitter, BuildBudget budget)
{
    /// <summary>Ends a name where a letter follows it, as in <c>\name\()_end</c>, and gives no text.</summary>
    private const string Separator = @"\()";

    /// <summary>Stands for the number of the macro call.</summary>
    private const string CallNumber = @"\@";

    public int Count => statements.Count;

    /// <summary>
    /// The statements with each <c>\name</c> replaced, and with a note of what they were expanded for.
    /// </summary>
    public IEnumerable<Statement> Expand(LineOrigin origin, ArgumentLookup valueOf)
    {
        foreach (var statement in statements)
        {
            var line = statement.Line;
            if (!statement.Text.Contains('\\'))
            {
                var sameLine = new WrittenLine(line.File, line.Number, line.Text, origin);
                yield return statement with
                {
                    Line = sameLine,
                };
                continue;
            }

            // Blanks in front keep the statement in its column.
            var text = Substitute(statement.Text.ToString(), valueOf, origin.Location);
            text.Insert(0, " ", statement.Start);
            foreach (var part in splitter.Split(new WrittenLine(line.File, line.Number, text.ToString(), origin)))
                yield return part;
        }
    }

    private StringBuilder Substitute(string text, ArgumentLookup valueOf, SourceLocation location)
    {
        var result = new StringBuilder();
        var position = 0;
        while (position < text.Length)
        {
            if (text[position] == '\\' && ReplacementAt(text, position, valueOf, out var end) is { } value)
            {
                budget.Expand(statements: 0, value.Length, location);
                result.Append(value);
                position = end;
            }
            else
            {
                result.Append(text[position++]);
            }
        }

        budget.Expand(statements: 0, text.Length, location);
        return result;
    }

    /// <summary>What replaces the text from a backslash up to <paramref name="end"/>; null if nothing does.</summary>
    private static string? ReplacementAt(string text, int backslash, ArgumentLookup valueOf, out int end)
    {
        var rest = text.AsSpan(backslash);
        if (rest.StartsWith(Separator))
        {
            end = backslash + Separator.Length;
            return "";
        }

        end = backslash + 1;
        while (end < text.Length && Scanner.IsWordLetter(text[end]))
            end++;
        if (rest.StartsWith(CallNumber))
            end = backslash + CallNumber.Length;
        return valueOf(text[(backslash + 1)..end]);
    }
}
