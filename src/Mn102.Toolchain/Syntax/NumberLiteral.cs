namespace Mn102.Toolchain.Syntax;

internal static class NumberLiteral
{
    /// <summary>Decimal, 0x hex, 0b binary, or octal after a leading 0. Null if the word is none of them, or needs over 64 bits.</summary>
    public static long? Parse(string word)
    {
        var (radix, prefix) = word switch
        {
            ['0', 'x' or 'X', _, ..] => (16, 2),
            ['0', 'b' or 'B', _, ..] => (2, 2),
            ['0', ..] => (8, 0),
            _ => (10, 0),
        };
        UInt128 value = 0;
        foreach (var letter in word.AsSpan(prefix))
        {
            if (Digit(letter) >= radix) return null;
            value = (value * (uint)radix) + (uint)Digit(letter);
            if (value > ulong.MaxValue) return null;
        }

        return (long)value;
    }

    /// <summary>The value of a hexadecimal digit; more than any radix for anything else.</summary>
    public static int Digit(char letter) =>
        char.IsAsciiDigit(letter) ? letter - '0' : char.IsAsciiHexDigit(letter) ? char.ToLowerInvariant(letter) - 'a' + 10 : int.MaxValue;
}
