using System.Text;
using System.Text.Unicode;

namespace Mn102.Files;

/// <summary>The one place where the bytes of a text file become text.</summary>
internal static class TextDecoder
{
    private const char DosEndOfFile = '\x1A';

    /// <summary>Reads UTF-8, UTF-16 or, failing those, Latin-1. Every line end becomes LF.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => Decode(bytes, out _);

    public static string Decode(ReadOnlySpan<byte> bytes, out bool isLatin1)
    {
        var unicode = DecodeUnicode(bytes);
        isLatin1 = unicode is null;
        var text = unicode ?? Encoding.Latin1.GetString(bytes);
        var lines = text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
        return lines.TrimEnd('\n', DosEndOfFile);
    }

    /// <summary>The lines that hold more than blanks, numbered from 1.</summary>
    public static IEnumerable<(int Number, string Text)> NonBlankLines(string text)
    {
        using var reader = new StringReader(text);
        for (var number = 1; reader.ReadLine() is { } line; number++)
        {
            if (!string.IsNullOrWhiteSpace(line))
                yield return (number, line);
        }
    }

    /// <summary>
    /// Goes by a byte-order mark, or by the zeros that ASCII has in UTF-16. Null if it is no UTF-8 either.
    /// </summary>
    private static string? DecodeUnicode(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8.GetString(bytes[3..]),
            [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
            _ => null,
        };
}
