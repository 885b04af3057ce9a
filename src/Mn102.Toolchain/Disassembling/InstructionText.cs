using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>One instruction in the assembler's syntax.</summary>
internal static class InstructionText
{
    /// <summary>Where the operands start.</summary>
    public const int MnemonicWidth = 8;

    private static readonly string[] Registers = ["d0", "d1", "d2", "d3", "a0", "a1", "a2", "a3"];

    /// <param name="instruction">As decoded.</param>
    /// <param name="address">Where it is.</param>
    /// <param name="nameOf">The name of an address, or null to show the number.</param>
    /// <param name="sizedOperand">
    /// The operand, if any, that gets a suffix such as <c>:16</c> to force the size of its field.
    /// </param>
    public static string Format(
        in Instruction instruction,
        int address,
        Func<int, string?> nameOf,
        int? sizedOperand = null
    )
    {
        var form = instruction.Form;
        var mnemonic = form.Mnemonic.ToLowerInvariant();
        if (form.Operands.Count == 0)
            return mnemonic;
        var first = Operand(instruction, 0, address, nameOf, sizedOperand == 0);
        return form.Operands.Count == 1
            ? $"{mnemonic, -MnemonicWidth}{first}"
            : $"{mnemonic, -MnemonicWidth}{first},{Operand(instruction, 1, address, nameOf, sizedOperand == 1)}";
    }

    private static string Operand(
        in Instruction instruction,
        int index,
        int address,
        Func<int, string?> nameOf,
        bool isSized
    )
    {
        var operand = instruction[index];
        var pattern = instruction.Form.Operands[index];
        string? value = null;
        if (pattern.Field is { } field)
        {
            var target = instruction.AddressIn(index, address);
            if (target is { } named)
                value = nameOf(named);
            value ??=
                operand.Kind == OperandKind.Label
                    ? $"0x{target:X6}"
                    : Number(operand.Value, IsMask(instruction.Form, operand));
            if (isSized)
                value = $"{value}:{field.Bits}";
        }

        return operand.Kind switch
        {
            OperandKind.Register => Registers[(int)operand.Register],
            OperandKind.Psw => "psw",
            OperandKind.Mdr => "mdr",
            OperandKind.Memory when pattern.HasBit => $"({Location(operand, value)}){operand.Bit}",
            OperandKind.Memory => $"({Location(operand, value)})",
            _ => value!,
        };
    }

    private static string Location(Operand operand, string? value)
    {
        if (operand.Register == CpuRegister.None)
            return value!;
        var offset = operand.Index == CpuRegister.None ? value : Registers[(int)operand.Index];
        return offset is null ? Registers[(int)operand.Register] : $"{offset},{Registers[(int)operand.Register]}";
    }

    private static bool IsMask(InstructionForm form, Operand operand) =>
        operand.Kind == OperandKind.Immediate
        && form.Operation
            is Operation.And
                or Operation.Or
                or Operation.Xor
                or Operation.TestBits
                or Operation.SetBits
                or Operation.ClearBits
                or Operation.AndPsw
                or Operation.OrPsw;

    private static string Number(int value, bool isMask)
    {
        if (isMask || value > byte.MaxValue)
            return $"0x{value:X2}";
        return value < -byte.MaxValue ? $"-0x{-value:X}" : $"{value}";
    }
}
