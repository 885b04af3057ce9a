namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Finds the routines that the <see cref="FlowTracer"/> has not reached, such as those called through a pointer in RAM.
/// <para>
/// The candidates are the addresses that a symbol names, that an instruction holds as a number, or that four bytes of
/// data spell. One that the <see cref="RoutineProbe"/> accepts is traced like an entry. That code may hold further
/// candidates, so the search goes in rounds. At the end, data that points at a routine or a string is claimed as
/// pointers.
/// </para>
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
            TraceIfRoutine(address);

        HashSet<int> tried = [];
        for (var round = 0; round < MaxRounds; round++)
        {
            if (!TryNewCandidates(tried))
                break;
        }

        foreach (var slot in StoredPointers())
            ClaimIfMeant(slot);
    }

    /// <summary>One round. True if it has found a routine.</summary>
    private bool TryNewCandidates(HashSet<int> tried)
    {
        var inCode = map.References.Where(pair => pair.Value == ReferenceKind.Mentioned).Select(pair => pair.Key);
        var inData = StoredPointers().Select(map.ValueAt);
        var found = false;
        foreach (var address in inCode.Concat(inData).Order().ToList())
        {
            var isNew = tried.Add(address);
            if (isNew && _probe.FollowsAnEnd(address))
                found |= TraceIfRoutine(address);
        }

        return found;
    }

    private bool TraceIfRoutine(int address)
    {
        if (!_probe.IsRoutine(address))
            return false;
        tracer.Trace(address, ReferenceKind.GuessedRoutine);
        return true;
    }

    /// <summary>The addresses of unclaimed bytes that may be pointers.</summary>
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
        var followsText = DataShapes.PrintableLength(map.DataAt(target - 1, 1)) > 0;
        var isString =
            (isInTable || !followsText)
            && DataShapes.StringLength(map.DataAt(target, TextSample), isNamed: isInTable) > 0;
        var isRoutine = map[target] == ByteRole.Instruction && _probe.FollowsAnEnd(target);
        if (!isString && !isRoutine)
            return;
        map.ClaimPointer(slot);
        map.Refer(target, ReferenceKind.Mentioned);
    }
}
