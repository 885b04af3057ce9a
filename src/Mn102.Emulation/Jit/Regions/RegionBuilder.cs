using Mn102.Emulation.Cpu;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Regions;

/// <summary>
/// Forms the graph of a region, by following jumps and calls through the <see cref="CodeCache"/>. The instructions
/// there have run, so they have been inspected and are watched for changes, and none has a breakpoint or a patch. A
/// path that has not run yet becomes an exit.
///
/// A scope is the routine itself or one inlined call, and has a node for each address that it reaches. An instruction
/// that compiled code cannot execute gets no node. The interpreter runs it, and the instruction after it may become an
/// entry, so that compiled code resumes there.
/// </summary>
internal sealed class RegionBuilder
{
    /// <summary>How far from a routine's start its computed jumps are expected to lead.</summary>
    private const int LongestRoutine = 4096;

    private readonly Processor _cpu;
    private readonly Memory _memory;
    private readonly JitSettings _settings;
    private readonly Region _region;
    private readonly Inliner _inliner;
    private readonly Scope _outermost = new(null, 0);
    private readonly Queue<Visit> _unlinked = [];
    private readonly HashSet<int> _inlinedReturns = [];

    /// <summary>Nodes made, and those that the calls being inlined will add.</summary>
    private int _planned;
    private bool _isPart;

    public RegionBuilder(Processor cpu, Memory memory, JitSettings settings, uint routine, Predicate<uint> isWarm)
    {
        _cpu = cpu;
        _memory = memory;
        _settings = settings;
        _inliner = new Inliner(Fetch, isWarm);
        var stack = cpu.State.StackPointer;
        _region = new Region(routine)
        {
            HasPlainStack =
                stack is >= 2 * StackRange.EdgeZone and <= Alu.Mask - (2 * StackRange.EdgeZone)
                && IsPlain(stack - 2, 2, isWrite: true),
        };
    }

    /// <summary>A region of one instruction, or null if compiled code would leave it to the processor.</summary>
    public Region? BuildSingle(in DecodedInstruction instruction)
    {
        if (!CanCompile(instruction))
            return null;
        var node = new Node(instruction) { Arrivals = Arrivals.Required };
        if (instruction.FallsThrough)
            node.Next = new Edge(instruction.Next, instruction.Cycles);
        if (instruction.HasFixedTarget)
            node.Taken = new Edge(instruction.FixedTarget, instruction.TakenCycles);
        _region.Nodes.Add(node);
        return _region;
    }

    /// <summary>
    /// The whole routine, if it fits. Else the code around the seed, up to where other regions take over.
    /// </summary>
    public Region Build(HotSpot spot)
    {
        _isPart = spot.IsTooLong;
        if (Grow(spot.Seed, Arrivals.None) is { } node)
            _region.Seeds.Add(node);
        Grow(_region.Routine, Arrivals.Required);
        foreach (var landing in spot.Landings)
            Grow((uint)landing, Arrivals.Required);
        if (_region.Nodes.Exists(node => node is { Instruction.Operation: Operation.Jump, Taken: null }))
            GrowFromComputedJumps();
        _region.Size = _region.Nodes.Count;
        spot.IsTooLong |= _planned >= _settings.RegionInstructions;
        return _region;
    }

    private void GrowFromComputedJumps()
    {
        for (var address = _region.Routine + 1; address < _region.Routine + LongestRoutine; address++)
        {
            var marks = _cpu.Code.MarksAt(address);
            if ((marks & CodeMarks.Called) != 0 && _cpu.Code.TryGet(address, out _))
                return;

            // GCC's shared prologue returns with JMP (An) too.
            if ((marks & CodeMarks.JumpedTo) != 0 && !_inlinedReturns.Contains((int)address))
                Grow(address, Arrivals.ComputedJump);
        }
    }

    private Node? Grow(uint address, Arrivals arrivals)
    {
        var node = Arrive(address, _outermost, arrivals);
        while (_unlinked.TryDequeue(out var visit))
        {
            if (visit.IsCompiled)
                Link(visit.Node, visit.Scope);
            else
                ResumeAfter(visit.Node.Instruction, visit.Scope);
        }

        return node;
    }

    private Node? Arrive(uint address, Scope scope, Arrivals arrivals)
    {
        var node = Find(address, scope, out _);
        node?.Arrivals |= arrivals;
        return node;
    }

    /// <summary>
    /// The node for an address, which is made if need be. If there can be none, tells how to leave the region there.
    /// </summary>
    private Node? Find(uint address, Scope scope, out ExitKind otherwise)
    {
        otherwise =
            (_cpu.Code.MarksAt(address) & CodeMarks.WaitLoop) != 0 ? ExitKind.WaitLoop : ExitKind.NeedsInterpreter;
        if (!scope.Visits.TryGetValue((int)address, out var visit))
        {
            var isFull = scope == _outermost && (_planned >= _settings.RegionInstructions || IsLeftToOthers(address));
            if (isFull || Fetch(address) is not { } instruction)
            {
                otherwise = isFull ? ExitKind.Jump : ExitKind.NewPath;
                return null;
            }

            if (scope == _outermost)
                _planned++;
            for (var i = 0; i < instruction.Length; i++)
                _region.Bytes.Add((int)((address + i) & Alu.Mask));
            visit = new Visit(new Node(instruction), scope, otherwise != ExitKind.WaitLoop && CanCompile(instruction));
            scope.Visits[(int)address] = visit;
            _unlinked.Enqueue(visit);
            if (visit.IsCompiled)
                _region.Nodes.Add(visit.Node);
        }

        return visit.IsCompiled ? visit.Node : null;
    }

    /// <summary>
    /// When a long routine is compiled in parts, a part ends where another is entered. It first grows far enough to
    /// close any short loop, which must not be split between two regions.
    /// </summary>
    private bool IsLeftToOthers(uint address) =>
        _isPart && _planned >= _settings.RegionInstructions / 8 && (_cpu.Code.MarksAt(address) & CodeMarks.Entry) != 0;

    /// <summary>Gives a node its edges.</summary>
    private void Link(Node node, Scope scope)
    {
        ref readonly var instruction = ref node.Instruction;
        if (instruction.Operation is Operation.WritePsw or Operation.OrPsw)
        {
            ResumeAfter(instruction, scope);
            return;
        }

        if (instruction.FallsThrough)
            node.Next = EdgeTo(instruction.Next, instruction.Cycles, scope);
        if (instruction.Operation == Operation.Call)
            LinkCall(node, scope);
        else if (instruction.HasFixedTarget)
            node.Taken = EdgeTo(instruction.FixedTarget, instruction.TakenCycles, scope);
        else if (instruction.Operation is Operation.Return or Operation.Jump && scope.Caller is { } caller)
            node.Taken = EdgeTo(scope.ReturnAddress, instruction.Cycles, caller);

        var mayUseBus = instruction is { AccessBytes: > 0, HasFixedAddress: false };
        if (mayUseBus && (_cpu.Code.MarksAt(node.Address) & CodeMarks.UsesBus) != 0)
            ResumeAfter(instruction, scope);
    }

    private void LinkCall(Node node, Scope scope)
    {
        ref readonly var call = ref node.Instruction;
        var isRecursive = call.HasFixedTarget && call.FixedTarget == _region.Routine && scope == _outermost;
        if (call.HasFixedTarget && !isRecursive && ShouldInline(call.FixedTarget, scope))
        {
            _inlinedReturns.Add((int)call.Next);
            node.Taken = EdgeTo(call.FixedTarget, call.Cycles, new Scope(scope, call.Next));
            return;
        }

        if (call.HasFixedTarget)
        {
            node.Taken = isRecursive
                ? EdgeTo(call.FixedTarget, call.Cycles, scope)
                : new Edge(call.FixedTarget, call.Cycles);
        }
        Arrive(call.Next, scope, isRecursive ? Arrivals.OwnReturn : Arrivals.Return);
    }

    private bool ShouldInline(uint routine, Scope scope)
    {
        // The calls of an inlined routine were counted with it.
        if (scope != _outermost)
            return _inliner.SizeOf(routine) is not null;
        if (_inliner.SizeToInline(routine) is not { } size)
            return false;
        if (size > Inliner.Small && _planned + size > _settings.RegionInstructions)
            return false;
        _planned += size;
        return true;
    }

    private void ResumeAfter(in DecodedInstruction instruction, Scope scope)
    {
        if (instruction.FallsThrough || instruction.Operation == Operation.Call)
            Arrive(instruction.Next, scope, Arrivals.Resumed);
        if (instruction.HasFixedTarget && instruction.Operation != Operation.Call)
            Arrive(instruction.FixedTarget, scope, Arrivals.Resumed);
    }

    private Edge EdgeTo(uint address, int cycles, Scope scope) =>
        new(address, cycles) { Target = Find(address, scope, out var exit), Exit = exit };

    private DecodedInstruction? Fetch(uint address) =>
        _cpu.Code.TryGet(address, out var instruction)
        || (_settings.IsEager && _cpu.TryDecodeAhead(address, out instruction))
            ? instruction
            : null;

    private bool CanCompile(in DecodedInstruction instruction)
    {
        if (instruction.Operation == Operation.InvertSaturation)
            return false;
        if (!instruction.HasFixedAddress)
            return true;

        var address = instruction.Value;
        var bytes = instruction.AccessBytes;
        var isWrite = instruction.WritesMemory;
        if (!IsPlain(address, bytes, isWrite))
            return false;
        foreach (
            var page in (ReadOnlySpan<int>)
                [(int)address >> Memory.PageShift, (int)(address + bytes - 1) >> Memory.PageShift]
        )
        {
            _region.DataPages[page] = isWrite || (_region.DataPages.TryGetValue(page, out var isWritten) && isWritten);
        }
        return true;
    }

    private bool IsPlain(uint address, int bytes, bool isWrite) =>
        (bytes == 1 || address % 2 == 0)
        && _memory.IsPlain((int)address >> Memory.PageShift, isWrite)
        && _memory.IsPlain((int)(address + bytes - 1) >> Memory.PageShift, isWrite);

    private sealed record Visit(Node Node, Scope Scope, bool IsCompiled);

    /// <summary>The routine itself, or one inlined call.</summary>
    private sealed class Scope(Scope? caller, uint returnAddress)
    {
        public Scope? Caller => caller;

        public uint ReturnAddress => returnAddress;

        public Dictionary<int, Visit> Visits { get; } = [];
    }
}
