using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Running;

/// <summary>
/// Run, pause, step and rewind. Going forwards only makes a plan, which the emulation thread then carries out a portion
/// at a time, each when the <see cref="Pacer"/> says so. Going back is done at once.
/// </summary>
internal sealed class Playback(DebugSession session, HeldKeys keys)
{
    private readonly Pacer _pacer = new(TimeProvider.System);
    private StepPlan? _plan;

    /// <summary>Set by <see cref="RunTo"/>, and hidden from the user.</summary>
    private Breakpoint? _runToBreakpoint;

    /// <summary>The machine has stopped, or has been moved to another time while paused.</summary>
    public event Action? Stopped;

    public bool IsRunning => _plan is not null;

    /// <summary>Why it stopped, unless that was simply asked for.</summary>
    public IReadOnlyList<string> Reasons { get; private set; } = [];

    /// <summary>How often <see cref="Stopped"/> has been raised.</summary>
    public long Stops { get; private set; }

    public double Speed
    {
        get => _pacer.Speed;
        set => _pacer.Start(Now, value);
    }

    public double? MeasuredSpeed => IsRunning ? _pacer.Measured : null;

    public TimeSpan TimeToNextPortion => IsRunning ? _pacer.TimeUntil(Now) : TimeSpan.MaxValue;

    private long Now => session.Debuggee.Now;

    public void Go(StepKind kind, Duration? limit = null)
    {
        var plan = session.Begin(kind, limit);
        if (IsRunning)
            session.Pause();
        RemoveRunToBreakpoint();
        plan.EndsWhenAsleep = false;
        _plan = plan;
        Reasons = [];
        _pacer.Start(Now, Speed);
    }

    public void RunTo(string location)
    {
        var breakpoint = session.Breakpoints.Add(new Breakpoint(BreakKind.Code, location), isNumbered: false);
        Go(StepKind.Continue);
        _runToBreakpoint = breakpoint;
    }

    public void Pause()
    {
        if (IsRunning)
            StopWith(session.Pause());
    }

    public void GoBack(StepKind kind, CancellationToken cancellation) =>
        Jump(() => session.Reverse(kind, cancellation));

    public void Seek(long tick) =>
        Jump(() =>
        {
            session.Seek(tick);
            return new Stop(StopKind.Arrived);
        });

    /// <summary>Pauses, and lets something else take the machine to another time.</summary>
    public void Jump(Func<Stop> move)
    {
        Pause();
        keys.ReleaseBeforeJump();
        StopWith(move());
    }

    public void OnMachineReplaced(bool runs)
    {
        _plan = null;
        if (runs)
            Go(StepKind.Continue);
        else
            StopWith(new Stop(StopKind.Paused));
    }

    public void Fail(string problem) => StopWith(new Stop(StopKind.Fault, problem));

    /// <summary>Runs to the end of the field, so that each picture shows a new field.</summary>
    public void RunPortion()
    {
        keys.Update();
        var hasVideo = session.Debuggee.Machine.Parts.OfType<VideoPart>().Any() && session.Debuggee.Raster!.HasSync;
        var ticks = hasVideo ? session.Debuggee.Raster!.SyncAfter(isField: true, Now) - Now : Ticks.PerNtscField;
        if (session.Advance(_plan!, ticks) is { } stop)
            StopWith(stop);
    }

    private void StopWith(Stop stop)
    {
        var shown = stop with { Hits = [.. stop.Hits.Where(hit => hit.Breakpoint != _runToBreakpoint)] };
        Reasons = [.. shown.Reasons];
        _plan = null;
        RemoveRunToBreakpoint();
        Stops++;
        Stopped?.Invoke();
    }

    private void RemoveRunToBreakpoint()
    {
        session.Breakpoints.Remove(each => each == _runToBreakpoint);
        _runToBreakpoint = null;
    }
}
