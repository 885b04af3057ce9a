using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>Where an instruction leads, and which of its numbers may be addresses.</summary>
internal static class InstructionFacts
{
    /// <summary>A number below this is more likely a count or an offset than an address.</summary>
    private const int LowestLikelyAddress = 0x1000;

    public static bool FallsThrough(this in Instruction instruction) =>
        instruction.Form.Operation is not (Operation.Jump or Operation.Return or Operation.ReturnFromInterrupt);

    /// <summary>The target of a direct branch, jump or call.</summary>
    public static int? Target(this in Instruction instruction, int address)
    {
        if (instruction.First.Kind == OperandKind.Label)
            return instruction.AddressIn(0, address);
        if (instruction.Second.Kind == OperandKind.Label)
            return instruction.AddressIn(1, address);
        return null;
    }

    /// <summary>The address that an operand holds or may well hold.</summary>
    public static int? AddressIn(this in Instruction instruction, int index, int address)
    {
        var form = instruction.Form;
        var operand = instruction[index];
        if (index >= form.Operands.Count || form.Operands[index].Field is not { } field)
            return null;
        if (operand.Kind == OperandKind.Label)
            return (address + form.Length + operand.Value) & MemoryMap.AddressMask;
        if (operand is { Kind: OperandKind.Memory, Register: CpuRegister.None })
            return operand.Value;

        var isForPointer =
            operand.Kind == OperandKind.Memory
            || instruction.Second.Register is >= CpuRegister.A0 and <= CpuRegister.A3;
        var value = field.Bits == 24 ? operand.Value & MemoryMap.AddressMask : operand.Value;
        var canBeAddress = field.Bits == 24 || (isForPointer && !field.IsSigned);
        return canBeAddress && value >= LowestLikelyAddress ? value : null;
    }
}
