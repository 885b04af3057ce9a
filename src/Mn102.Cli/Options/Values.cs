using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Cli.Options;

/// <summary>Reads the values of options. Errors name the option.</summary>
internal static class Values
{
    /// <summary>ADDR:LENGTH.</summary>
    public static (int Address, int Length) Range(
        string option,
        string text,
        FirmwareImage image,
        RegisterMap registers
    )
    {
        if (text.Split(':') is not [var start, var length])
            throw new InputException(option, $"'{text}' is not written ADDR:LENGTH");
        var address = AddressText.Address(option, start, image, registers);
        return (address, AddressText.Number(option, length, 1, MemoryMap.Everything.End - address));
    }

    public static T Parse<T>(string option, string text, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (FormatException error)
        {
            throw new InputException(option, error.Message);
        }
    }

    public static T Choice<T>(string option, string text, IReadOnlyList<T> choices, Func<T, string> name)
        where T : class =>
        choices.FirstOrDefault(choice => name(choice).Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException(option, $"'{text}' is not one of: {string.Join(", ", choices.Select(name))}");

    public static string Choice(string option, string text, params string[] choices) =>
        Choice(option, text, choices, choice => choice);
}
