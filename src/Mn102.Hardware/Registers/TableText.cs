using System.Text;

namespace Mn102.Hardware.Registers;

/// <summary>Cuts a line of a table into cells, whether a spreadsheet saved it or someone typed it.</summary>
internal static class TableText
{
    private const char Blanks = ' ';

    /// <summary>A tab, comma or semicolon, in that order and outside quotes; otherwise a blank.</summary>
    public static char SeparatorOf(string line)
    {
        var unquoted = string.Concat(line.TrimEnd().Split('"').Where((_, index) => index % 2 == 0));
        return "\t,;".FirstOrDefault(unquoted.Contains, Blanks);
    }

    /// <summary>
    /// Whether the line ends within a quoted cell, which a spreadsheet writes for a cell of several lines.
    /// </summary>
    public static bool EndsInQuotes(string line, char separator)
    {
        Split(line, separator, out var isQuoted);
        return isQuoted;
    }

    public static string[] Split(string line, char separator) => Split(line, separator, out _);

    private static string[] Split(string line, char separator, out bool isQuoted)
    {
        List<string> cells = [];
        var cell = new StringBuilder();
        var wasQuoted = false;
        isQuoted = false;
        foreach (var letter in line)
        {
            var isSeparator = separator == Blanks ? char.IsWhiteSpace(letter) : letter == separator;
            if (letter == '"' && (wasQuoted || cell.Length == 0))
            {
                // Only a quote that opens a cell counts, so that a remark may speak of a 27" set.
                isQuoted = !isQuoted;
                wasQuoted = true;
            }
            else if (isSeparator && !isQuoted)
            {
                if (separator != Blanks || cell.Length > 0 || wasQuoted)
                    cells.Add(cell.ToString().Trim());
                cell.Clear();
                wasQuoted = false;
            }
            else if (cell.Length > 0 || !char.IsWhiteSpace(letter))
            {
                cell.Append(letter);
            }
        }

        if (separator != Blanks || cell.Length > 0)
            cells.Add(cell.ToString().Trim());
        return [.. cells];
    }
}
