using Mn102.Hardware.Instructions;

namespace Mn102.Tests.Project;

/// <summary>What an instruction form does, in the notation that docs/reference/cpu.md explains.</summary>
internal static class OperationText
{
    public static string Of(InstructionForm form)
    {
        var (s, d) = form.Operands.Count == 0 ? ("", "") : (Value(form.Operands[0]), Value(form.Operands[^1]));
        var word = form.Operands is [{ Kind: OperandKind.Register }, ..] ? s + ".w" : s;
        var mask = form.Operands is [{ HasBit: true }, ..] ? "bit bp" : $"the bits of {s}";
        return form.Operation switch
        {
            Operation.Nop => "Nothing",
            Operation.Move or Operation.ReadPsw or Operation.ReadMdr => $"{d} = {s}",
            Operation.WritePsw or Operation.WriteMdr => $"{d} = {word}",
            Operation.LoadWord => $"{d} = sx(m16[{s}])",
            Operation.LoadPointer => $"{d} = m24[{s}]",
            Operation.LoadByte => $"{d} = sx(m8[{s}])",
            Operation.LoadByteUnsigned => $"{d} = m8[{s}]",
            Operation.StoreWord => $"m16[{d}] = {word}",
            Operation.StorePointer => $"m24[{d}] = {s}",
            Operation.StoreByte => $"m8[{d}] = {s}.b",
            Operation.AndPsw => $"PSW = PSW and {s}",
            Operation.OrPsw => $"PSW = PSW or {s}",
            Operation.ExtendIntoMdr => $"Every bit of MDR = bit 15 of {s}",
            Operation.ExtendWord => $"{d} = sx({s}.w)",
            Operation.ExtendWordUnsigned => $"{d} = {s}.w",
            Operation.ExtendByte => $"{d} = sx({s}.b)",
            Operation.ExtendByteUnsigned => $"{d} = {s}.b",
            Operation.Add or Operation.AddKeepingFlags => $"{d} = {d} + {s}",
            Operation.AddWithCarry => $"{d} = {d} + {s} + CF",
            Operation.Subtract => $"{d} = {d} - {s}",
            Operation.SubtractWithBorrow => $"{d} = {d} - {s} - CF",
            Operation.Compare => $"Test {d} - {s}",
            Operation.Multiply or Operation.QuickMultiply =>
                $"Signed {d}.w x {word}: bits 23:0 to {d}, and 31:16 to MDR",
            Operation.MultiplyUnsigned => $"Unsigned {d}.w x {word}: bits 23:0 to {d}, and 31:16 to MDR",
            Operation.QuickMultiplyLow => $"{d} = bits 23:0 of signed {d}.w x {word}",
            Operation.QuickMultiplyHigh => $"{d} = sx(bits 31:16 of signed {d}.w x {word})",
            Operation.Divide => $"Unsigned MDR:{d}.w / {word}: the quotient to {d}, and the remainder to MDR",
            Operation.And or Operation.Or or Operation.Xor =>
                $"{d}.w = {d}.w {form.Mnemonic.ToLowerInvariant()} {word}",
            Operation.Not => $"{d}.w = not {d}.w",
            Operation.TestBits => $"Test {d}.w and {word}",
            Operation.ShiftRightSigned => $"Shift {word} right into CF, keeping its sign",
            Operation.ShiftRight => $"Shift {word} right into CF",
            Operation.RotateRight => $"Rotate {word} right through CF",
            Operation.RotateLeft => $"Rotate {word} left through CF",
            Operation.TestAndSetBits => $"Test m8[{d}] and {s}.b, then set those bits there",
            Operation.TestAndClearBits => $"Test m8[{d}] and {s}.b, then clear those bits there",
            Operation.SetBits => $"Set {mask} in m8[{d}]",
            Operation.ClearBits => $"Clear {mask} in m8[{d}]",
            Operation.Branch => $"Jump if {Text(form.Condition, 'F')}",
            Operation.BranchExtended => $"Jump if {Text(form.Condition, 'X')}",
            Operation.BranchIfBitClear => $"Test {mask} of m8[{s}], and jump if it is 0",
            Operation.BranchIfBitSet => $"Test {mask} of m8[{s}], and jump if it is 1",
            Operation.Jump => $"PC = {s}",
            Operation.Call => $"A3 = A3 - 4; m24[A3] = the next instruction; PC = {s}",
            Operation.Return => "PC = m24[A3]; A3 = A3 + 4",
            Operation.ReturnFromInterrupt => "PSW = m16[A3]; PC = m24[A3 + 2]; A3 = A3 + 6",
            Operation.InvertSaturation => "Reverse ST for the next instruction",
            _ => throw new ArgumentException($"{form.Operation} has no description.", nameof(form)),
        };
    }

    /// <summary>For a memory operand, its address.</summary>
    private static string Value(OperandPattern operand) =>
        operand.Kind switch
        {
            OperandKind.Psw => "PSW",
            OperandKind.Mdr => "MDR",
            OperandKind.Label => "the label",
            OperandKind.Immediate when operand.Field!.IsSigned => $"sx({operand.Field.Name})",
            _ => string.Join(
                " + ",
                ((string?[])[operand.Register?.Name, operand.Index?.Name, operand.Field?.Name]).OfType<string>()
            ),
        };

    private static string Text(BranchCondition condition, char x) =>
        condition switch
        {
            BranchCondition.Equal => $"Z{x} = 1: equal",
            BranchCondition.NotEqual => $"Z{x} = 0: not equal",
            BranchCondition.Negative => $"N{x} = 1",
            BranchCondition.NotNegative => $"N{x} = 0",
            BranchCondition.OverflowSet => $"V{x} = 1",
            BranchCondition.OverflowClear => $"V{x} = 0",
            BranchCondition.CarrySet => $"C{x} = 1: unsigned less",
            BranchCondition.CarryClear => $"C{x} = 0: unsigned greater or equal",
            BranchCondition.LowerOrSame => $"C{x} = 1 or Z{x} = 1: unsigned less or equal",
            BranchCondition.Higher => $"C{x} = 0 and Z{x} = 0: unsigned greater",
            BranchCondition.Less => $"V{x} differs from N{x}: signed less",
            BranchCondition.GreaterOrEqual => $"V{x} = N{x}: signed greater or equal",
            BranchCondition.LessOrEqual => $"V{x} differs from N{x}, or Z{x} = 1: signed less or equal",
            BranchCondition.Greater => $"V{x} = N{x} and Z{x} = 0: signed greater",
            _ => throw new ArgumentOutOfRangeException(nameof(condition)),
        };
}
