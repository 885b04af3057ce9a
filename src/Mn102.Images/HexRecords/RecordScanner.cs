using System.Buffers;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Images.HexRecords;

/// <summary>
/// Finds the records in Intel HEX or S-record text. Programmers and people put much else into these files: comments,
/// titles, padding to the end of a disk block, and further files joined on, with or without a line end between them.
/// All that is passed over. What looks like a record is always handed on, so a damaged one gets an error.
/// </summary>
/// <param name="file">For errors.</param>
/// <param name="isIntel">Whether records start with a colon, and not with an S.</param>
internal sealed class RecordScanner(string file, bool isIntel)
{
    /// <summary>Fewer digits than any real record has, and more than words or machine code have by chance.</summary>
    private const int TellingDigits = 7;

    /// <summary>
    /// Blanks, paper tape's leader and flow control, DOS's end mark, erased memory, and byte-order marks.
    /// </summary>
    private static readonly char[] Padding = [.. " \t\f\v\0\x11\x13\x1A\x7F\u00FF\uFFFD\uFEFF\u00EF\u00BB\u00BF"];

    private static readonly string[] CommentMarks = [";", "#", "//", "*", "'", "--", "/*"];
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");

    private int _firstSkippedLine;
    private int _skippedLines;

    /// <summary>
    /// To be set while the last record was one that closes a file. Any text may follow such a record.
    /// </summary>
    public bool IsAtEnd { get; set; }

    /// <summary>What may be missing from the image, once all records have been read; null if nothing is.</summary>
    public string? Warning
    {
        get
        {
            List<string> warnings = [];
            if (_skippedLines == 1)
                warnings.Add($"line {_firstSkippedLine} is no record, and is skipped");
            if (_skippedLines > 1)
                warnings.Add($"{_skippedLines} lines from line {_firstSkippedLine} on are no records, and are skipped");
            var closing = isIntel ? "end-of-file record (:00000001FF)" : "closing record (S5 to S9)";
            if (!IsAtEnd)
                warnings.Add($"it may be cut short, as the {closing} is missing");
            return warnings.Count == 0 ? null : string.Join("; ", warnings);
        }
    }

    /// <summary>Whether the line begins with a record of the format, whole or not.</summary>
    public static bool StartsRecord(ReadOnlySpan<char> line, bool isIntel)
    {
        line = line.TrimStart(Padding);
        return HasMark(line, isIntel) && DigitsAtStart(line[1..]) >= TellingDigits;
    }

    /// <summary>Each record with its start mark.</summary>
    public IEnumerable<(int Line, string Text)> Records(string text)
    {
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            for (var rest = line.AsMemory().Trim(Padding); !rest.IsEmpty; rest = rest.TrimStart(Padding))
            {
                var length = RecordLength(rest.Span);
                if (length == 0)
                {
                    Skip(rest.Span, number);
                    break;
                }

                yield return (number, rest[..length].ToString());
                rest = rest[length..];
            }
        }
    }

    private static bool HasMark(ReadOnlySpan<char> text, bool isIntel) =>
        isIntel ? text is [':', ..] : text is ['S' or 's', >= '0' and <= '9', ..];

    private static int DigitsAtStart(ReadOnlySpan<char> text)
    {
        var firstOther = text.IndexOfAnyExcept(HexDigits);
        return firstOther < 0 ? text.Length : firstOther;
    }

    private static bool IsComment(ReadOnlySpan<char> text)
    {
        foreach (var mark in CommentMarks)
        {
            if (text.StartsWith(mark, StringComparison.Ordinal))
                return true;
        }

        return false;
    }

    /// <summary>
    /// 0 if the text starts with no record. A stray letter stays within its record, to be named in the error.
    /// </summary>
    private int RecordLength(ReadOnlySpan<char> text)
    {
        // Any text may follow a closing record, so there a start mark alone is not enough.
        var isRecord = IsAtEnd ? StartsRecord(text, isIntel) : HasMark(text, isIntel);
        if (!isRecord)
            return 0;
        var length = 1 + DigitsAtStart(text[1..]);
        var after = text[length..];
        var endsCleanly = after.IsEmpty || Padding.Contains(after[0]) || HasMark(after, isIntel) || IsComment(after);
        return endsCleanly ? length : length + 1;
    }

    private void Skip(ReadOnlySpan<char> text, int line)
    {
        if (IsAtEnd || IsComment(text))
            return;

        // The shortest record has 8 digits after its mark.
        if (text.Length > 8 && !text[2..].ContainsAnyExcept(HexDigits))
        {
            throw new InputException(
                file,
                line,
                isIntel ? "an Intel HEX record must start with ':'" : "an S-record must start with S0 to S3 or S5 to S9"
            );
        }

        if (_skippedLines == 0)
            _firstSkippedLine = line;
        _skippedLines++;
    }
}
