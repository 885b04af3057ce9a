using Mn102.Emulation.Cpu;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Regions;

/// <summary>
/// Annotates the graph of a region with what the emitter needs, in four passes.
///
/// Entries are the nodes at which the region can be entered. Budget checks go on each loop and at least every
/// <see cref="IJit.LongestStretch"/> cycles, and each makes sure that all instructions up to the next check may start.
/// A stack check makes sure that a range around A3 is plain RAM, for all the accesses to it that follow. Live flags are
/// those that may still be read; the others need not be recorded.
/// </summary>
internal sealed class FlowAnalysis
{
    /// <summary>Fewer instructions than this are interpreted sooner than compiled code is entered and left.</summary>
    private const int ShortestRun = 5;

    private const int A3 = (int)CpuRegister.A3;

    private readonly Region _region;

    /// <summary>The reachable nodes, each after its successors except along edges that close a loop.</summary>
    private readonly List<Node> _order = [];
    private readonly HashSet<Node> _visited = [];

    /// <summary>The nodes on the path being walked, with how far A3 has moved since its start.</summary>
    private readonly Dictionary<Node, int> _path = [];
    private readonly Dictionary<int, Node> _entries = [];

    private FlowAnalysis(Region region) => _region = region;

    /// <summary>Annotates the graph, and returns the nodes that can be reached.</summary>
    public static List<Node> Run(Region region)
    {
        var analysis = new FlowAnalysis(region);
        analysis.FindEntries();
        analysis.PlaceBudgetChecks();
        if (region.HasPlainStack)
            analysis.PlaceStackChecks();
        analysis.FindLiveFlags();
        return analysis._order;
    }

    /// <summary>How far the instruction moves A3, if that is known and keeps what is known of the stack.</summary>
    public static int? StackMove(in DecodedInstruction instruction)
    {
        if (instruction.Operation == Operation.Call)
            return -(int)Processor.CallFrameSize;
        if (instruction.Operation == Operation.Return)
            return (int)Processor.CallFrameSize;
        if (instruction.Target != A3 || !instruction.WritesTarget)
            return 0;

        var amount = instruction.SignedValue;
        if (instruction.Source != (int)CpuRegister.None || amount % 2 != 0 || Math.Abs(amount) > StackRange.Reach)
            return null;
        return instruction.Operation switch
        {
            Operation.Add or Operation.AddKeepingFlags => amount,
            Operation.Subtract => -amount,
            _ => null,
        };
    }

    private static StackRange StackUsedBy(in DecodedInstruction instruction) =>
        instruction switch
        {
            { Operation: Operation.Call } => StackRange.Around(-(int)Processor.CallFrameSize, 3),
            { Operation: Operation.Return } => StackRange.Around(0, 3),
            { AccessBytes: > 0 and var bytes, Source: A3, Index: (int)CpuRegister.None, SignedValue: var offset }
                when bytes == 1 || offset % 2 == 0 => StackRange.Around(offset, bytes),
            _ => default,
        };

    /// <summary>
    /// Whether some path from the node runs for so many instructions before it needs the interpreter.
    /// </summary>
    private static bool RunsFor(Node node, int instructions)
    {
        if (instructions == 1 || node.Edges.Length == 0)
            return true;
        return Array.Exists(node.Edges, edge =>
            edge.Target is { } target ? RunsFor(target, instructions - 1) : edge.Exit == ExitKind.Jump
        );
    }

    /// <summary>
    /// Each address has one entry, but may have several nodes if it is in inlined code. The first node to claim it
    /// wins, so the claims are made in order of importance: the start of the routine, other places where code is known
    /// to arrive, the instructions after bus accesses, sampled addresses, and loops.
    /// </summary>
    private void FindEntries()
    {
        foreach (var node in _region.Nodes)
        {
            if (node.Address == _region.Routine && (node.Arrivals & Arrivals.Required) != 0)
                Enter(node);
        }

        foreach (var node in _region.Nodes)
        {
            if ((node.Arrivals & ~Arrivals.Resumed) != 0)
                Enter(node);
        }

        foreach (var node in _region.Nodes)
        {
            if (node.Arrivals == Arrivals.Resumed && RunsFor(node, ShortestRun))
                Enter(node);
        }

        foreach (var seed in _region.Seeds)
        {
            if (!_visited.Contains(seed) && RunsFor(seed, ShortestRun))
                Enter(seed);
        }

        // The interpreter takes over before each alarm, and hands back at the next loop.
        foreach (var node in _order)
        {
            foreach (var edge in node.Edges)
            {
                if (edge.ClosesLoop)
                    Enter(edge.Target!);
            }
        }
    }

    /// <summary>
    /// Makes a node the entry for its address. An inlined instruction has several nodes, and any one will do, since
    /// each return checks where it goes.
    /// </summary>
    private void Enter(Node node)
    {
        if (!_entries.TryAdd((int)node.Address, node))
            return;
        node.IsEntry = true;
        Walk(node, depth: 0);
    }

    private void Walk(Node node, int depth)
    {
        if (!_visited.Add(node))
            return;
        _path[node] = depth;
        depth += StackMove(node.Instruction) ?? 0;
        foreach (var edge in node.Edges)
        {
            if (edge.Target is not { } target)
                continue;
            target.Predecessors++;
            edge.ClosesLoop = _path.TryGetValue(target, out var depthBefore);
            edge.MovesStack = edge.ClosesLoop && depth != depthBefore;
            Walk(target, depth);
        }

        _path.Remove(node);
        _order.Add(node);
    }

    private void PlaceBudgetChecks()
    {
        foreach (var node in _order)
        {
            node.Budget = 1;
            foreach (var edge in node.Edges)
            {
                if (edge.Target is not { } target)
                    continue;
                edge.ChecksBudget = edge.ClosesLoop || edge.Cycles + target.Budget > IJit.LongestStretch;
                if (!edge.ChecksBudget)
                    node.Budget = Math.Max(node.Budget, edge.Cycles + target.Budget);
            }
        }
    }

    /// <summary>
    /// Each node asks for what its successors need too, so checks move up to the entries and out of loops.
    /// </summary>
    private void PlaceStackChecks()
    {
        foreach (var node in _order)
        {
            var used = StackUsedBy(node.Instruction);
            if (!used.IsEmpty && used.CanBeChecked)
            {
                node.Stack = used;
                node.IsStackAccess = true;
            }
        }

        for (var hasGrown = true; hasGrown; )
        {
            hasGrown = false;
            foreach (var node in _order)
            {
                var move = StackMove(node.Instruction);
                foreach (var edge in node.Edges)
                {
                    if (edge.Target is not { Stack: { IsEmpty: false } needed })
                        continue;
                    var wider = node.Stack.With(needed.Shifted(move ?? 0));
                    edge.ChecksStack = move is null || edge.MovesStack || !wider.CanBeChecked;
                    if (edge.ChecksStack || wider == node.Stack)
                        continue;
                    node.Stack = wider;
                    hasGrown = true;
                }
            }
        }
    }

    /// <summary>One pass is enough: every loop has an edge that may exit, where all flags are live.</summary>
    private void FindLiveFlags()
    {
        foreach (var node in _order)
        {
            var live = node.Edges.Length == 0 ? FlagSets.Both : FlagSets.None;
            foreach (var edge in node.Edges)
                live |= edge.MayExit ? FlagSets.Both : edge.Target!.LiveFlags;
            node.LiveFlags = MaySeeFlags(node) ? FlagSets.Both : live & ~FlagsSetBy(node.Instruction.Operation);
        }
    }

    private static bool MaySeeFlags(Node node) =>
        node.Instruction switch
        {
            { AccessBytes: > 0, HasFixedAddress: false } or { Operation: Operation.Call } => !node.IsStackAccess,
            { Operation: Operation.Jump, HasFixedTarget: var isFixed } => !isFixed,
            { Operation: var operation } => operation
                is Operation.Branch
                    or Operation.BranchExtended
                    or Operation.AddWithCarry
                    or Operation.SubtractWithBorrow
                    or Operation.RotateLeft
                    or Operation.RotateRight
                    or Operation.Return
                    or Operation.ReturnFromInterrupt
                    or Operation.ReadPsw
                    or Operation.WritePsw
                    or Operation.AndPsw
                    or Operation.OrPsw,
        };

    private static FlagSets FlagsSetBy(Operation operation) =>
        operation switch
        {
            Operation.Add
            or Operation.Subtract
            or Operation.Compare
            or Operation.Multiply
            or Operation.MultiplyUnsigned
            or Operation.Divide => FlagSets.Both,
            Operation.And
            or Operation.Or
            or Operation.Xor
            or Operation.Not
            or Operation.TestBits
            or Operation.ShiftRight
            or Operation.ShiftRightSigned
            or Operation.TestAndSetBits
            or Operation.TestAndClearBits
            or Operation.BranchIfBitClear
            or Operation.BranchIfBitSet => FlagSets.Narrow,
            _ => FlagSets.None,
        };
}
