using System.Buffers;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>One statement of a line.</summary>
/// <param name="Line">The line as it was written.</param>
/// <param name="Code">The whole line with blanks in place of its block comments, so that columns still count.</param>
/// <param name="Start">The index in <paramref name="Code"/> of the statement's first character.</param>
/// <param name="End">The index just past its last.</param>
internal readonly record struct Statement(WrittenLine Line, string Code, int Start, int End)
{
    public ReadOnlySpan<char> Text => Code.AsSpan(Start..End);

    public bool FollowsSemicolon => Start > 0 && Code[Start - 1] == ';';
}

/// <summary>
/// Cuts text into statements at line ends and semicolons, minding comments, strings and character constants.
/// </summary>
internal sealed class StatementSplitter(bool semicolonComments, bool isPreprocessed, DiagnosticList diagnostics)
{
    private static readonly SearchValues<char> Marks = SearchValues.Create(";#/\"'");

    /// <summary>A statement that ends in one of these before a comment of several lines goes on after it.</summary>
    private static readonly SearchValues<char> Joiners = SearchValues.Create(",+-*|&^<>");

    /// <summary>Every line gives at least one statement, if only a blank one.</summary>
    public IEnumerable<Statement> Split(SourceFile file, LineOrigin? origin)
    {
        using var reader = new StringReader(file.Text);
        List<Statement> statements = [];
        SourceLocation? openComment = null;
        var interrupted = "";
        var directives = new PreprocessorLines(file.Text);

        // What cpp leaves in its output, such as #pragma, is no fault.
        var isCppOutput = isPreprocessed && origin is null;
        for (var number = 1; reader.ReadLine() is { } text; number++)
        {
            var line = new WrittenLine(file, number, text, origin);
            if (openComment is null && text.AsSpan().TrimStart() is ['#', ..])
            {
                if (LineMarker.Parse(text) is { } marker)
                {
                    file = file with { Name = marker.File };
                    number = marker.Number - 1;
                    isCppOutput |= line.Number == 1;
                }
                else if (!isCppOutput && directives.DirectiveOf(text) is { } directive)
                {
                    WarnOfDirective(line, directive);
                }
            }

            var wasInComment = openComment is not null;
            statements.Clear();
            Split(line, statements, ref openComment);

            // A comment of several lines may stand in the middle of a list or a calculation.
            if (wasInComment && interrupted.Length > 0)
            {
                var joined = $"{interrupted} {statements[0].Text.Trim()}";
                statements[0] = new Statement(new WrittenLine(file, number, joined, origin), joined, 0, joined.Length);
                interrupted = "";
            }

            if (openComment is not null && IsUnfinished(statements[^1]))
            {
                interrupted = statements[^1].Text.TrimEnd().ToString();
                statements[^1] = statements[^1] with { End = statements[^1].Start };
            }

            foreach (var statement in statements)
                yield return statement;
        }

        if (openComment is { } unclosed)
            diagnostics.Error(unclosed, "this comment is never closed with */");
    }

    /// <summary>A line that a macro has produced: its arguments may have brought semicolons in.</summary>
    public List<Statement> Split(WrittenLine line)
    {
        List<Statement> statements = [];
        SourceLocation? openComment = null;
        Split(line, statements, ref openComment);
        return statements;
    }

    /// <summary>
    /// The index of the last character of a string, a character constant or the quoted part of x'1F'.
    /// </summary>
    public static int EndOfQuoted(ReadOnlySpan<char> text, int open)
    {
        static int After(ReadOnlySpan<char> text, int index) =>
            index + (index < text.Length && text[index] == '\\' ? 2 : 1);

        var end = open + 1;
        if (text[open] == '"')
        {
            while (end < text.Length && text[end] != '"')
                end = After(text, end);
        }
        else if (NumberLiteral.QuotedDigits(text, open) is > 0 and var digits)
        {
            end += digits;
        }
        else
        {
            // The closing quote of a character constant is optional.
            end = After(text, end);
            if (end >= text.Length || text[end] != '\'')
                end--;
        }

        return Math.Min(end, text.Length - 1);
    }

    private static bool IsUnfinished(Statement statement) =>
        statement.Text.TrimEnd() is [.., var last] && Joiners.Contains(last);

    private void WarnOfDirective(WrittenLine line, string directive)
    {
        var advice = (IsIncluded: line.Origin is not null, IsPreprocessed: isPreprocessed) switch
        {
            (IsIncluded: false, _) => "build with --cpp to run the C preprocessor",
            (_, IsPreprocessed: true) => "cpp does not see files that .include reads, so read this one with #include",
            _ => "read this file with #include, and build with --cpp to run the C preprocessor",
        };
        var location = new SourceLocation(line, line.Text.IndexOf('#') + 1);
        diagnostics.Warn(location, $"this #{directive} is taken for a comment; {advice}");
    }

    /// <param name="line">The line to split.</param>
    /// <param name="statements">Empty at first; it gains the statements.</param>
    /// <param name="openComment">
    /// Where the block comment starts that is still open, before the line and after it.
    /// </param>
    private void Split(WrittenLine line, List<Statement> statements, ref SourceLocation? openComment)
    {
        var text = line.Text;
        char[]? blanked = null;
        var start = 0;
        var end = text.Length;
        for (var i = 0; i < end; i++)
        {
            if (openComment is null)
            {
                var skipped = text.AsSpan(i).IndexOfAny(Marks);
                if (skipped < 0)
                    break;
                i += skipped;
            }

            if (openComment is not null || text.AsSpan(i).StartsWith("/*"))
            {
                var close = text.IndexOf("*/", openComment is null ? i + 2 : i, StringComparison.Ordinal);
                openComment = close >= 0 ? null : openComment ?? new SourceLocation(line, i + 1);
                var after = close >= 0 ? close + 2 : text.Length;
                blanked ??= text.ToCharArray();
                blanked.AsSpan(i..after).Fill(' ');
                i = after - 1;
            }
            else if (text[i] == '#' || (text[i] == ';' && semicolonComments))
            {
                end = i;
            }
            else if (text[i] == ';')
            {
                statements.Add(new Statement(line, text, start, i));
                start = i + 1;
            }
            else if (text[i] != '/')
            {
                i = EndOfQuoted(text, i);
            }
        }

        statements.Add(new Statement(line, text, start, end));
        if (blanked is null)
            return;
        var code = new string(blanked);
        for (var i = 0; i < statements.Count; i++)
            statements[i] = statements[i] with { Code = code };
    }
}
