using System.Globalization;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.Numbers;

internal static class ValueText
{
    /// <summary>In decimal, and in hexadecimal too where that differs.</summary>
    public static string Of(long value) => value < 10 ? Of(value, 'd') : $"{value} (0x{value:X})";

    /// <summary>In one of GDB's formats: x, d, u, t (binary), o or c.</summary>
    public static string Of(long value, char format, int bits = 64) =>
        format switch
        {
            'x' => "0x" + value.ToString($"X{(bits == 64 ? 1 : (bits + 3) / 4)}", CultureInfo.InvariantCulture),
            't' => value.ToString($"B{(bits == 64 ? 1 : bits)}", CultureInfo.InvariantCulture),
            'o' => "0" + Convert.ToString(value, 8),
            'c' => Character((byte)value),
            'd' => SignExtended(value, bits).ToString(CultureInfo.InvariantCulture),
            'u' => ((ulong)value).ToString(CultureInfo.InvariantCulture),
            _ => throw new DebugException($"'{format}' is not one of the formats x, d, u, t, o and c"),
        };

    public static string Seconds(long ticks) =>
        string.Create(CultureInfo.InvariantCulture, $"{(double)ticks / Ticks.PerSecond:0.000000} s");

    private static string Character(byte code) => code is >= 0x20 and < 0x7F ? $"'{(char)code}'" : $"'\\x{code:X2}'";

    private static long SignExtended(long value, int bits) => value << (64 - bits) >> (64 - bits);
}
