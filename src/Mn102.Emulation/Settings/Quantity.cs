using System.Globalization;

namespace Mn102.Emulation.Settings;

/// <summary>Reads and writes numbers, with or without units. Bad text gives a <see cref="FormatException"/>.</summary>
internal static class Quantity
{
    /// <summary>Reads a decimal or hexadecimal integer.</summary>
    public static long Whole(string text)
    {
        var isNegative = text.StartsWith('-');
        var unsigned = isNegative ? text[1..] : text;
        var isHex = unsigned.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var digits = isHex ? unsigned[2..] : unsigned;
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (!uint.TryParse(digits, style, CultureInfo.InvariantCulture, out var value))
            throw new FormatException($"'{text}' is not a decimal or 0x hexadecimal number of up to 32 bits");
        return isNegative ? -value : value;
    }

    /// <summary>The units are tried in order, and the number may also stand alone.</summary>
    public static double Parse(string text, string expected, params (string Name, double Scale)[] units)
    {
        const NumberStyles Style =
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign | NumberStyles.AllowTrailingWhite;
        var (name, scale) = units
            .Append((Name: "", Scale: 1))
            .First(unit => text.EndsWith(unit.Name, StringComparison.OrdinalIgnoreCase));
        var isNumber = double.TryParse(text[..^name.Length], Style, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
            throw new FormatException($"'{text}' is not {expected}");
        return number * scale;
    }

    /// <summary>Writes enough digits for <see cref="Parse"/> to give the same number back, and no exponent.</summary>
    public static string ToText(double number)
    {
        const int MostDecimals = 340;
        var shortest = number.ToString("R", CultureInfo.InvariantCulture);
        return shortest.Contains('E')
            ? number.ToString($"F{MostDecimals}", CultureInfo.InvariantCulture).TrimEnd('0')
            : shortest;
    }
}
