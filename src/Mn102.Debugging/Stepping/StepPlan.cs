using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.Stepping;

internal enum StepKind
{
    Continue,
    Instruction,
    InstructionOver,
    Line,
    LineOver,
    Out,
    ScanLine,
    Field,
}

/// <summary>One step or run that the user has asked for, in either direction: it knows where it is to end.</summary>
internal sealed class StepPlan(StepKind stepKind, Position start, ProgramMap map, bool entersInterrupts)
{
    /// <summary>Without source at the start, a line is an instruction.</summary>
    private readonly bool _isByLine =
        stepKind is StepKind.Line or StepKind.LineOver && map.LineAt(start.Pc) is not null;

    private int _depth = start.Depth,
        _interruptDepth = start.InterruptDepth;

    public StepKind Kind => stepKind;

    public long StartTick { get; init; }

    public Deadline Deadline { get; init; }

    /// <summary>False where a user may yet press a key that ends the sleep.</summary>
    public bool EndsWhenAsleep { get; set; } = true;

    public bool HasArrived { get; private set; }

    private bool IsByCode => stepKind is not (StepKind.Continue or StepKind.ScanLine or StepKind.Field);

    /// <summary>Going forwards: hears of each step, and tells whether it was the last.</summary>
    public bool EndsWith(in CpuStep step)
    {
        if (!IsByCode)
            return false;

        // What an interrupt does in between is no part of the step, and neither is its RTI.
        var isOurs = entersInterrupts || (step.Operation is not null && step.From.InterruptDepth <= _interruptDepth);
        HasArrived |= isOurs && (stepKind == StepKind.Out ? step.To.Depth < _depth : IsStoppingPlace(step.To));
        _depth = Math.Min(_depth, step.To.Depth);
        _interruptDepth = Math.Min(_interruptDepth, step.To.InterruptDepth);
        return HasArrived;
    }

    /// <summary>Going backwards: whether it may end just before this step.</summary>
    public bool MayEndBefore(in CpuStep step)
    {
        var isOurs =
            entersInterrupts
            || (step.Operation is null ? step.To.InterruptDepth : step.From.InterruptDepth) <= _interruptDepth;
        return IsByCode && isOurs && (stepKind == StepKind.Out ? step.From.Depth < _depth : IsStoppingPlace(step.From));
    }

    private bool IsStoppingPlace(Position position) =>
        (stepKind is StepKind.Instruction or StepKind.Line || position.Depth <= _depth)
        && (!_isByLine || IsSourceLine(position.Pc));

    private bool IsSourceLine(int address) => map.IsLineStart(address) && !IsCompilersHelper(map.Near(address) ?? "");

    /// <summary>GCC's helpers that save and restore registers are part of the line that uses them.</summary>
    private static bool IsCompilersHelper(string place) =>
        place.StartsWith("___prologue", StringComparison.Ordinal)
        || place.StartsWith("___epilogue", StringComparison.Ordinal);
}
