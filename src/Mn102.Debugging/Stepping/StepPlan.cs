using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Emulation.Time;

namespace Mn102.Debugging.Stepping;

/// <summary>
/// How far to run. "Over" does not stop inside calls, and "Out" runs until the present frame is left.
/// </summary>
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

/// <summary>
/// One step or run that the user has asked for, forwards or backwards. It is shown each step of the CPU, and tells
/// where to stop. It needs no temporary breakpoints: it compares the depth of calls and of interrupts with that at its
/// start.
/// </summary>
internal sealed class StepPlan(StepKind stepKind, Position start, ProgramMap map, bool entersInterrupts)
{
    /// <summary>Where there is no source, a step by line is a step by instruction.</summary>
    private readonly bool _isByLine =
        stepKind is StepKind.Line or StepKind.LineOver && map.LineAt(start.Pc) is not null;

    /// <summary>The depths at the start. Going forwards, they fall when a frame is left.</summary>
    private int _depth = start.Depth;
    private int _interruptDepth = start.InterruptDepth;

    public StepKind Kind => stepKind;

    public long StartTick { get; init; }

    public Deadline Deadline { get; init; }

    /// <summary>False where a user may yet press a key that ends the sleep.</summary>
    public bool EndsWhenAsleep { get; set; } = true;

    public bool HasArrived { get; private set; }

    private bool IsByCode => stepKind is not (StepKind.Continue or StepKind.ScanLine or StepKind.Field);

    /// <summary>Going forwards: takes note of a step of the CPU, and tells whether the plan ends with it.</summary>
    public bool EndsWith(in CpuStep step)
    {
        if (!IsByCode)
            return false;

        // What an interrupt does in between is no part of the step, and neither is its RTI.
        var isOurs = entersInterrupts || (!step.IsInterruptEntry && step.From.InterruptDepth <= _interruptDepth);
        if (isOurs && MayEndAt(step.To))
            HasArrived = true;
        _depth = Math.Min(_depth, step.To.Depth);
        _interruptDepth = Math.Min(_interruptDepth, step.To.InterruptDepth);
        return HasArrived;
    }

    /// <summary>Going backwards: whether it may end just before this step.</summary>
    public bool MayEndBefore(in CpuStep step)
    {
        // The entry to an interrupt belongs to that interrupt.
        var interruptDepth = step.IsInterruptEntry ? step.To.InterruptDepth : step.From.InterruptDepth;
        var isOurs = entersInterrupts || interruptDepth <= _interruptDepth;
        return IsByCode && isOurs && MayEndAt(step.From);
    }

    private bool MayEndAt(Position position)
    {
        if (stepKind == StepKind.Out)
            return position.Depth < _depth;
        var entersCalls = stepKind is StepKind.Instruction or StepKind.Line;
        if (!entersCalls && position.Depth > _depth)
            return false;
        return !_isByLine || IsSourceLine(position.Pc);
    }

    private bool IsSourceLine(int address) => map.IsLineStart(address) && !IsCompilersHelper(map.Near(address) ?? "");

    /// <summary>GCC's helpers that save and restore registers are part of the line that uses them.</summary>
    private static bool IsCompilersHelper(string symbol) =>
        symbol.StartsWith("___prologue", StringComparison.Ordinal)
        || symbol.StartsWith("___epilogue", StringComparison.Ordinal);
}
