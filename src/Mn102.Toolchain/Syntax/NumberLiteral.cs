namespace Mn102.Toolchain.Syntax;

internal static class NumberLiteral
{
    /// <summary>
    /// Decimal, 0x1F or x'1F', 0b101 or b'101', or octal after a leading 0. Null if the word is none of them, or needs
    /// over 64 bits.
    /// </summary>
    public static long? Parse(ReadOnlySpan<char> word) =>
        word switch
        {
            ['0', 'x' or 'X', _, ..] => Parse(word[2..], 16),
            ['0', 'b' or 'B', _, ..] => Parse(word[2..], 2),
            ['x' or 'X', '\'', .., '\''] => Parse(word[2..^1], 16),
            ['b' or 'B', '\'', .., '\''] => Parse(word[2..^1], 2),
            ['0', ..] => Parse(word, 8),
            _ => Parse(word, 10),
        };

    /// <summary>
    /// How many digits follow the quote at <paramref name="quote"/>, if it is the first of x'1F' or b'101'; else 0.
    /// </summary>
    public static int QuotedDigits(ReadOnlySpan<char> text, int quote)
    {
        if (quote == 0 || text[quote - 1] is not ('x' or 'X' or 'b' or 'B'))
            return 0;
        if (quote > 1 && Scanner.IsWordLetter(text[quote - 2]))
            return 0;
        var end = quote + 1;
        while (end < text.Length && char.IsAsciiLetterOrDigit(text[end]))
            end++;
        return end < text.Length && text[end] == '\'' ? end - quote - 1 : 0;
    }

    /// <summary>The value of a hexadecimal digit; more than any radix for anything else.</summary>
    public static int Digit(char letter) =>
        letter switch
        {
            >= '0' and <= '9' => letter - '0',
            >= 'a' and <= 'f' => letter - 'a' + 10,
            >= 'A' and <= 'F' => letter - 'A' + 10,
            _ => int.MaxValue,
        };

    /// <summary>Digits alone, with no prefix.</summary>
    public static long? Parse(ReadOnlySpan<char> digits, uint radix)
    {
        ulong value = 0;
        foreach (var letter in digits)
        {
            var digit = (uint)Digit(letter);
            if (digit >= radix || value > (ulong.MaxValue - digit) / radix)
                return null;
            value = (value * radix) + digit;
        }

        return (long)value;
    }
}
