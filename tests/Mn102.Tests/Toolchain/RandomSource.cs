using System.Text;
using Mn102.Hardware.Instructions;

namespace Mn102.Tests.Toolchain;

/// <summary>
/// Seeded sources over all the forms that GNU as knows, with operands at the edges of their fields, and clear of its
/// faults.
/// </summary>
internal sealed class RandomSource(int seed)
{
    private const int Labels = 60;

    // csharpier-ignore
    private static readonly int[] Edges =
    [
        0, 1, 2, 0x7E, 0x7F, 0x80, 0xFF, 0x100, 0x7FFF, 0x8000, 0xFFFF, 0x10000, 0x7FFFFF, 0x800000, 0xFFFFFF,
        -1, -0x80, -0x81, -0x8000, -0x8001, -0x800000,
    ];

    private static readonly string[] Operators = ["+", "-", "*", "|", "&", "^", "==", "!=", "<", ">=", "&&", "||"];

    private readonly Random _random = new(seed);
    private readonly StringBuilder _text = new();
    private readonly StringBuilder _definedLater = new();
    private int _constants;
    private int _nextLabel;

    public static InstructionForm[] BaseForms { get; } = [.. InstructionTable.Forms.Where(form => !form.IsAddition)];

    public string Write()
    {
        var forms = BaseForms
            .Concat(BaseForms)
            .Concat(Enumerable.Repeat(BaseForms.Where(form => form.ChangesFlow), 4).SelectMany(more => more))
            .ToArray();
        _random.Shuffle(forms);
        foreach (var form in forms)
        {
            if (_nextLabel < Labels && _random.Next(8) == 0)
                DefineLabel(statement: "");
            if (_random.Next(12) == 0)
                _text.Append(Directive()).Append('\n');
            var line = $"{form.Mnemonic} {string.Join(",", Operands(form))}";
            _text
                .Append(_random.Next(2) == 0 ? line : line.Replace(form.Mnemonic, form.Mnemonic.ToLowerInvariant()))
                .Append('\n');
        }

        while (_nextLabel < Labels)
            DefineLabel(statement: " nop");
        return _text.Append(_definedLater).ToString();
    }

    private void DefineLabel(string statement)
    {
        _text.Append('L').Append(_nextLabel).Append(':').Append(statement).Append('\n');
        _nextLabel++;
    }

    private string Directive() =>
        _random.Next(8) switch
        {
            0 => $".align {_random.Next(3)}",
            1 => $".space {_random.Next(1, 120)}, {_random.Next(256)}",
            2 => _random.Next(4) == 0 ? $".space {_random.Next(8000, 30000)}" : ".ascii \"a;#/*\\n\\101\\x42\"",
            3 => $".long {Label()}+{_random.Next(9)}",
            4 => $".byte ({Calculation(3)})&255",
            5 => $".word ({Calculation(3)})&0xFFFF",
            6 => $".balign 4, {_random.Next(256)}",
            _ => $".long ({Calculation(4)})&0x7FFFFFFF",
        };

    private string Calculation(int depth)
    {
        if (depth == 0)
            return Spell(_random.Next(1, 200));
        return _random.Next(7) switch
        {
            0 => $"({Calculation(depth - 1)})",
            1 => $"{Pick("-", "~", "!")}({Calculation(depth - 1)})",
            2 => $"{Calculation(depth - 1)}{Pick("<<", "/", "%")}{_random.Next(1, 5)}",
            _ => $"{Calculation(depth - 1)} {Pick(Operators)} {Calculation(0)}",
        };
    }

    private IEnumerable<string> Operands(InstructionForm form)
    {
        var first = _random.Next(4);
        return form.Operands.Select(
            (operand, index) =>
            {
                var number = form.NeedsDistinctRegisters ? (first + index) % 4 : _random.Next(4);
                var register = operand.Register is null ? null : $"{operand.Register.First + (byte)number}";
                return operand.Kind switch
                {
                    OperandKind.Register => register!,
                    OperandKind.Psw or OperandKind.Mdr => $"{operand.Kind}".ToLowerInvariant(),
                    OperandKind.Label => Label(),
                    OperandKind.Immediate => Value(form, operand),
                    _ when operand.Index is not null => $"(d{_random.Next(4)},{register})",
                    _ when operand.Field is null => $"({register})",
                    _ => register is null ? $"({Value(form, operand)})" : $"({Value(form, operand)},{register})",
                };
            }
        );
    }

    /// <summary>Most are near, so that short branches occur.</summary>
    private string Label()
    {
        if (_random.Next(3) == 0)
            return $"L{_random.Next(Labels)}";
        return $"L{Math.Clamp(_nextLabel + _random.Next(-6, 6), 0, Labels - 1)}";
    }

    private string Value(InstructionForm form, OperandPattern operand)
    {
        var field = operand.Field!;
        var min = field.Bits == 24 && operand.Kind == OperandKind.Immediate ? -0x800000 : field.Min;
        bool MeetsGnusFault(int edge) => form.Operation == Operation.Subtract && edge is >= 0x8000 and <= 0xFFFF;
        var value = Pick(Array.FindAll(Edges, edge => edge >= min && edge <= field.Max && !MeetsGnusFault(edge)));
        var mayBeDefinedLater =
            form.Operation != Operation.AddKeepingFlags && value >= 0 && value < (field.Bits == 24 ? 0x800000 : 0x8000);
        return _random.Next(8) switch
        {
            0 when field.Bits == 24 => Label(),
            1 when mayBeDefinedLater => Constant(value, isDefinedLater: true),
            2 => Constant(value, isDefinedLater: false),
            _ => Spell(value),
        };
    }

    private string Constant(int value, bool isDefinedLater)
    {
        var name = $"C{_constants}";
        _constants++;
        if (isDefinedLater)
            _definedLater.Append(".equ ").Append(name).Append(',').Append(Spell(value)).Append('\n');
        else
            _text.Append(name).Append(" = ").Append(Spell(value)).Append('\n');
        return name;
    }

    private string Spell(int value) =>
        value < 0
            ? $"-{Spell(-value)}"
            : Pick($"{value}", $"0x{value:X}", $"0{Convert.ToString(value, 8)}", $"0b{value:B}");

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
