using Mn102.Hardware.Instructions;

namespace Mn102.Toolchain.Disassembling;

/// <summary>
/// Claims as code whatever can be reached from an entry.
/// <para>
/// A path is a run of instructions up to a jump or a return. The target of each branch and call on it starts another
/// path. Along the way <see cref="RegisterValues"/> follows the addresses in registers, so that <c>jmp (An)</c> can be
/// followed too: to one address, or through a jump table, a row of pointers. If a comparison has limited the index, it
/// gives the number of cases in the table. Otherwise the table ends where its bytes no longer point at code.
/// </para>
/// </summary>
internal sealed class FlowTracer(CodeMap map)
{
    private const int MaxCases = 1024;

    /// <summary>A table below this cannot be told from a field of a structure.</summary>
    private const int LowestTable = 0x100;

    private readonly Stack<(int Address, int? Cases)> _paths = new();
    private readonly Queue<JumpTable> _tables = new();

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

    /// <summary>An address that code reads from is data, so the guesser must not take it for a routine.</summary>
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
                _tables.Enqueue(new JumpTable(slot.Address, Cases: slot.IsIndexed ? values.Cases : 1, kind));
                break;
            case { IsLoaded: false, IsIndexed: false, Address: var target }:
                Reach(target, kind);
                break;
        }
    }

    private void ReadTable(JumpTable table)
    {
        var cases = Math.Min(table.Cases ?? MaxCases, MaxCases);
        for (var i = 0; i < cases; i++)
        {
            var slot = table.Address + (i * CodeMap.PointerSize);
            var startsSomethingElse = i > 0 && table.Cases is null && map.References.ContainsKey(slot);
            if (startsSomethingElse || map.PointerAt(slot) is not { } target || !CanBeCode(target))
                return;
            if (i == 0)
                map.Refer(slot, ReferenceKind.Table);
            map.ClaimPointer(slot);
            Reach(target, table.Kind);
        }
    }

    private bool CanBeCode(int address) => map[address] == ByteRole.Instruction || map.TryDecode(address, out _);

    /// <param name="Address">Of its first pointer.</param>
    /// <param name="Cases">How many pointers it has; null if that is not known.</param>
    /// <param name="Kind">Whether they are called or jumped to.</param>
    private readonly record struct JumpTable(int Address, int? Cases, ReferenceKind Kind);
}
