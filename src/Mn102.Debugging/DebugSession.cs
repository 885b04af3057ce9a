using System.Text.RegularExpressions;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Snapshots;
using Mn102.Debugging.Stepping;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.Time;
using Mn102.Hardware;

namespace Mn102.Debugging;

/// <summary>
/// The one debugger behind terminal, debug adapter and web page. It is used from one thread at a time.
/// </summary>
internal sealed partial class DebugSession
{
    private const int MaxUndo = 10_000;

    /// <summary>The forward steps that led here, so that going back over them ends on the very same tick.</summary>
    private readonly List<(StepKind Stride, long From, long To)> _undo = [];

    /// <summary>
    /// The instruction that the user stands on. Its breakpoint is not hit before it has run, whatever interrupts come
    /// first.
    /// </summary>
    private (int Pc, int InterruptDepth)? _standingOn;
    private StepPlan? _plan;
    private string? _fault;
    private int _undefinedAt;

    public DebugSession(DebugTarget target)
    {
        Target = target;
        Attach(target.Create());
    }

    /// <summary>A warning the first time it is given, or the message of a breakpoint that only logs.</summary>
    public event Action<string>? Noted;

    /// <summary>A byte that a terminal on the board has received. A replay does not repeat it.</summary>
    public event Action<UartTerminal, byte>? Received;

    /// <summary>There is a new <see cref="Debuggee"/>.</summary>
    public event Action? Reloaded;

    /// <summary>The machine has been changed from outside, in these addresses if any are known.</summary>
    public event Action<AddressRange?>? Edited;

    public DebugTarget Target { get; private set; }

    public Debuggee Debuggee { get; private set; } = null!;

    public BreakpointSet Breakpoints { get; } = new();

    public bool StepsIntoInterrupts { get; set; }

    public bool StopsAtFaults { get; set; } = true;

    /// <summary>
    /// Reads the firmware again and starts it afresh, with the same breakpoints. If that fails, nothing changes.
    /// </summary>
    public void Reload(DebugTarget? other = null) => Reload(other ?? Target, (other ?? Target).Create());

    /// <summary>The same, with a machine that the target has made already.</summary>
    public void Reload(DebugTarget target, Machine machine)
    {
        Target = target;
        Attach(machine);
    }

    /// <summary>History begins anew at the snapshot. It brings its own firmware and board, if they differ.</summary>
    public void LoadSnapshot(Snapshot snapshot) =>
        Attach(SnapshotLoader.Replace(Debuggee.Machine, snapshot, new Programme()));

    /// <summary>Changes the machine from outside, in a way that is replayed.</summary>
    public void Apply(Action change, AddressRange? written = null)
    {
        var pc = Debuggee.Pc;
        Debuggee.Timeline.Apply(change);
        if (Debuggee.Pc != pc)
            StandHere();
        Edited?.Invoke(written);
    }

    /// <param name="stepKind">How far.</param>
    /// <param name="limit">The longest to run.</param>
    public StepPlan Begin(StepKind stepKind, Duration? limit = null)
    {
        var now = Debuggee.Now;
        var position = Debuggee.Calls.Position;
        if (stepKind == StepKind.Out && position.Depth == 0)
            throw new DebugException("this is the outermost frame");
        if (stepKind is StepKind.ScanLine or StepKind.Field)
            limit = Duration.FromTicks(NextSync(stepKind, now) - now);
        return new StepPlan(stepKind, position, Debuggee.Map, StepsIntoInterrupts)
        {
            StartTick = now,
            Deadline = Deadline.After(limit, Debuggee.Machine.Scheduler),
        };
    }

    /// <summary>Makes a whole plan.</summary>
    public Stop Run(StepPlan plan, CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested)
        {
            if (Advance(plan, Ticks.PerMillisecond * 10) is { } stop)
                return stop;
        }

        return Pause();
    }

    /// <summary>Ends a plan where it has got to.</summary>
    public Stop Pause()
    {
        StandHere();
        return new Stop(StopKind.Paused);
    }

    /// <summary>Goes on with a plan for at most so many ticks. Null if it is not over yet.</summary>
    public Stop? Advance(StepPlan plan, long ticks)
    {
        var control = Debuggee.Machine.Control;
        var end = Debuggee.Now + ticks;
        _plan = plan;
        Breakpoints.IsListening = true;
        try
        {
            for (var hasRun = false; ; hasRun = true)
            {
                if (Judge(plan, hasRun) is { } stop)
                    return stop;
                if (Debuggee.Now >= end)
                    return null;
                var deadline = Math.Min(
                    plan.Deadline.Tick,
                    Debuggee.Machine.Scheduler.Clock.TickOf(plan.Deadline.Cycle)
                );
                Debuggee.Timeline.RunSlice(Math.Min(end, deadline), passBreakpoint: control.IsAtInstruction);
            }
        }
        finally
        {
            _plan = null;
            Breakpoints.IsListening = false;
        }
    }

    public Stop Reverse(StepKind stepKind, CancellationToken cancellation)
    {
        Stop stop;
        if (
            _undo is [.., var last]
            && last.Stride == stepKind
            && last.To == Debuggee.Now
            && last.From >= Debuggee.Timeline.Start
        )
        {
            _undo.RemoveAt(_undo.Count - 1);
            Debuggee.Timeline.GoTo(last.From);
            stop = new Stop(StopKind.Arrived);
        }
        else
        {
            var plan = Begin(stepKind);
            var earliest = stepKind is StepKind.ScanLine or StepKind.Field
                ? Debuggee.Raster!.SyncBefore(stepKind == StepKind.Field, Debuggee.Now)
                : -1;
            stop = new BackwardSearch(Debuggee, Breakpoints, cancellation).GoBack(plan, earliest);
        }

        StandHere();
        return stop;
    }

    /// <summary>Jumps to any time within the history.</summary>
    public void Seek(long tick)
    {
        Debuggee.Timeline.GoTo(Math.Clamp(tick, Debuggee.Timeline.Start, Debuggee.Timeline.End));
        StandHere();
    }

    private long NextSync(StepKind stepKind, long now) =>
        Debuggee.Raster is { HasSync: true } raster
            ? raster.SyncAfter(stepKind == StepKind.Field, now)
            : throw new DebugException("the board gives no HSYNC and VSYNC");

    private void Attach(Machine machine)
    {
        var debuggee = Debuggee = new Debuggee(machine, Target);
        Breakpoints.Attach(debuggee);
        debuggee.Calls.Stepped += OnStep;
        machine.Log.Warned += OnWarning;
        foreach (var uart in machine.Parts.OfType<UartTerminal>())
        {
            uart.Received += value =>
            {
                if (!debuggee.Timeline.IsReplaying)
                    Received?.Invoke(uart, value);
            };
        }

        _undo.Clear();
        _standingOn = null;
        Reloaded?.Invoke();
    }

    /// <summary>A breakpoint behind a HALT is for when the CPU has woken.</summary>
    private void StandHere() =>
        _standingOn = Debuggee.Machine.Control.IsAsleep ? null : (Debuggee.Pc, Debuggee.Calls.Position.InterruptDepth);

    private void OnStep(in CpuStep step)
    {
        if (_plan is null)
            return;
        if (step.Operation is not null && _standingOn == (step.From.Pc, step.From.InterruptDepth))
            _standingOn = null;
        if (step.Operation is null && StopsAtFaults)
        {
            _fault = step.To.Frame!.Interrupt switch
            {
                "PI" => $"Undefined opcode at {Debuggee.Map.Describe(_undefinedAt)}",
                "WD" => $"The watchdog ran out at {Debuggee.Map.Describe(step.From.Pc)}",
                _ => null,
            };
        }

        if (_plan.EndsWith(step) || _fault is not null)
            Debuggee.Machine.Control.RequestStop();
    }

    private void OnWarning(RunLog.Entry entry)
    {
        if (entry.Kind == CpuWarnings.UndefinedInstruction)
            _undefinedAt = Debuggee.Pc;
        if (entry is { Count: 1, Kind.IsNote: false } && Debuggee.Now >= Debuggee.Timeline.End)
            Noted?.Invoke($"warning [{entry.Kind.Code}] at {Debuggee.Map.Describe(entry.Pc)}: {entry.Text}");
    }

    private Stop? Judge(StepPlan plan, bool hasRun)
    {
        var control = Debuggee.Machine.Control;
        var kind =
            _fault is not null ? StopKind.Fault
            : plan.HasArrived || plan.Deadline.HasPassed ? StopKind.Arrived
            : plan.EndsWhenAsleep
            && plan.Deadline.NeedsTheClock
            && control.IsAsleepForGood
            && !Debuggee.Timeline.HasInputAhead
                ? StopKind.Asleep
            : (StopKind?)null;
        var hits = hasRun ? Count(Breakpoints.TakeHits(atPc: false)) : [];

        // Where the run stops anyway, a breakpoint on the next instruction is told with the rest, and not at the next
        // start.
        var isNext = control.IsAtInstruction || ((kind is not null || hits.Count > 0) && !control.IsAsleep);
        if (
            isNext
            && Debuggee.Machine.Cpu.Breakpoints.Contains(Debuggee.Pc)
            && _standingOn != (Debuggee.Pc, Debuggee.Calls.Position.InterruptDepth)
        )
        {
            StandHere();
            hits.AddRange(Count(Breakpoints.TakeHits(atPc: true)));
        }

        if (kind is null && hits.Count == 0)
            return null;
        if (kind == StopKind.Arrived && plan.Kind != StepKind.Continue)
            _undo.Add((plan.Kind, plan.StartTick, Debuggee.Now));
        if (_undo.Count > 2 * MaxUndo)
            _undo.RemoveRange(0, MaxUndo);
        StandHere();
        Breakpoints.Remove(breakpoint => breakpoint.IsTemporary && hits.Exists(hit => hit.Breakpoint == breakpoint));
        var cause = kind == StopKind.Asleep ? "The CPU is asleep, and nothing can wake it" : _fault;
        _fault = null;
        return new Stop(hits.Count > 0 && kind != StopKind.Fault ? StopKind.Breakpoint : kind!.Value, cause)
        {
            Hits = hits,
        };
    }

    /// <summary>Counts the hits, and keeps those that stop the run.</summary>
    private List<Hit> Count(List<Hit> hits) =>
        hits.FindAll(hit =>
        {
            if (!hit.Breakpoint.StopsAt(++hit.Breakpoint.Hits))
                return false;
            if (hit.Breakpoint.LogMessage is { } message)
                Noted?.Invoke(Placeholder().Replace(message, Fill));
            return hit.Breakpoint.LogMessage is null;
        });

    private string Fill(Match placeholder)
    {
        try
        {
            return Numbers.ValueText.Of(DebugExpression.Parse(placeholder.Groups[1].Value, Debuggee).Evaluate());
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            return $"<{problem}>";
        }
    }

    [GeneratedRegex(@"\{([^{}]+)\}")]
    private static partial Regex Placeholder();
}
