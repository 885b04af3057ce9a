using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Syntax;

/// <summary>
/// An IEEE 754 binary format, and the reading of numbers into it.
/// <para>
/// .NET's own parser would not give GNU's bytes. GNU as rounds a number that lies halfway between two values away from
/// zero, not to the even one, and sets every fraction bit of a NaN. So the number is rounded here, as an exact ratio.
/// </para>
/// </summary>
internal sealed partial record FloatFormat(int Bytes, int FractionBits)
{
    /// <summary>Far beyond the range of a double. It bounds the size of the ratio.</summary>
    private const int MaxDigits = 5000;

    public static FloatFormat Single { get; } = new(Bytes: 4, FractionBits: 23);

    public static FloatFormat Double { get; } = new(Bytes: 8, FractionBits: 52);

    private ulong SignBit => 1UL << ((8 * Bytes) - 1);

    private ulong Infinity => SignBit - (1UL << FractionBits);

    private int MaxExponent => (int)(Infinity >> (FractionBits + 1));

    /// <summary>The bits of the next number. It may have a prefix such as <c>0r</c>, as compilers write.</summary>
    public ulong Read(Scanner scanner, DiagnosticList diagnostics)
    {
        var location = scanner.Location;
        var rest = scanner.Rest;
        var comma = rest.IndexOf(',');
        var text = (comma < 0 ? rest : rest[..comma]).TrimEnd().ToString();
        var match = Literal().Match(text);
        if (!match.Success || text.Length > MaxDigits)
            throw scanner.Expected("a number such as 1.5e3, Infinity or NaN");
        scanner.Position += match.Length;

        var sign = match.Groups["sign"].Value == "-" ? SignBit : 0;
        var quietBit = 1UL << (FractionBits - 1);
        switch (match.Groups["word"].Value.ToLowerInvariant())
        {
            case "inf" or "infinity":
                return sign | Infinity;
            case "nan" or "qnan":
                return sign | (SignBit - 1);
            case "snan":
                return sign | (SignBit - 1 - quietBit);
        }

        var fraction = match.Groups["fraction"].Value;
        var digits = BigInteger.Parse(match.Groups["whole"].Value + fraction, CultureInfo.InvariantCulture);
        if (digits.IsZero)
            return sign;

        var exponent = match.Groups["exponent"] is { Success: true } written
            ? BigInteger.Parse(written.Value, CultureInfo.InvariantCulture)
            : 0;
        var powerOfTen = (int)BigInteger.Clamp(exponent - fraction.Length, -2 * MaxDigits, 2 * MaxDigits);
        var format = $"a {8 * Bytes}-bit floating-point number";
        var bits = Round(digits, powerOfTen)
            ?? throw new SourceException(location, $"{match.Value} is too large for {format}");
        if (bits == 0)
            diagnostics.Warn(location, $"{match.Value} is too small for {format}, and becomes 0");
        return sign | bits;
    }

    /// <summary>Null if the number is too large.</summary>
    private ulong? Round(BigInteger digits, int powerOfTen)
    {
        var numerator = digits * BigInteger.Pow(10, Math.Max(0, powerOfTen));
        var denominator = BigInteger.Pow(10, Math.Max(0, -powerOfTen));
        BigInteger TimesTwoToThe(int power) => (numerator << power) / denominator;

        var exponent = (int)(numerator.GetBitLength() - denominator.GetBitLength());
        if (TimesTwoToThe(-exponent).IsZero)
            exponent--;
        if (exponent > MaxExponent)
            return null;

        // Subnormal numbers share the lowest exponent. The leading 1 of any other adds itself to the exponent's field.
        var minExponent = 1 - MaxExponent;
        exponent = Math.Max(exponent, minExponent);
        var halves = (ulong)TimesTwoToThe(FractionBits + 1 - exponent);
        return ((ulong)(exponent - minExponent) << FractionBits) + ((halves + 1) / 2);
    }

    [GeneratedRegex(
        @"^(0[a-z])?(?<sign>[-+]?)\s*((?<word>inf(inity)?|[qs]?nan)"
            + @"|(?=\.?[0-9])(?<whole>[0-9]*)(\.(?<fraction>[0-9]*))?(e(?<exponent>[-+]?[0-9]+))?)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Literal();
}
