using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>Claims as code whatever can be reached from an entry, through jump tables too.</summary>
internal sealed class FlowTracer(CodeMap map)
{
    private const int MaxCases = 1024;

    /// <summary>A table below this cannot be told from a field of a structure.</summary>
    private const int LowestTable = 0x100;

    private readonly Stack<(int Address, int? Cases)> _paths = new();
    private readonly Queue<(KnownValue Slot, int? Cases, ReferenceKind Kind)> _tables = new();

    public void Trace(int entry, ReferenceKind kind)
    {
        Reach(entry, kind);

        // Tables wait until the direct paths are done, so that one of unknown length stops at the code that follows it.
        while (_paths.Count + _tables.Count > 0)
        {
            if (_paths.TryPop(out var path))
                Follow(path.Address, RegisterValues.WithCases(path.Cases));
            else
                ReadTable(_tables.Dequeue());
        }
    }

    private void Reach(int address, ReferenceKind kind)
    {
        map.Refer(address, kind);
        _paths.Push((address, null));
    }

    private void Follow(int address, RegisterValues values)
    {
        while (!IsBlank(address) && map.TryDecode(address, out var instruction))
        {
            map.ClaimInstruction(address, instruction);
            if (instruction.Target(address) is { } target)
                _paths.Push((target, values.CasesAtTarget(instruction)));
            else if (instruction.Form.Operation is Operation.Jump or Operation.Call)
                FollowIndirect(instruction, values);
            else if (instruction.First.Kind == OperandKind.Memory)
                NoteRead(values.AddressOf(instruction.First));

            if (!instruction.FallsThrough())
                return;
            values.Step(instruction);
            address += instruction.Form.Length;
        }
    }

    /// <summary>
    /// Zeros decode as stores, so a call that never returns would otherwise run on through empty ROM.
    /// </summary>
    private bool IsBlank(int address) =>
        map.DataAt(address, DataShapes.LongFill) is [0, ..] bytes
        && DataShapes.FillLength(bytes) == DataShapes.LongFill;

    private void NoteRead(KnownValue? read)
    {
        if (read is { Address: var address } && map.References.ContainsKey(address))
            map.Refer(address, ReferenceKind.Read);
    }

    private void FollowIndirect(in Instruction instruction, RegisterValues values)
    {
        var kind = instruction.Form.Operation == Operation.Call ? ReferenceKind.Routine : ReferenceKind.Branch;
        switch (values[instruction.First.Register])
        {
            case { IsLoaded: true, Address: >= LowestTable } slot:
                _tables.Enqueue((slot, slot.IsIndexed ? values.Cases : 1, kind));
                break;
            case { IsLoaded: false, IsIndexed: false, Address: var target }:
                Reach(target, kind);
                break;
        }
    }

    private void ReadTable((KnownValue Slot, int? Cases, ReferenceKind Kind) table)
    {
        var address = table.Slot.Address;
        for (var i = 0; i < Math.Min(table.Cases ?? MaxCases, MaxCases); i++, address += CodeMap.PointerSize)
        {
            if (i > 0 && table.Cases is null && map.References.ContainsKey(address))
                return;
            if (
                map.PointerAt(address) is not { } target
                || !(map[target] == ByteRole.Instruction || map.TryDecode(target, out _))
            )
            {
                return;
            }
            if (i == 0)
                map.Refer(address, ReferenceKind.Table);
            map.ClaimPointer(address);
            Reach(target, table.Kind);
        }
    }
}
