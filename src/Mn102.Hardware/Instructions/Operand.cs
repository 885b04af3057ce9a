namespace Mn102.Hardware.Instructions;

internal enum CpuRegister : byte
{
    D0,
    D1,
    D2,
    D3,
    A0,
    A1,
    A2,
    A3,
    None,
}

internal enum OperandKind : byte
{
    None,
    Register,
    Psw,
    Mdr,
    Immediate,
    Label,
    Memory,
}

/// <summary>One operand of one instruction. A memory operand is at <c>Register + Index + Value</c>.</summary>
/// <param name="Kind">Which of the other parts mean something.</param>
/// <param name="Register">The register itself, or the base of an address.</param>
/// <param name="Index">The Di of <c>(Di,An)</c>.</param>
/// <param name="Value">
/// The immediate, address or displacement, extended as the CPU does. A label counts from the next instruction.
/// </param>
/// <param name="Bit">The bit number after a memory operand.</param>
internal readonly record struct Operand(
    OperandKind Kind,
    CpuRegister Register = CpuRegister.None,
    CpuRegister Index = CpuRegister.None,
    int Value = 0,
    int Bit = 0
)
{
    public static Operand None => new(OperandKind.None);
}

/// <summary>A form with its operands filled in, in the order they are written: source first.</summary>
internal readonly record struct Instruction(InstructionForm Form, Operand First, Operand Second)
{
    public Operand this[int index] => index == 0 ? First : Second;

    public Instruction With(int index, Operand operand) =>
        index == 0 ? this with { First = operand } : this with { Second = operand };
}
