namespace Mn102.Toolchain.Disassembling;

/// <summary>Recognises text and filler at the start of some bytes.</summary>
internal static class DataShapes
{
    /// <summary>
    /// Longer than any run of one byte that code has a use for; a shift by 15 is fifteen equal additions.
    /// </summary>
    public const int LongFill = 32;

    private const int ShortestNamedString = 2;
    private const int ShortestString = 5;
    private const int ShortestUnendedString = 12;

    /// <summary>How many bytes at the start are equal.</summary>
    public static int FillLength(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IsEmpty)
            return 0;
        var firstOther = bytes.IndexOfAnyExcept(bytes[0]);
        return firstOther < 0 ? bytes.Length : firstOther;
    }

    public static int PrintableLength(ReadOnlySpan<byte> bytes)
    {
        var length = 0;
        while (length < bytes.Length && bytes[length] is (>= 0x20 and < 0x7F) or (byte)'\n' or (byte)'\r' or (byte)'\t')
            length++;
        return length;
    }

    /// <summary>
    /// The length of a string, with its 0 if it has one; else 0. Less is asked of one that something points to.
    /// </summary>
    public static int StringLength(ReadOnlySpan<byte> bytes, bool isNamed)
    {
        var length = PrintableLength(bytes);
        var isEnded = length < bytes.Length && bytes[length] == 0;
        var shortestEnded = isNamed ? ShortestNamedString : ShortestString;
        if (length < (isEnded ? shortestEnded : ShortestUnendedString))
            return 0;

        var isText = (isNamed && isEnded) || IsMostlyWords(bytes[..length]);
        if (!isText)
            return 0;
        return isEnded ? length + 1 : length;
    }

    /// <summary>
    /// Patterns and tables are often printable by chance, but seldom two-thirds letters, digits and blanks.
    /// </summary>
    private static bool IsMostlyWords(ReadOnlySpan<byte> text)
    {
        var wordLike = 0;
        foreach (var letter in text)
        {
            if (char.IsAsciiLetterOrDigit((char)letter) || letter == ' ')
                wordLike++;
        }

        return wordLike * 3 >= text.Length * 2;
    }
}
