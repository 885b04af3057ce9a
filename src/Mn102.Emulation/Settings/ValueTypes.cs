using System.Globalization;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Settings;

// The types that a key can have, beside numbers, text and enums. Each Parse throws a FormatException that gives only
// the cause, and the reader adds the key's name and position.

/// <summary>A path, already joined to the folder of the file that names it.</summary>
internal readonly record struct FileName(string Path);

/// <summary>A port pin, written as such or as one of its functions: P15 or PWM0.</summary>
internal readonly record struct PinName(string Name)
{
    public static implicit operator string(PinName pin) => pin.Name;

    public static PinName Parse(string text)
    {
        var name = PinTable.Find(text)
            ?? throw new FormatException(
                $"there is no pin '{text}'; pins are P00 to P61 and P70 to P87, or a function such as PWM0"
            );
        return new PinName(name);
    }

    public override string ToString() => Name;
}

/// <summary>
/// A length of time. It cannot be given in machine cycles, since the board does not know the chip's speed.
/// </summary>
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

    public static Frequency Parse(string text)
    {
        const string Expected = "a frequency such as 50Hz, 15.7kHz or 12MHz";
        var hertz = Quantity.Parse(text, Expected, ("MHz", 1e6), ("kHz", 1e3), ("Hz", 1));
        if (hertz is < 0.001 or > 72e6)
            throw new FormatException($"{text} is not from 0.001Hz to 72MHz");
        return new Frequency(hertz);
    }
}

internal readonly record struct Voltage(double Volts)
{
    public static Voltage Parse(string text)
    {
        const double RoundingError = 1e-9;
        var volts = Quantity.Parse(text, "a voltage such as 1.2V or 470mV", ("mV", 1e-3), ("V", 1));
        if (volts is < 0 or > Pin.SupplyVolts + RoundingError)
            throw new FormatException($"{text} is not from 0V to the supply of 3.3V");
        return new Voltage(volts);
    }
}

internal readonly record struct Percentage(double Percent)
{
    public double Fraction => Percent / 100;

    public static Percentage Parse(string text)
    {
        if (text.EndsWith('%'))
        {
            var percent = Quantity.Parse(text, "a percentage such as 50%", ("%", 1));
            if (percent is >= 0 and <= 100)
                return new Percentage(percent);
        }

        throw new FormatException($"'{text}' is not a percentage from 0% to 100%");
    }
}

/// <summary>Pairs of hexadecimal digits, with blanks between them or not.</summary>
internal readonly record struct HexBytes(byte[] Bytes)
{
    public static HexBytes Parse(string text)
    {
        var words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var isHex = Array.TrueForAll(words, word => word.Length % 2 == 0 && word.All(char.IsAsciiHexDigit));
        if (words.Length == 0 || !isHex)
            throw new FormatException($"'{text}' is not bytes in hexadecimal, such as 'A0 10 5A'");
        return new HexBytes(Convert.FromHexString(string.Concat(words)));
    }

    public override string ToString() =>
        string.Join(' ', Bytes.Select(value => value.ToString("X2", CultureInfo.InvariantCulture)));
}
