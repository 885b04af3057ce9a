using System.Globalization;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Settings;

/// <summary>
/// Numbers with units. Like the value types beside it, it throws <see cref="FormatException"/>; the reader adds the
/// place.
/// </summary>
internal static class Quantity
{
    public static long Whole(string text)
    {
        var digits = text.StartsWith('-') ? text[1..] : text;
        var isHex = digits.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        if (
            !uint.TryParse(
                digits.AsSpan(isHex ? 2 : 0),
                isHex ? NumberStyles.AllowHexSpecifier : default,
                CultureInfo.InvariantCulture,
                out var value
            )
        )
        {
            throw new FormatException($"'{text}' is not a decimal or 0x hexadecimal number of up to 32 bits");
        }

        return digits.Length < text.Length ? -value : value;
    }

    /// <summary>The units are tried in order, and the number may also stand alone.</summary>
    public static double Parse(string text, string expected, params (string Name, double Scale)[] units)
    {
        var (name, scale) = units
            .Append(("", 1))
            .First(unit => text.EndsWith(unit.Item1, StringComparison.OrdinalIgnoreCase));
        const NumberStyles Style =
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingSign | NumberStyles.AllowTrailingWhite;
        return
            double.TryParse(text[..^name.Length], Style, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number * scale
            : throw new FormatException($"'{text}' is not {expected}");
    }

    /// <summary>With the digits that <see cref="Parse"/> needs to give the same number back, and no exponent.</summary>
    public static string ToText(double number)
    {
        const int MostDecimals = 340;
        var shortest = number.ToString("R", CultureInfo.InvariantCulture);
        return shortest.Contains('E')
            ? number.ToString($"F{MostDecimals}", CultureInfo.InvariantCulture).TrimEnd('0')
            : shortest;
    }
}

/// <summary>A path, already joined to the folder of the file that names it.</summary>
internal readonly record struct FileName(string Path);

/// <summary>A port pin, written as such or as one of its functions: P15 or PWM0.</summary>
internal readonly record struct PinName(string Name)
{
    public static implicit operator string(PinName pin) => pin.Name;

    public static PinName Parse(string text) =>
        new(
            PinTable.Find(text)
                ?? throw new FormatException(
                    $"there is no pin '{text}'; pins are P00 to P61 and P70 to P87, or a function such as PWM0"
                )
        );

    public override string ToString() => Name;
}

/// <summary>Time by the board's clock, which knows nothing of machine cycles.</summary>
internal readonly record struct Interval(long Ticks)
{
    public static Interval Milliseconds(double count) => new((long)(count * Time.Ticks.PerMillisecond));

    public static Interval Parse(string text) =>
        Duration.Parse(text) is { IsCycles: false } time
            ? new(time.Amount)
            : throw new FormatException($"the board does not count cycles; write '{text}' in ns, us, ms or s");

    /// <summary>Rounded down to a nanosecond, which <see cref="Parse"/> rounds up to the same tick.</summary>
    public string ToText() =>
        string.Create(CultureInfo.InvariantCulture, $"{decimal.Floor(Ticks * 1000m / Time.Ticks.PerMicrosecond)}ns");
}

internal readonly record struct Frequency(double Hertz)
{
    /// <summary>To the nearest tick.</summary>
    public long Period => (long)Math.Round(Ticks.PerSecond / Hertz);

    public static Frequency Parse(string text) =>
        Quantity.Parse(text, "a frequency such as 50Hz, 15.7kHz or 12MHz", ("MHz", 1e6), ("kHz", 1e3), ("Hz", 1))
            is var hertz
                and >= 0.001
                and <= 72e6
            ? new(hertz)
            : throw new FormatException($"{text} is not from 0.001Hz to 72MHz");
}

internal readonly record struct Voltage(double Volts)
{
    public static Voltage Parse(string text) =>
        Quantity.Parse(text, "a voltage such as 1.2V or 470mV", ("mV", 1e-3), ("V", 1))
            is var volts
                and >= 0
                and <= Pin.SupplyVolts + 1e-9
            ? new(volts)
            : throw new FormatException($"{text} is not from 0V to the supply of 3.3V");
}

internal readonly record struct Percentage(double Percent)
{
    public double Fraction => Percent / 100;

    public static Percentage Parse(string text) =>
        text.EndsWith('%')
        && Quantity.Parse(text, "a percentage such as 50%", ("%", 1)) is var percent and >= 0 and <= 100
            ? new(percent)
            : throw new FormatException($"'{text}' is not a percentage from 0% to 100%");
}

/// <summary>Pairs of hexadecimal digits, with blanks between them or not.</summary>
internal readonly record struct HexBytes(byte[] Bytes)
{
    public static HexBytes Parse(string text)
    {
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return
            words.Length > 0 && Array.TrueForAll(words, word => word.Length % 2 == 0 && word.All(char.IsAsciiHexDigit))
            ? new(Convert.FromHexString(string.Concat(words)))
            : throw new FormatException($"'{text}' is not bytes in hexadecimal, such as 'A0 10 5A'");
    }

    public override string ToString() =>
        string.Join(' ', Bytes.Select(value => value.ToString("X2", CultureInfo.InvariantCulture)));
}
