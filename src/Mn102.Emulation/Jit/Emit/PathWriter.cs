using System.Reflection.Emit;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Regions;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>What the code on one path knows, and what it has put off doing.</summary>
/// <param name="Cost">Still to be added to the counter.</param>
/// <param name="Wide">The 24-bit flags, if they are in variables.</param>
/// <param name="Narrow">The 16-bit flags likewise. After a sum they are the same object.</param>
/// <param name="Unrecorded">The flags that the workspace does not have yet.</param>
/// <param name="IsRecordedAsSum">The workspace is known to hold <see cref="PackedFlags.AsSum"/>.</param>
internal sealed record PathState(
    long Cost,
    FlagTerms? Wide,
    FlagTerms? Narrow,
    FlagSets Unrecorded,
    bool IsRecordedAsSum
)
{
    /// <summary>Where paths join, everything is in the counter and the workspace.</summary>
    public static PathState Flushed { get; } = new(0, null, null, FlagSets.None, false);
}

/// <summary>
/// Follows the path being written, and puts off counting cycles and recording flags until paths join or the region is
/// left. Most flags are overwritten before that.
/// </summary>
internal sealed class PathWriter(MethodWriter code)
{
    private readonly Queue<Fork> _forks = [];
    private readonly Variable _loadedResult = code.NewVariable();
    private readonly Variable _loadedCarries = code.NewVariable();

    public PathState State { get; set; } = PathState.Flushed;

    /// <summary>Stores the registers and returns.</summary>
    public Label Epilogue { get; } = code.NewLabel();

    public void Spend(int cycles) => State = State with { Cost = State.Cost + BudgetCounter.Cost(cycles) };

    public Comparison HasLessBudgetThan(int cycles) =>
        new(code.Counter, Relation.Less, BudgetCounter.Of(cycles) - State.Cost);

    public void SetFlags(FlagTerms wide, FlagTerms narrow) =>
        State = State with { Wide = wide, Narrow = narrow, Unrecorded = FlagSets.Both };

    public void SetNarrowFlags(FlagTerms narrow) =>
        State = State with { Narrow = narrow, Unrecorded = State.Unrecorded | FlagSets.Narrow };

    public FlagTerms WideFlags() =>
        State.Wide ?? new FlagTerms(code[Slot.SumResult], code[Slot.SumResult] ^ code[Slot.SumOperands]);

    public FlagTerms NarrowFlags()
    {
        if (State.Narrow is { } known)
            return known;

        Label asSum = code.NewLabel();
        Label loaded = code.NewLabel();
        code.Set(_loadedResult, code[Slot.NarrowFlags]);
        code.JumpIf(new Comparison(_loadedResult, Relation.Equal, PackedFlags.AsSum), asSum);
        code.Set(_loadedCarries, PackedFlags.CarriesOf(_loadedResult));
        code.Jump(loaded);
        code.Mark(asSum);
        code.Set(_loadedResult, code[Slot.SumResult]);
        code.Set(_loadedCarries, _loadedResult ^ code[Slot.SumOperands]);
        code.Mark(loaded);
        State = State with { Narrow = new FlagTerms(_loadedResult, _loadedCarries) };
        return State.Narrow;
    }

    public void RecordFlags(FlagSets which)
    {
        var due = which & State.Unrecorded;
        var isAsSum = State.IsRecordedAsSum;
        if ((due & FlagSets.Wide) != 0 && State.Wide is { } wide)
        {
            code[Slot.SumResult] = wide.Result;
            code[Slot.SumOperands] = wide.Operands ?? (wide.Result ^ wide.Carries);
        }

        if ((due & FlagSets.Narrow) != 0 && State.Narrow is { } narrow)
        {
            isAsSum = ReferenceEquals(narrow, State.Wide);
            if (!isAsSum)
                code[Slot.NarrowFlags] = narrow.Packed ?? PackedFlags.Pack(narrow.Result, narrow.Carries);
            else if (!State.IsRecordedAsSum)
                code[Slot.NarrowFlags] = PackedFlags.AsSum;
        }

        State = State with { Unrecorded = State.Unrecorded & ~due, IsRecordedAsSum = isAsSum };
    }

    public void Flush(FlagSets liveFlags)
    {
        RecordFlags(liveFlags);
        code.Set(code.Counter, code.Counter + State.Cost);
        State = State with { Cost = 0 };
    }

    public void Exit(Term pc, ExitKind kind)
    {
        Flush(FlagSets.Both);
        code[Slot.Exit] = pc | ((long)kind << Workspace.ExitKindShift);
        code.Jump(Epilogue);
    }

    /// <summary>Leaves the instruction at an address to the interpreter, if the test holds.</summary>
    public void InterpretIf(Comparison test, uint address) =>
        ForkIf(test, () => Exit(address, ExitKind.NeedsInterpreter));

    /// <summary>Branches to a path that is written later, from the present state.</summary>
    public void ForkIf(Comparison test, Action write) => code.JumpIf(test, Defer(write));

    public Label Defer(Action write)
    {
        var fork = new Fork(code.NewLabel(), State, write);
        _forks.Enqueue(fork);
        return fork.Label;
    }

    public void WriteDeferred()
    {
        while (_forks.TryDequeue(out var fork))
        {
            code.Mark(fork.Label);
            State = fork.State;
            fork.Write();
        }
    }

    private sealed record Fork(Label Label, PathState State, Action Write);
}
