using System.Globalization;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;

namespace Mn102.Images;

/// <summary>
/// Numbers and addresses as users write them. Errors name the place that is given: an option, or a file and line.
/// </summary>
internal static class AddressText
{
    public static int Number(string place, string text, int min, int max)
    {
        var isHex = text.StartsWith("0x", StringComparison.OrdinalIgnoreCase);
        var style = isHex ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        if (!UInt128.TryParse(text.AsSpan(isHex ? 2 : 0), style, CultureInfo.InvariantCulture, out var value))
            throw new InputException(place, $"'{text}' is not a decimal or 0x hexadecimal number");

        return value >= (uint)min && value <= (uint)max
            ? (int)value
            : throw new InputException(place, $"{text} is not from {min} to 0x{max:X}");
    }

    /// <summary>Such as 008010. All of the chip's memory lies below 0x100000, so the first digit is 0.</summary>
    public static bool IsShownAddress(string word) => word is ['0', _, _, _, _, _] && word.All(char.IsAsciiHexDigit);

    /// <summary>A number, or six hexadecimal digits as listings show them.</summary>
    public static int NumericAddress(string place, string text)
    {
        if (!IsShownAddress(text))
            return Number(place, text, 0, MemoryMap.AddressMask);

        // A decimal address with a zero in front, such as 032768, would name no memory as a hexadecimal one.
        var isDecimal =
            int.TryParse(text, CultureInfo.InvariantCulture, out var address)
            && address >= MemoryMap.TvRegisters.Start
            && address < MemoryMap.CoreRegisters.End;
        return isDecimal ? address : Convert.ToInt32(text, 16);
    }

    /// <summary>A number, or a symbol or register name with an optional +offset.</summary>
    public static int Address(string place, string text, FirmwareImage image, RegisterMap registers)
    {
        if (text.Length == 0 || char.IsAsciiDigit(text[0]))
            return NumericAddress(place, text);
        var parts = text.Split('+', 2, StringSplitOptions.TrimEntries);
        var name = parts[0];

        // C compilers put an underscore in front of every name.
        var found = image.FindSymbol(name)
            ?? image.FindSymbol("_" + name)
            ?? (registers.Find(name) as RegisterDefinition)?.Address;
        if (found is { } address)
            return parts.Length == 1 ? address : address + Number(place, parts[1], 0, MemoryMap.AddressMask - address);

        var symbolNames = image.Symbols.Select(symbol => symbol.Name);
        var registerNames = registers.Registers.Select(register => register.Name);
        var hint =
            image.Symbols.Count == 0
                ? "; it has no symbols at all, so give a number"
                : Spelling.Hint(name, symbolNames.Concat(registerNames));
        throw new InputException(place, $"{image.Name} has no symbol '{name}'{hint}");
    }
}
