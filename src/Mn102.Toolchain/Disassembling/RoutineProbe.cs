using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Judges whether unclaimed bytes are a routine. Nearly any bytes decode on this CPU, so that is not enough. Every path
/// from the entry must end in a return, a jump or known code, no two instructions may overlap, and every call must go
/// to something that looks like the start of a routine.
/// </summary>
internal sealed class RoutineProbe(CodeMap map)
{
    private const int LongestRoutine = 4096;
    private const int TextSample = 64;
    private const int ShortestText = 8;

    /// <summary>
    /// How many more bytes may be decoded in vain, so that no image makes the search slow.
    /// </summary>
    private int _budget = 500_000;

    public bool IsRoutine(int entry)
    {
        var start = map.DataAt(entry, TextSample);
        if (_budget <= 0 || start is [] or [0, 0, ..])
            return false;
        if (DataShapes.StringLength(start, isNamed: false) > ShortestText)
            return false;
        if (map.PointerAt(entry) is not null && map.PointerAt(entry + CodeMap.PointerSize) is not null)
            return false;

        Dictionary<int, ByteRole> seen = [];
        if (AllPathsEndWell(entry, seen))
            return true;
        _budget -= seen.Count;
        return false;
    }

    /// <summary>
    /// Whether a jump or a return ends just before the address, or before a zero byte of padding there. Compilers put
    /// one routine right after another, so that is how the start of one looks.
    /// </summary>
    public bool FollowsAnEnd(int address) =>
        FlowEndsAt(address) || (map.DataAt(address - 1, 1) is [0] && FlowEndsAt(address - 1));

    private bool FlowEndsAt(int end)
    {
        for (var length = 1; length <= InstructionForm.MaxLength && map[end - length] != ByteRole.Absent; length++)
        {
            var start = end - length;
            if (map[start] is not (ByteRole.Data or ByteRole.Instruction))
                continue;
            var isWhole =
                InstructionDecoder.TryDecode(map.Bytes(start, length), out var last) && last.Form.Length == length;
            if (isWhole && !last.FallsThrough())
                return true;
        }

        return false;
    }

    private bool AllPathsEndWell(int entry, Dictionary<int, ByteRole> seen)
    {
        Stack<int> paths = new([entry]);
        while (paths.TryPop(out var address))
        {
            if (map[address] == ByteRole.Instruction || seen.GetValueOrDefault(address) == ByteRole.Instruction)
                continue;
            if (seen.Count > LongestRoutine)
                return false;
            if (!map.TryDecode(address, out var instruction) || !IsLikely(address, instruction))
                return false;
            for (var i = 0; i < instruction.Form.Length; i++)
            {
                if (!seen.TryAdd(address + i, i == 0 ? ByteRole.Instruction : ByteRole.Inside))
                    return false;
            }

            if (instruction.Target(address) is { } target)
            {
                if (instruction.Form.Operation != Operation.Call)
                    paths.Push(target);
                else if (!CanBeCalled(target))
                    return false;
            }

            if (instruction.FallsThrough())
                paths.Push(address + instruction.Form.Length);
        }

        return true;
    }

    private bool CanBeCalled(int address) =>
        map[address] == ByteRole.Instruction || (FollowsAnEnd(address) && map.TryDecode(address, out _));

    /// <summary>False for bytes that other code reads, and for zeros, which decode as stores.</summary>
    private bool IsLikely(int address, in Instruction instruction) =>
        map.References.GetValueOrDefault(address) is not (ReferenceKind.Read or ReferenceKind.Table)
        && !(instruction.Form.Length == 1 && map.DataAt(address, 2) is [0, 0]);
}
