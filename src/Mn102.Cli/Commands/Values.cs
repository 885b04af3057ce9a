using System.Globalization;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Cli.Commands;

/// <summary>Reads the values of options. Errors name the option.</summary>
internal static class Values
{
    public static int Number(string option, string text, int min, int max)
    {
        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (!UInt128.TryParse(text.AsSpan(isHex ? 2 : 0), style, CultureInfo.InvariantCulture, out var value))
            throw new InputException(option, $"'{text}' is not a decimal or 0x hexadecimal number");

        return value >= (uint)min && value <= (uint)max
            ? (int)value
            : throw new InputException(option, $"{text} is not from {min} to 0x{max:X}");
    }

    /// <summary>A number, or a symbol or register name with an optional +offset.</summary>
    public static int Address(string option, string text, FirmwareImage image, RegisterMap registers)
    {
        if (text.Length == 0 || char.IsAsciiDigit(text[0])) return Number(option, text, 0, MemoryMap.AddressMask);
        var parts = text.Split('+', 2);
        var name = parts[0];

        // C compilers put an underscore in front of every name.
        var found = image.FindSymbol(name) ?? image.FindSymbol("_" + name) ?? (registers.Find(name) as RegisterDefinition)?.Address;
        if (found is { } address)
            return parts.Length == 1 ? address : address + Number(option, parts[1], 0, MemoryMap.AddressMask - address);

        var hint = image.Symbols.Count == 0
            ? "; it has no symbols at all, so give a number"
            : Spelling.Hint(name, image.Symbols.Select(symbol => symbol.Name));
        throw new InputException(option, $"{image.Name} has no symbol '{name}'{hint}");
    }

    /// <summary>ADDR:LENGTH.</summary>
    public static (int Address, int Length) Range(string option, string text, FirmwareImage image, RegisterMap registers)
    {
        if (text.Split(':') is not [var start, var length]) throw new InputException(option, $"'{text}' is not written ADDR:LENGTH");
        var address = Address(option, start, image, registers);
        return (address, Number(option, length, 1, MemoryMap.Everything.End - address));
    }

    public static Duration Duration(string option, string text)
    {
        try
        {
            return Emulation.Time.Duration.Parse(text);
        }
        catch (FormatException error)
        {
            throw new InputException(option, error.Message);
        }
    }

    public static T Choice<T>(string option, string text, IReadOnlyList<T> choices, Func<T, string> name) where T : class =>
        choices.FirstOrDefault(choice => name(choice).Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(option, $"'{text}' is not one of: {string.Join(", ", choices.Select(name))}");

    public static string Choice(string option, string text, params string[] choices) => Choice(option, text, choices, choice => choice);
}
