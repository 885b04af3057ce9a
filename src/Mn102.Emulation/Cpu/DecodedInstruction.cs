using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// An instruction reduced to what executing it needs, in 16 bytes. Every addressing mode becomes the same sum,
/// <c>Source + Index + Value</c>, with the zero register in the unused places, so that one case serves all forms of an
/// operation.
/// </summary>
internal struct DecodedInstruction
{
    public const uint NoAddress = uint.MaxValue;

    private const byte NoRegister = (byte)CpuRegister.None;

    public uint Address;

    /// <summary>The immediate, displacement, absolute address or branch target, in 24 bits.</summary>
    public uint Value;

    public Operation Operation;

    /// <summary>The register that is changed, compared or stored.</summary>
    public byte Target;
    public byte Source;
    public byte Index;
    public byte Length;
    public byte Cycles;

    /// <summary>
    /// A branch's condition; for an operation on bits in memory, the mask and above it the displacement of TBZ or TBNZ.
    /// </summary>
    public ushort Detail;

    public static DecodedInstruction Nop =>
        new()
        {
            Operation = Operation.Nop,
            Target = NoRegister,
            Source = NoRegister,
            Index = NoRegister,
            Length = 1,
            Cycles = 1,
        };

    public readonly uint Next => (Address + Length) & MemoryMap.AddressMask;

    public readonly BranchCondition Condition => (BranchCondition)Detail;

    public readonly byte BitMask => (byte)Detail;

    public readonly uint BitBranchTarget => (uint)(Next + (sbyte)(Detail >> 8)) & MemoryMap.AddressMask;

    public readonly int SignedValue => (int)(Value << 8) >> 8;

    /// <summary>The size of the memory operand; 0 if there is none.</summary>
    public readonly int AccessBytes =>
        Operation switch
        {
            Operation.LoadPointer or Operation.StorePointer => 3,
            Operation.LoadWord or Operation.StoreWord => 2,
            Operation.LoadByte
            or Operation.LoadByteUnsigned
            or Operation.StoreByte
            or Operation.BranchIfBitClear
            or Operation.BranchIfBitSet
            or Operation.SetBits
            or Operation.ClearBits
            or Operation.TestAndSetBits
            or Operation.TestAndClearBits => 1,
            _ => 0,
        };

    public readonly bool HasFixedAddress => Source == NoRegister && AccessBytes > 0;

    /// <summary>Whether the memory operand is stored to.</summary>
    public readonly bool WritesMemory =>
        Operation
            is Operation.StoreWord
                or Operation.StorePointer
                or Operation.StoreByte
                or Operation.SetBits
                or Operation.ClearBits
                or Operation.TestAndSetBits
                or Operation.TestAndClearBits;

    public readonly bool WritesTarget =>
        !WritesMemory && Operation is not (Operation.Compare or Operation.TestBits or Operation.Jump or Operation.Call);

    public readonly bool FallsThrough =>
        Operation is not (Operation.Jump or Operation.Call or Operation.Return or Operation.ReturnFromInterrupt);

    public readonly bool HasFixedTarget =>
        IsConditional || (Operation is Operation.Jump or Operation.Call && Source == NoRegister);

    public readonly uint FixedTarget =>
        Operation is Operation.BranchIfBitClear or Operation.BranchIfBitSet ? BitBranchTarget : Value;

    public readonly int TakenCycles => IsConditional ? Cycles + InstructionForm.TakenBranchCycles : Cycles;

    private readonly bool IsConditional =>
        Operation
            is Operation.Branch
                or Operation.BranchExtended
                or Operation.BranchIfBitClear
                or Operation.BranchIfBitSet;

    public readonly uint SumIn(CpuState cpu) =>
        (cpu.Registers[Source] + cpu.Registers[Index] + Value) & MemoryMap.AddressMask;

    public static DecodedInstruction From(in Instruction instruction, uint address)
    {
        var form = instruction.Form;
        var (source, other) = Roles(instruction);

        // A label is encoded as its distance from the next instruction.
        var origin = source.Kind == OperandKind.Label ? address + form.Length : 0;
        var decoded = new DecodedInstruction
        {
            Address = address,
            Value = (uint)(source.Value + origin) & MemoryMap.AddressMask,
            Operation = form.Operation,
            Target = (byte)other.Register,
            Source = (byte)source.Register,
            Index = (byte)source.Index,
            Length = (byte)form.Length,
            Cycles = (byte)form.Cycles,
            Detail = (ushort)form.Condition,
        };
        if (source.Kind == OperandKind.Memory)
        {
            var mask = other.Kind == OperandKind.Immediate ? other.Value : 1 << source.Bit;
            decoded.Detail = (ushort)(mask | (other.Kind == OperandKind.Label ? other.Value << 8 : 0));
        }

        return decoded;
    }

    /// <summary>
    /// Which operand supplies the sum: the memory operand if there is one, and otherwise the first. The only operand of
    /// an instruction such as NOT Dn is both source and target.
    /// </summary>
    private static (Operand Source, Operand Other) Roles(in Instruction instruction) =>
        instruction.Second.Kind switch
        {
            OperandKind.Memory => (instruction.Second, instruction.First),
            OperandKind.None when instruction.First.Kind == OperandKind.Register => (
                instruction.First,
                instruction.First
            ),
            _ => (instruction.First, instruction.Second),
        };
}
