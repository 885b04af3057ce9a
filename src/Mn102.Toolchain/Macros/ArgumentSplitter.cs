using System.Text;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Macros;

/// <summary>One argument, without its quotes. It has a name if it was written <c>name=value</c>.</summary>
internal readonly record struct MacroArgument(string? Name, string Value, int Start);

/// <summary>
/// Splits arguments at commas, and at blanks between two values. Blanks beside an operator split nothing, so
/// <c>a - 1</c> is one argument.
/// </summary>
internal static class ArgumentSplitter
{
    /// <param name="text">What follows the macro's name.</param>
    /// <param name="mindParentheses">
    /// Takes <c>(4,a0)</c> for one argument and <c>(1) (2)</c> for two, as a reader would. GNU as does the opposite.
    /// </param>
    public static List<MacroArgument> Split(ReadOnlySpan<char> text, bool mindParentheses)
    {
        List<MacroArgument> arguments = [];
        var length = text.Length;
        text = text.TrimStart();
        while (!text.IsEmpty)
        {
            var start = length - text.Length;
            var name = ReadName(ref text);
            var value = text is ['"', ..] ? ReadQuoted(ref text) : ReadPlain(ref text, mindParentheses);
            arguments.Add(new MacroArgument(name, value, start));
            text = text.TrimStart();
            if (text is [',', .. var rest])
                text = rest.TrimStart();
        }

        return arguments;
    }

    /// <summary>Reads <c>name=</c>, if that is next.</summary>
    private static string? ReadName(ref ReadOnlySpan<char> text)
    {
        var length = 0;
        while (length < text.Length && (Scanner.IsWordLetter(text[length]) || text[length] == ':'))
            length++;
        if (length == 0 || text[length..].TrimStart() is not ['=', .. var value] || value is ['=', ..])
            return null;
        var name = text[..length].ToString();
        text = value.TrimStart();
        return name;
    }

    private static string ReadQuoted(ref ReadOnlySpan<char> text)
    {
        var close = StatementSplitter.EndOfQuoted(text, 0);
        var value = close > 0 && text[close] == '"' ? text[1..close] : text[1..];
        text = text[(close + 1)..];
        return value.ToString();
    }

    private static string ReadPlain(ref ReadOnlySpan<char> text, bool mindParentheses)
    {
        var value = new StringBuilder();
        var depth = 0;
        var afterValue = false;
        var afterBlank = false;
        var i = 0;
        for (; i < text.Length; i++)
        {
            var letter = text[i];
            var isInParentheses = mindParentheses && depth > 0;
            if (letter == ',' && !isInParentheses)
                break;
            if (char.IsWhiteSpace(letter))
            {
                afterBlank = true;
                continue;
            }

            var isValue = Scanner.IsWordLetter(letter) || letter is '\'' or '"' or '\\' or > '\x7F';
            var startsValue = isValue || (mindParentheses && letter == '(');
            if (afterValue && afterBlank && startsValue)
            {
                if (depth == 0)
                    break;
                value.Append(' ');
            }

            var end = letter is '\'' or '"' ? StatementSplitter.EndOfQuoted(text, i) : i;
            value.Append(text[i..(end + 1)]);
            if (letter == '(')
                depth++;
            if (letter == ')' && depth > 0)
                depth--;
            i = end;
            afterBlank = false;
            afterValue = isValue || (mindParentheses && letter == ')');
        }

        text = text[i..];
        return value.ToString();
    }
}
