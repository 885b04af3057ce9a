using System.Reflection.Emit;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Regions;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// Turns the graph of a region into a method. This class writes the flow of control: entries, jumps, calls and returns.
/// It touches nothing but the region, so it can run on another thread.
///
/// The code is written one path at a time. A path runs on through nodes that have only one predecessor, and ends at a
/// join or an exit. The other side of a branch is deferred: it gets a label now, and its code later. The method begins
/// by loading the guest registers into variables and searching for the entry that the PC names.
/// </summary>
internal sealed class RegionEmitter
{
    private const int A3 = (int)CpuRegister.A3;

    private readonly MethodWriter _code;
    private readonly PathWriter _path;
    private readonly MemoryEmitter _memory;
    private readonly OperationEmitter _operations;

    /// <summary>In order of address.</summary>
    private readonly List<Node> _entries;

    // Shared endings, each of which goes on from the address in the PC.
    private readonly Label _interpret;
    private readonly Label _leave;
    private readonly Label _returned;
    private readonly Label _jumped;

    private RegionEmitter(Region region)
    {
        _entries = FlowAnalysis.Run(region).FindAll(node => node.IsEntry);
        _entries.Sort((x, y) => x.Address.CompareTo(y.Address));
        _code = new MethodWriter("guest_" + ((int)region.Routine).ToString("X6", null));
        _path = new PathWriter(_code);
        _memory = new MemoryEmitter(_code, _path);
        _operations = new OperationEmitter(_code, _path, _memory);
        _interpret = _path.Defer(() => _path.Exit(_code.Pc, ExitKind.NeedsInterpreter));
        _leave = _path.Defer(() => _path.Exit(_code.Pc, ExitKind.Jump));
        _returned = _path.Defer(() => EmitDispatch(Arrivals.OwnReturn));
        _jumped = _path.Defer(() => EmitDispatch(Arrivals.OwnReturn | Arrivals.ComputedJump));
    }

    public static void Compile(Region region)
    {
        var emitter = new RegionEmitter(region);
        if (emitter._entries.Count > 0)
            region.Code = emitter.Emit();
        var entries = new uint[emitter._entries.Count];
        for (var i = 0; i < entries.Length; i++)
            entries[i] = emitter._entries[i].Address;
        region.Entries = entries;
        region.Nodes.Clear();
        region.Seeds.Clear();
    }

    /// <summary>The prologue comes last, when it is known which registers the code uses.</summary>
    private RegionCode Emit()
    {
        var prologue = _code.NewLabel();
        _code.Jump(prologue);
        foreach (var entry in _entries)
            entry.CheckedEntry = _path.Defer(() => EmitEntry(entry));
        _path.WriteDeferred();

        _code.Mark(prologue);
        _code.LoadRegisters();
        EmitSearch(_entries, otherwise: null);

        _code.Mark(_path.Epilogue);
        _code.StoreRegisters();
        _code.Return(_code.Counter);
        return _code.Finish();
    }

    private void EmitEntry(Node node)
    {
        _code.JumpIf(_path.HasLessBudgetThan(node.Budget), _interpret);
        if (!node.Stack.IsEmpty)
            _code.JumpIf(_memory.Lacks(node.Stack), _interpret);
        _code.Jump(LabelOf(node));
    }

    /// <summary>
    /// Goes to the PC if it is one of the entries that such a jump is known to reach, and else leaves.
    /// </summary>
    private void EmitDispatch(Arrivals likely) =>
        EmitSearch(_entries.FindAll(entry => (entry.Arrivals & likely) != 0), _leave);

    /// <summary>
    /// A binary search for the PC, whose branches the host predicts better than one jump through a table.
    /// </summary>
    private void EmitSearch(List<Node> entries, Label? otherwise)
    {
        if (entries.Count > 3)
        {
            var upper = _code.NewLabel();
            var half = entries.Count / 2;
            _code.JumpIf(new Comparison(_code.Pc, Relation.GreaterOrEqual, entries[half].Address), upper);
            EmitSearch(entries[..half], otherwise);
            _code.Mark(upper);
            EmitSearch(entries[half..], otherwise);
            return;
        }

        foreach (var entry in otherwise is null ? entries[..^1] : entries)
            _code.JumpIf(new Comparison(_code.Pc, Relation.Equal, entry.Address), entry.CheckedEntry);
        _code.Jump(otherwise ?? entries[^1].CheckedEntry);
    }

    private Label LabelOf(Node join) =>
        join.Body ??= _path.Defer(() =>
        {
            _path.State = PathState.Flushed;
            EmitFrom(join);
        });

    private void EmitFrom(Node? node)
    {
        while (node is not null)
        {
            var edge = EmitInstruction(node);
            node = edge is null ? null : Follow(edge);
        }
    }

    /// <summary>Returns the edge that the path goes on by, if any.</summary>
    private Edge? EmitInstruction(Node node)
    {
        ref readonly var instruction = ref node.Instruction;
        switch (instruction.Operation)
        {
            case Operation.Jump:
                if (instruction.HasFixedTarget)
                    return node.Taken;
                _code.Set(_code.Pc, _code.Register(instruction.Source));
                return JumpToPc(node, _jumped);

            case Operation.Call:
                _memory.StorePointer(
                    _memory.Stack(node, -(int)Processor.CallFrameSize, 3, isWrite: true),
                    instruction.Next
                );
                if (!instruction.HasFixedTarget)
                    _code.Set(_code.Pc, _code.Register(instruction.Source));
                MoveStack(node, -Processor.CallFrameSize);
                return instruction.HasFixedTarget ? node.Taken : JumpToPc(node, _leave);

            case Operation.Return:
                _code.Set(_code.Pc, MemoryEmitter.LoadPointer(_memory.Stack(node, 0, 3, isWrite: false)));
                MoveStack(node, Processor.CallFrameSize);
                return JumpToPc(node, _returned);

            case Operation.ReturnFromInterrupt:
                EmitReturnFromInterrupt(node);
                return null;
        }

        _operations.Emit(node);
        if (instruction.Operation is Operation.WritePsw or Operation.OrPsw)
        {
            _path.Spend(instruction.Cycles);
            _path.Exit(instruction.Next, ExitKind.PswWritten);
            return null;
        }

        if (node.Taken is not { } taken)
            return node.Next;
        var isTaken = instruction.Operation switch
        {
            Operation.Branch => _path.NarrowFlags().Satisfy(instruction.Condition, 16),
            Operation.BranchExtended => _path.WideFlags().Satisfy(instruction.Condition, 24),
            Operation.BranchIfBitClear => _path.NarrowFlags().Satisfy(BranchCondition.Equal, 16),
            _ => _path.NarrowFlags().Satisfy(BranchCondition.NotEqual, 16),
        };
        _path.ForkIf(isTaken, () => EmitFrom(Follow(taken)));
        return node.Next;
    }

    private void EmitReturnFromInterrupt(Node node)
    {
        _code.Set(_code.Pc, MemoryEmitter.LoadPointer(_memory.Stack(node, 2, 3, isWrite: false)));
        _operations.WritePsw(node, _memory.Stack(node, 0, 2, isWrite: false).Load(2));
        MoveStack(node, Processor.InterruptFrameSize);
        _path.Spend(node.Instruction.Cycles);
        _code[Slot.Reported] = node.Address;
        _path.Exit(_code.Pc, ExitKind.ReturnedFromInterrupt);
    }

    private void MoveStack(Node node, long by) =>
        _code.SetRegister(A3, node.IsStackAccess ? _code.Register(A3) + by : (_code.Register(A3) + by) & Alu.Mask);

    /// <summary>Goes on by the expected edge if there is one and the PC agrees, else by a dispatcher.</summary>
    private Edge? JumpToPc(Node node, Label dispatcher)
    {
        if (node.Taken is not { } expected)
        {
            Dispatch(node, dispatcher);
            return null;
        }

        _path.ForkIf(new Comparison(_code.Pc, Relation.NotEqual, expected.Address), () => Dispatch(node, _leave));
        return expected;
    }

    private void Dispatch(Node node, Label dispatcher)
    {
        _path.Spend(node.Instruction.Cycles);
        _path.Flush(FlagSets.Both);
        _code.Jump(dispatcher);
    }

    /// <summary>Returns the node to write next, unless the path ends here.</summary>
    private Node? Follow(Edge edge)
    {
        _path.Spend(edge.Cycles);
        if (edge.Target is not { } target)
        {
            _path.Exit(edge.Address, edge.Exit);
            return null;
        }

        if (target.IsJoin)
            _path.Flush(target.LiveFlags);
        if (edge.ChecksBudget || edge.ChecksStack)
        {
            var refuse = _path.Defer(() => _path.Exit(target.Address, ExitKind.NeedsInterpreter));
            if (edge.ChecksBudget)
                _code.JumpIf(_path.HasLessBudgetThan(target.Budget), refuse);
            if (edge.ChecksStack)
                _code.JumpIf(_memory.Lacks(target.Stack), refuse);
        }

        if (!target.IsJoin)
            return target;
        _code.Jump(LabelOf(target));
        return null;
    }
}
