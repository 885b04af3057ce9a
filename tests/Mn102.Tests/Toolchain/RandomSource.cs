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

    private static readonly int[] Edges =
    [
        0,
        1,
        2,
        0x7E,
        0x7F,
        0x80,
        0xFF,
        0x100,
        0x7FFF,
        0x8000,
        0xFFFF,
        0x10000,
        0x7FFFFF,
        0x800000,
        0xFFFFFF,
        -1,
        -0x80,
        -0x81,
        -0x8000,
        -0x8001,
        -0x800000,
    ];

    private readonly Random _random = new(seed);
    private readonly StringBuilder _text = new(),
        _definedLater = new();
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
                _text.Append('L').Append(_nextLabel++).Append(":\n");
            if (_random.Next(12) == 0)
                _text.Append(Directive()).Append('\n');
            var line = $"{form.Mnemonic} {string.Join(",", Operands(form))}";
            _text
                .Append(_random.Next(2) == 0 ? line : line.Replace(form.Mnemonic, form.Mnemonic.ToLowerInvariant()))
                .Append('\n');
        }

        while (_nextLabel < Labels)
            _text.Append('L').Append(_nextLabel++).Append(": nop\n");
        return _text.Append(_definedLater).ToString();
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

    private string Calculation(int depth) =>
        depth == 0
            ? Spell(_random.Next(1, 200))
            : _random.Next(7) switch
            {
                0 => $"({Calculation(depth - 1)})",
                1 => $"{Pick("-", "~", "!")}({Calculation(depth - 1)})",
                2 => $"{Calculation(depth - 1)}{Pick("<<", "/", "%")}{_random.Next(1, 5)}",
                _ =>
                    $"{Calculation(depth - 1)} {Pick("+", "-", "*", "|", "&", "^", "==", "!=", "<", ">=", "&&", "||")} {Calculation(0)}",
            };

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

    private string Label() =>
        $"L{(_random.Next(3) == 0 ? _random.Next(Labels) : Math.Clamp(_nextLabel + _random.Next(-6, 6), 0, Labels - 1))}";

    private string Value(InstructionForm form, OperandPattern operand)
    {
        var field = operand.Field!;
        var min = field.Bits == 24 && operand.Kind == OperandKind.Immediate ? -0x800000 : field.Min;
        var value = Pick([
            .. Edges.Where(edge =>
                edge >= min
                && edge <= field.Max
                && (form.Operation != Operation.Subtract || edge is < 0x8000 or > 0xFFFF)
            ),
        ]);
        switch (_random.Next(8))
        {
            case 0 when field.Bits == 24:
                return Label();
            case 1
                when form.Operation != Operation.AddKeepingFlags
                    && value >= 0
                    && value < (field.Bits == 24 ? 0x800000 : 0x8000):
                _definedLater.Append(".equ C").Append(_constants).Append(',').Append(Spell(value)).Append('\n');
                return $"C{_constants++}";
            case 2:
                _text.Append('C').Append(_constants).Append(" = ").Append(Spell(value)).Append('\n');
                return $"C{_constants++}";
            default:
                return Spell(value);
        }
    }

    private string Spell(int value) =>
        value < 0
            ? $"-{Spell(-value)}"
            : Pick($"{value}", $"0x{value:X}", $"0{Convert.ToString(value, 8)}", $"0b{value:B}");

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];
}
