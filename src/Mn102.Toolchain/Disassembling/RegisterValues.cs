using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// What is known of a register: an address, that plus an unknown index, or the pointer stored at one of those.
/// </summary>
internal readonly record struct KnownValue(int Address, bool IsIndexed = false, bool IsLoaded = false);

/// <summary>
/// Follows addresses through the registers along straight code, far enough to see where <c>jmp (An)</c> goes.
/// </summary>
internal sealed class RegisterValues
{
    private readonly KnownValue?[] _values = new KnownValue?[(int)CpuRegister.None + 1];

    /// <summary>The constant that the instruction before has compared with, if it was such a comparison.</summary>
    private int? _compared;

    /// <summary>How many cases the last range check lets through.</summary>
    public int? Cases { get; private set; }

    public KnownValue? this[CpuRegister register] => _values[(int)register];

    /// <summary>The state at the target of a branch, which may have been a range check.</summary>
    public static RegisterValues WithCases(int? cases) => new() { Cases = cases };

    /// <summary>How many cases reach the target of a branch that ends a range check.</summary>
    public int? CasesAtTarget(in Instruction branch) =>
        branch.Form.Condition switch
        {
            BranchCondition.LowerOrSame => _compared + 1,
            BranchCondition.CarrySet => _compared,
            _ => null,
        };

    /// <summary>Where a memory operand points.</summary>
    public KnownValue? AddressOf(Operand memory)
    {
        if (memory.Register == CpuRegister.None)
            return new KnownValue(memory.Value);
        var start =
            memory.Index == CpuRegister.None ? this[memory.Register] : Sum(this[memory.Register], this[memory.Index]);
        return Sum(start, new KnownValue(memory.Value));
    }

    public void Step(in Instruction instruction)
    {
        var (form, first, second) = instruction;
        Cases = form.Condition switch
        {
            BranchCondition.Higher => _compared + 1,
            BranchCondition.CarryClear => _compared,
            _ => Cases,
        };
        _compared =
            form.Operation == Operation.Compare && first is { Kind: OperandKind.Immediate, Value: >= 0 }
                ? first.Value
                : null;

        if (form.Operation == Operation.Call)
        {
            Array.Clear(_values);
            Cases = null;
        }

        var written = form.Operands.Count == 1 ? first : second;
        if (written.Kind != OperandKind.Register || form.Operation is Operation.Compare or Operation.TestBits)
            return;
        var source = first.Kind == OperandKind.Immediate ? new KnownValue(first.Value) : this[first.Register];
        _values[(int)written.Register] = form.Operation switch
        {
            Operation.Move => source,
            Operation.Add or Operation.AddKeepingFlags => Sum(this[written.Register], source),
            Operation.LoadPointer when AddressOf(first) is { } address => address with { IsLoaded = true },
            _ => null,
        };

        // The second result of a wide multiplication goes to another register.
        if (form.Operation == Operation.QuickMultiply)
            Array.Clear(_values, 0, (int)CpuRegister.A0);
    }

    private static KnownValue? Sum(KnownValue? left, KnownValue? right) =>
        (left, right) switch
        {
            ({ IsLoaded: false } a, { IsLoaded: false } b) => new(
                (a.Address + b.Address) & MemoryMap.AddressMask,
                a.IsIndexed || b.IsIndexed
            ),
            ({ IsLoaded: false } a, _) => a with { IsIndexed = true },
            (_, { IsLoaded: false } b) => b with { IsIndexed = true },
            _ => null,
        };
}
