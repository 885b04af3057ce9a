using Mn102.Emulation.Cpu;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Regions;

/// <summary>
/// Decides which routines are copied into their callers. A wrong guess costs only time, because an inlined return still
/// reads its address from the stack and checks it.
/// </summary>
internal sealed class Inliner(Func<uint, DecodedInstruction?> fetch, Predicate<uint> isWarm)
{
    /// <summary>A routine this short costs less than leaving the region and coming back.</summary>
    public const int Small = 24;

    private const int Largest = 128;
    private const int Impossible = -1;

    private readonly Dictionary<int, int> _sizes = [];

    public int? SizeToInline(uint routine) =>
        SizeOf(routine) is { } size && (size <= Small || isWarm(routine)) ? size : null;

    /// <summary>
    /// Its instructions and those of all it calls; null if it is too long, recursive, or goes where we cannot follow.
    /// </summary>
    public int? SizeOf(uint routine)
    {
        if (!_sizes.TryGetValue((int)routine, out var size))
        {
            // A recursive call finds this mark while the routine is being measured. The limit on the number of
            // routines ends a very long chain of calls.
            _sizes[(int)routine] = Impossible;
            size = _sizes.Count > Largest ? Impossible : Measure(routine);
            _sizes[(int)routine] = size;
        }

        return size == Impossible ? null : size;
    }

    private int Measure(uint routine)
    {
        HashSet<int> seen = [];
        List<int> pending = [];
        pending.Add((int)routine);
        var size = 0;

        // A bit for each register that holds a pointer from the stack.
        var loadedFromStack = 0;
        while (pending.Count > 0 && size <= Largest)
        {
            var address = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (!seen.Add(address) || fetch((uint)address) is not { } instruction)
                continue;

            size++;
            var target = 1 << instruction.Target;
            switch (instruction.Operation)
            {
                case Operation.Call:
                    if (!instruction.HasFixedTarget || SizeOf(instruction.FixedTarget) is not { } called)
                        return Impossible;
                    size += called;
                    pending.Add((int)instruction.Next);
                    continue;
                case Operation.LoadPointer:
                    loadedFromStack =
                        instruction.Source == (int)CpuRegister.A3
                            ? loadedFromStack | target
                            : loadedFromStack & ~target;
                    break;

                // A jump to an address taken from the stack is a return.
                case Operation.Jump
                    when !instruction.HasFixedTarget && (loadedFromStack & (1 << instruction.Source)) == 0:
                case Operation.ReturnFromInterrupt:
                    return Impossible;
            }

            if (instruction.HasFixedTarget)
                pending.Add((int)instruction.FixedTarget);
            if (instruction.FallsThrough)
                pending.Add((int)instruction.Next);
        }

        return size is > 0 and <= Largest ? size : Impossible;
    }
}
