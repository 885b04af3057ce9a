using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Snapshots;
using Mn102.Debugging.Stepping;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.Time;
using Mn102.Hardware;

namespace Mn102.Debugging;

/// <summary>
/// The debugger itself, which the prompt, the debug adapter and the workbench all drive. It is used from one thread at
/// a time.
/// <para>
/// To run forwards, a front end calls <see cref="Begin"/> for a <see cref="StepPlan"/>, and then <see cref="Advance"/>
/// until that gives a <see cref="Stop"/>. Between calls it can answer its user. The machine runs in portions. Whatever
/// may end the run (a breakpoint, a fault, the end of the step) only ends the portion, and <see cref="CheckForStop"/>
/// then decides. <see cref="Reverse"/> goes backwards, by replaying the history.
/// </para>
/// <para>
/// A reload replaces the <see cref="Debuggee"/>, and keeps the breakpoints.
/// </para>
/// </summary>
internal sealed class DebugSession
{
    private const int MaxUndo = 10_000;

    /// <summary>The forward steps that led here, so that going back over them ends on the very same tick.</summary>
    private readonly List<ForwardStep> _undo = [];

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

    private RunControl Control => Debuggee.Machine.Control;

    private (int Pc, int InterruptDepth) NextInstruction => (Debuggee.Pc, Debuggee.Calls.Position.InterruptDepth);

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

    /// <summary>Carries out a whole plan.</summary>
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

    /// <summary>Goes on with a plan for at most this many ticks. Returns null if it is not over yet.</summary>
    public Stop? Advance(StepPlan plan, long ticks)
    {
        var end = Debuggee.Now + ticks;
        _plan = plan;
        Breakpoints.IsListening = true;
        try
        {
            for (var hasRun = false; ; hasRun = true)
            {
                if (CheckForStop(plan, hasRun) is { } stop)
                    return stop;
                if (Debuggee.Now >= end)
                    return null;
                var clock = Debuggee.Machine.Scheduler.Clock;
                var deadline = Math.Min(plan.Deadline.Tick, clock.TickOf(plan.Deadline.Cycle));
                Debuggee.Timeline.RunPortion(Math.Min(end, deadline), passBreakpoint: Control.IsAtInstruction);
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
        if (_undo is [.., var last] && CanUndo(last, stepKind))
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

    private bool CanUndo(ForwardStep step, StepKind stepKind) =>
        step.Kind == stepKind && step.To == Debuggee.Now && step.From >= Debuggee.Timeline.Start;

    private long NextSync(StepKind stepKind, long now) =>
        Debuggee.Raster is { HasSync: true } raster
            ? raster.SyncAfter(stepKind == StepKind.Field, now)
            : throw new DebugException("the board gives no HSYNC and VSYNC");

    private void Attach(Machine machine)
    {
        var debuggee = new Debuggee(machine, Target);
        Debuggee = debuggee;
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

    /// <summary>
    /// Marks the next instruction as one whose breakpoint is to be passed. A sleeping CPU has not reached it yet, so a
    /// breakpoint behind a HALT is still hit when the CPU wakes.
    /// </summary>
    private void StandHere() => _standingOn = Control.IsAsleep ? null : NextInstruction;

    private void OnStep(in CpuStep step)
    {
        if (_plan is null)
            return;
        if (!step.IsInterruptEntry && _standingOn == (step.From.Pc, step.From.InterruptDepth))
            _standingOn = null;
        if (step.IsInterruptEntry && StopsAtFaults)
        {
            _fault = step.To.Frame!.Interrupt switch
            {
                "PI" => $"Undefined opcode at {Debuggee.Map.Describe(_undefinedAt)}",
                "WD" => $"The watchdog ran out at {Debuggee.Map.Describe(step.From.Pc)}",
                _ => null,
            };
        }

        if (_plan.EndsWith(step) || _fault is not null)
            Control.RequestStop();
    }

    private void OnWarning(RunLog.Entry entry)
    {
        if (entry.Kind == CpuWarnings.UndefinedInstruction)
            _undefinedAt = Debuggee.Pc;
        var isNew = entry.Count == 1 && Debuggee.Now >= Debuggee.Timeline.End;
        if (isNew && !entry.Kind.IsNote)
            Noted?.Invoke($"warning [{entry.Kind.Code}] at {Debuggee.Map.Describe(entry.Pc)}: {entry.Text}");
    }

    /// <summary>Decides between two portions whether the run stops here. Returns null if it goes on.</summary>
    private Stop? CheckForStop(StepPlan plan, bool hasRun)
    {
        var ending = EndingOf(plan);
        var hits = hasRun ? CountHits(Breakpoints.TakeHits(atPc: false)) : [];

        // If the run stops anyway, a breakpoint on the next instruction is reported now. Otherwise it would stop the
        // next run before that has moved.
        var stopsAnyway = ending is not null || hits.Count > 0;
        var hasReachedPc = Control.IsAtInstruction || (stopsAnyway && !Control.IsAsleep);
        if (hasReachedPc && HasNewBreakpointAtPc())
        {
            StandHere();
            hits.AddRange(CountHits(Breakpoints.TakeHits(atPc: true)));
        }

        return ending is null && hits.Count == 0 ? null : Finish(plan, ending, hits);
    }

    /// <summary>What ends the plan here, apart from breakpoints; null if nothing does.</summary>
    private StopKind? EndingOf(StepPlan plan)
    {
        if (_fault is not null)
            return StopKind.Fault;
        if (plan.HasArrived || plan.Deadline.HasPassed)
            return StopKind.Arrived;
        if (!plan.EndsWhenAsleep || !plan.Deadline.NeedsTheClock)
            return null;

        // An input that is still to be replayed may wake the CPU.
        return Control.IsAsleepForGood && !Debuggee.Timeline.HasInputAhead ? StopKind.Asleep : null;
    }

    private bool HasNewBreakpointAtPc() =>
        Debuggee.Machine.Cpu.Breakpoints.Contains(Debuggee.Pc) && _standingOn != NextInstruction;

    private Stop Finish(StepPlan plan, StopKind? ending, List<Hit> hits)
    {
        if (ending == StopKind.Arrived && plan.Kind != StepKind.Continue)
            _undo.Add(new ForwardStep(plan.Kind, plan.StartTick, Debuggee.Now));
        if (_undo.Count > 2 * MaxUndo)
            _undo.RemoveRange(0, MaxUndo);
        StandHere();
        Breakpoints.Remove(breakpoint => breakpoint.IsTemporary && hits.Exists(hit => hit.Breakpoint == breakpoint));

        // A fault outranks a breakpoint, and a breakpoint any other ending.
        var kind = hits.Count > 0 && ending != StopKind.Fault ? StopKind.Breakpoint : ending!.Value;
        var cause = ending == StopKind.Asleep ? "The CPU is asleep, and nothing can wake it" : _fault;
        _fault = null;
        return new Stop(kind, cause) { Hits = hits };
    }

    /// <summary>Counts the hits, prints those that only log, and returns those that stop the run.</summary>
    private List<Hit> CountHits(List<Hit> hits)
    {
        List<Hit> stopping = [];
        foreach (var hit in hits)
        {
            var breakpoint = hit.Breakpoint;
            breakpoint.Hits++;
            if (!breakpoint.StopsAt(breakpoint.Hits))
                continue;
            if (breakpoint.LogMessage is { } message)
                Noted?.Invoke(LogMessages.Fill(message, Debuggee));
            else
                stopping.Add(hit);
        }

        return stopping;
    }

    private readonly record struct ForwardStep(StepKind Kind, long From, long To);
}
