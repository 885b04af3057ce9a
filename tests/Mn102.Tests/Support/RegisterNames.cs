using System.Text.RegularExpressions;
using Mn102.Hardware.Registers;

namespace Mn102.Tests.Support;

/// <summary>A write of one or two bytes over the bus.</summary>
internal sealed record BusWrite(int Address, int Bytes, int Value);

/// <summary>
/// Lets tests name registers and fields as the manual does. A list of writes is separated by blanks, and each write has
/// one of these forms:
/// <list type="bullet">
/// <item><c>TM0BR=03</c>: a value in hex. Two digits write a byte, and four a word.</item>
/// <item>
/// <c>TM0MD(LD S=3)</c>: the whole register, by its fields. A field without a value is 1, a field that is left out is
/// 0, and a value is decimal or starts with 0x. A field may drop the prefix that it shares with its register, so LD
/// stands for TM0LD here.
/// </item>
/// <item><c>9FFE=8091</c>: an address in hex, for memory.</item>
/// </list>
/// </summary>
internal static partial class RegisterNames
{
    public static int AddressOf(string register) => RegisterMap.Default[register].Address;

    /// <summary>The value of a register or an OSD code word that has these fields, such as "LD S=3".</summary>
    public static int ValueOf(string register, string fields)
    {
        var layout = RegisterMap.Default.Find(register) ?? throw new ArgumentException($"{register} is unknown.");
        var word = layout is CodeWordDefinition code ? code.Blank : 0;
        foreach (var setting in fields.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = setting.Split('=');
            var field = FieldOf(layout, parts[0]);
            var value = parts.Length == 1 ? 1 : ParseNumber(parts[1]);
            word = field.Set(word, value);
            Assert.True(field.Get(word) == value, $"{value} does not fit {register}.{field}.");
        }

        return word;
    }

    /// <summary>Looks up "REGISTER" or "REGISTER.FIELD". Without a field, the bits are all of the register.</summary>
    public static (RegisterDefinition Register, BitField Bits) Find(string name)
    {
        var parts = name.Split('.');
        var register = RegisterMap.Default[parts[0]];
        var bits = parts.Length == 1 ? new BitField(name, register.Bits - 1, 0) : FieldOf(register, parts[1]);
        return (register, bits);
    }

    /// <summary>Replaces each operand such as <c>(CPUM)</c> in assembly source by the register's address.</summary>
    public static string ResolveIn(string source) =>
        OperandPattern()
            .Replace(source, operand =>
                RegisterMap.Default.Find(operand.Groups["name"].Value) is RegisterDefinition register
                    ? $"(0x{register.Address:X4})"
                    : operand.Value
            );

    public static BusWrite[] ParseWrites(string writes)
    {
        Assert.True(string.IsNullOrWhiteSpace(WritePattern().Replace(writes, "")), $"'{writes}' is malformed.");
        return [.. WritePattern().Matches(writes).Select(ParseWrite)];
    }

    private static BusWrite ParseWrite(Match write)
    {
        var target = write.Groups["target"].Value;
        if (write.Groups["fields"] is { Success: true } fields)
            return new BusWrite(AddressOf(target), RegisterMap.Default[target].Bytes, ValueOf(target, fields.Value));

        var address = RegisterMap.Default.Find(target) is null ? Convert.ToInt32(target, 16) : AddressOf(target);
        var digits = write.Groups["hex"].Value;
        return new BusWrite(address, digits.Length == 4 ? 2 : 1, Convert.ToInt32(digits, 16));
    }

    private static BitField FieldOf(WordLayout layout, string name)
    {
        for (var prefixLength = 0; prefixLength <= layout.Name.Length; prefixLength++)
        {
            if (layout.FindField(layout.Name[..prefixLength] + name) is { } field)
                return field;
        }

        throw new ArgumentException($"{layout.Name} has no field {name}.");
    }

    private static int ParseNumber(string text) =>
        Convert.ToInt32(text, text.StartsWith("0x", StringComparison.Ordinal) ? 16 : 10);

    [GeneratedRegex(@"(?<target>\w+)(=(?<hex>[0-9A-Fa-f]+)|\((?<fields>[^)]*)\))")]
    private static partial Regex WritePattern();

    [GeneratedRegex(@"\((?<name>[A-Z][A-Z0-9]+)\)")]
    private static partial Regex OperandPattern();
}
