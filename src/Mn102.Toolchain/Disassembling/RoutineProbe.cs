using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Judges whether unclaimed bytes are a routine. Nearly any bytes decode on this CPU, so it asks for more.
/// </summary>
internal sealed class RoutineProbe(CodeMap map)
{
    private const int LongestRoutine = 4096,
        TextSample = 64,
        ShortestText = 8;

    /// <summary>
    /// Instructions to spend on bytes that turn out to be data, so that no image makes the search slow.
    /// </summary>
    private int _patience = 500_000;

    public bool IsRoutine(int entry)
    {
        var start = map.DataAt(entry, TextSample);
        if (
            _patience <= 0
            || start is [] or [0, 0, ..]
            || DataShapes.StringLength(start, isNamed: false) > ShortestText
        )
        {
            return false;
        }
        if (map.PointerAt(entry) is not null && map.PointerAt(entry + CodeMap.PointerSize) is not null)
            return false;

        Dictionary<int, ByteRole> seen = [];
        if (AllPathsEndWell(entry, seen))
            return true;
        _patience -= seen.Count;
        return false;
    }

    /// <summary>Compilers put one routine right after another, so the one before it ends here.</summary>
    public bool FollowsAnEnd(int address)
    {
        for (var padding = 0; padding < 2; padding++, address--)
        {
            for (
                var length = 1;
                length <= InstructionForm.MaxLength && map[address - length] != ByteRole.Absent;
                length++
            )
            {
                if (
                    map[address - length] is ByteRole.Data or ByteRole.Instruction
                    && InstructionDecoder.TryDecode(map.Bytes(address - length, length), out var last)
                    && last.Form.Length == length
                    && !last.FallsThrough()
                )
                {
                    return true;
                }
            }

            if (map.DataAt(address - 1, 1) is not [0])
                break;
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
                else if (map[target] != ByteRole.Instruction && !(FollowsAnEnd(target) && map.TryDecode(target, out _)))
                    return false;
            }

            if (instruction.FallsThrough())
                paths.Push(address + instruction.Form.Length);
        }

        return true;
    }

    private bool IsLikely(int address, in Instruction instruction) =>
        map.References.GetValueOrDefault(address) is not (ReferenceKind.Read or ReferenceKind.Table)
        && !(instruction.Form.Length == 1 && map.DataAt(address, 2) is [0, 0]);
}
