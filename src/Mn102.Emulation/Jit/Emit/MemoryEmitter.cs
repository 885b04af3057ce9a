using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Regions;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// Guest loads and stores. Whatever is not plain memory is refused before the instruction has changed anything.
/// </summary>
internal sealed class MemoryEmitter(MethodWriter code, PathWriter path)
{
    private const int A3 = (int)CpuRegister.A3;

    private readonly Variable _address = code.NewVariable();

    /// <summary>The host address of the instruction's memory operand.</summary>
    public Term Operand(Node node)
    {
        ref readonly var instruction = ref node.Instruction;
        if (instruction.HasFixedAddress)
            return code.Memory + instruction.Value;
        if (node.IsStackAccess)
            return code.Memory + code.Register(A3) + instruction.SignedValue;
        var sum = code.Register(instruction.Source) + code.Register(instruction.Index) + instruction.SignedValue;
        return Checked(node, sum, instruction.AccessBytes, instruction.WritesMemory);
    }

    /// <summary>The host address of bytes at an offset from A3.</summary>
    public Term Stack(Node node, int offset, int bytes, bool isWrite) =>
        node.IsStackAccess
            ? code.Memory + code.Register(A3) + offset
            : Checked(node, code.Register(A3) + offset, bytes, isWrite);

    public Comparison Lacks(StackRange range) =>
        LacksRoom(code.Register(A3), Workspace.WriteRoom + range.Low, range.Bytes);

    // Two loads, because the host cannot forward the two stores of StorePointer into a wider one.
    public static Term LoadPointer(Term at) => at.Load(2) | ((at + 2).Load(1) << 16);

    public void StorePointer(Term at, Term value)
    {
        code.Store(at, 2, value);
        code.Store(at + 2, 1, value >> 16);
    }

    private Term Checked(Node node, Term sum, int bytes, bool isWrite)
    {
        var address = sum is Variable ? sum : code.Keep(_address, sum & Alu.Mask);
        path.RecordFlags(FlagSets.Both);
        path.InterpretIf(LacksRoom(address, isWrite ? Workspace.WriteRoom : Workspace.ReadRoom, bytes), node.Address);
        return code.Memory + address;
    }

    private Comparison LacksRoom(Term address, int table, int bytes) =>
        new((code.Workspace + address + table).Load(1), Relation.Less, bytes);
}
