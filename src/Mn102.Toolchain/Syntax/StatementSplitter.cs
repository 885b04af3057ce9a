using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>The text of one statement, with comments blanked out so that columns still count.</summary>
internal readonly record struct Statement(string Text, SourceLocation Start);

/// <summary>Cuts a file into statements at line ends and semicolons, minding comments, strings and character constants.</summary>
internal static class StatementSplitter
{
    public static IEnumerable<Statement> Split(SourceFile file, ErrorList errors)
    {
        SourceLocation? openComment = null;
        using var reader = new StringReader(file.Text);
        for (var number = 1; reader.ReadLine()?.ToCharArray() is { } line; number++)
        {
            var start = 0;
            for (var i = 0; i <= line.Length; i++)
            {
                if (i < line.Length && (openComment is not null || line.AsSpan(i).StartsWith("/*")))
                {
                    var searchFrom = openComment is null ? i + 2 : i;
                    var close = line.AsSpan(searchFrom).IndexOf("*/");
                    openComment = close >= 0 ? null : openComment ?? new SourceLocation(file.Name, number, i + 1);
                    var end = close >= 0 ? searchFrom + close + 2 : line.Length;
                    line.AsSpan(i..end).Fill(' ');
                    i = end - 1;
                }
                else if (i == line.Length || line[i] is ';' or '#')
                {
                    if (!line.AsSpan(start..i).IsWhiteSpace())
                        yield return new Statement(new string(line, start, i - start), new SourceLocation(file.Name, number, start + 1));
                    if (i < line.Length && line[i] == '#') break;
                    start = i + 1;
                }
                else if (line[i] is '"' or '\'')
                {
                    i = Math.Min(EndOfQuoted(line, i), line.Length - 1);
                }
            }
        }

        if (openComment is { } unclosed) errors.Add(new SourceException(unclosed, "this comment is never closed with */"));
    }

    /// <summary>The index of the last character of a string or a character constant, whose closing quote is optional.</summary>
    private static int EndOfQuoted(char[] line, int open)
    {
        int After(int index) => index + (index < line.Length && line[index] == '\\' ? 2 : 1);

        if (line[open] == '\'') return After(open + 1) is var next && next < line.Length && line[next] == '\'' ? next : next - 1;
        var i = open + 1;
        while (i < line.Length && line[i] != '"') i = After(i);
        return i;
    }
}
