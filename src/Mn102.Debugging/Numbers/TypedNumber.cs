using System.Globalization;
using Mn102.Debugging.Errors;
using Mn102.Images;
using Mn102.Toolchain.Syntax;

namespace Mn102.Debugging.Numbers;

/// <summary>
/// A number in an expression, which is read as in C and the assembler, with one exception. Listings show addresses as
/// six hexadecimal digits with no 0x, and people type what they see. So where an address is wanted, a word of that form
/// is hexadecimal, and so is a word that is no number in C. <see cref="Remark"/> tells the user how a number was read
/// wherever they may have meant another radix.
/// </summary>
internal sealed record TypedNumber(string Word, long Value, string? Remark = null)
{
    /// <summary>Anything shorter is a count or an offset, and not copied from a listing.</summary>
    private const int ShortestAddress = 4;

    /// <summary>What to add to an error about a word that may be an address without its 0x.</summary>
    public static string HexHint(string word) =>
        word.All(char.IsAsciiHexDigit) ? $"; for hexadecimal, write 0x{word}" : "";

    public static TypedNumber Parse(string word, bool isAddress)
    {
        var asInC = NumberLiteral.Parse(word);
        var mayBeAddress = isAddress && word.Length >= ShortestAddress;
        var mayBeBareHex = mayBeAddress && (asInC is null || AddressText.IsShownAddress(word));
        if (
            mayBeBareHex
            && uint.TryParse(word, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var address)
        )
        {
            return new TypedNumber(word, address, $"{word} is taken as hexadecimal, 0x{address:X6}");
        }

        var isDigits = word.All(char.IsAsciiDigit);
        var isOctal = isDigits && word is ['0', _, ..];
        if (asInC is not { } value)
        {
            var cause = isOctal ? " in octal, which a leading 0 stands for" : "";
            throw new DebugException($"'{word}' is not a number{cause}{HexHint(word)}");
        }

        var isAmbiguous = isDigits && value > 7 && word.Length >= ShortestAddress && (isAddress || isOctal);
        if (!isAmbiguous)
            return new TypedNumber(word, value);
        var radix = isOctal ? "octal" : "decimal";
        return new TypedNumber(word, value, $"{word} is taken as {radix}, 0x{value:X6}{HexHint(word)}");
    }
}
