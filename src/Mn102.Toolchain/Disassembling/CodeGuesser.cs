namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Finds the routines that no traced path reaches, but that a symbol names or whose address is held in code or data.
/// </summary>
internal sealed class CodeGuesser(CodeMap map, FlowTracer tracer)
{
    /// <summary>Each round looks at the addresses in the code that the one before found.</summary>
    private const int MaxRounds = 8;

    /// <summary>Four bytes that spell a lower address are more likely two small numbers.</summary>
    private const int LowestPointer = 0x10000;

    private const int TextSample = 256;

    private readonly RoutineProbe _probe = new(map);

    public void Search(IEnumerable<int> symbols)
    {
        foreach (var address in symbols)
            Try(address);

        HashSet<int> tried = [];
        for (var (round, found) = (0, true); found && round < MaxRounds; round++)
        {
            found = false;
            var mentioned = map
                .References.Where(pair => pair.Value == ReferenceKind.Mentioned)
                .Select(pair => pair.Key);
            foreach (var address in mentioned.Concat(StoredPointers().Select(map.ValueAt)).Order().ToList())
                found |= tried.Add(address) && _probe.FollowsAnEnd(address) && Try(address);
        }

        foreach (var slot in StoredPointers())
            ClaimIfMeant(slot);
    }

    private bool Try(int address)
    {
        if (!_probe.IsRoutine(address))
            return false;
        tracer.Trace(address, ReferenceKind.GuessedRoutine);
        return true;
    }

    private IEnumerable<int> StoredPointers()
    {
        foreach (var range in map.Ranges)
        {
            for (var address = range.Start; address < range.End; address++)
            {
                if (map.PointerAt(address) >= LowestPointer)
                    yield return address;
            }
        }
    }

    /// <summary>Shows four bytes as a pointer only if they lead to the start of something.</summary>
    private void ClaimIfMeant(int slot)
    {
        var target = map.ValueAt(slot);
        var isInTable =
            map[slot - CodeMap.PointerSize] == ByteRole.Pointer
            || map.PointerAt(slot + CodeMap.PointerSize) >= LowestPointer;
        var isString =
            (isInTable || DataShapes.PrintableLength(map.DataAt(target - 1, 1)) == 0)
            && DataShapes.StringLength(map.DataAt(target, TextSample), isNamed: isInTable) > 0;
        var isRoutine = map[target] == ByteRole.Instruction && _probe.FollowsAnEnd(target);
        if (!isString && !isRoutine)
            return;
        map.ClaimPointer(slot);
        map.Refer(target, ReferenceKind.Mentioned);
    }
}
