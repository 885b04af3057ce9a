namespace Mn102.Toolchain.Disassembling;

/// <summary>Recognises text and filler at the start of some bytes.</summary>
internal static class DataShapes
{
    /// <summary>
    /// Longer than any run of one byte that code has a use for; a shift by 15 is fifteen equal additions.
    /// </summary>
    public const int LongFill = 32;

    private const int ShortestNamedString = 2,
        ShortestString = 5,
        ShortestUnendedString = 12;

    public static int FillLength(ReadOnlySpan<byte> bytes) =>
        bytes.IsEmpty ? 0
        : bytes.IndexOfAnyExcept(bytes[0]) is >= 0 and var length ? length
        : bytes.Length;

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
        if (
            length
            < (
                !isEnded ? ShortestUnendedString
                : isNamed ? ShortestNamedString
                : ShortestString
            )
        )
        {
            return 0;
        }

        // Patterns and tables are often printable by chance, but seldom made of words.
        var wordLike = 0;
        foreach (var letter in bytes[..length])
            wordLike += char.IsAsciiLetterOrDigit((char)letter) || letter == ' ' ? 1 : 0;
        return (isNamed && isEnded) || wordLike * 3 >= length * 2 ? length + (isEnded ? 1 : 0) : 0;
    }
}
