using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Live;

/// <summary>
/// Play, pause, step and rewind. Whatever goes forwards is done in slices of a field, each when it is due.
/// </summary>
internal sealed class Transport(DebugSession session, Fingers fingers)
{
    private readonly Pacer _pacer = new(TimeProvider.System);
    private StepPlan? _motion;

    /// <summary>Where <see cref="RunTo"/> is going.</summary>
    private Breakpoint? _goal;

    /// <summary>It has come to rest, for the reasons given, or has been moved while at rest.</summary>
    public event Action? Stopped;

    public bool IsRunning => _motion is not null;

    /// <summary>Why it stopped, unless that was simply asked for.</summary>
    public IReadOnlyList<string> Reasons { get; private set; } = [];

    public long Stops { get; private set; }

    public double Speed
    {
        get => _pacer.Speed;
        set => _pacer.Start(Now, value);
    }

    public double? MeasuredSpeed => IsRunning ? _pacer.Measured : null;

    public TimeSpan TimeToNextSlice => IsRunning ? _pacer.TimeUntil(Now) : TimeSpan.MaxValue;

    private long Now => session.Debuggee.Now;

    public void Go(StepKind stride, Duration? limit = null)
    {
        var motion = session.Begin(stride, limit);
        if (IsRunning)
            session.Pause();
        DropGoal();
        motion.EndsWhenAsleep = false;
        _motion = motion;
        Reasons = [];
        _pacer.Start(Now, Speed);
    }

    public void RunTo(string location)
    {
        var goal = session.Breakpoints.Add(new Breakpoint(BreakKind.Code, location), isNumbered: false);
        Go(StepKind.Continue);
        _goal = goal;
    }

    public void Pause()
    {
        if (IsRunning)
            End(session.Pause());
    }

    /// <summary>Pauses, and lets something else take the machine to another time.</summary>
    public void Jump(Func<Stop> move)
    {
        Pause();
        fingers.LetGo();
        End(move());
    }

    /// <summary>For when the session has another machine.</summary>
    public void Begin(bool runs)
    {
        _motion = null;
        if (runs)
            Go(StepKind.Continue);
        else
            End(new Stop(StopKind.Paused));
    }

    public void Fail(string problem) => End(new Stop(StopKind.Fault, problem));

    /// <summary>A slice ends with a field, so that each picture has a new one.</summary>
    public void RunSlice()
    {
        fingers.Serve();
        var hasVideo = session.Debuggee.Machine.Parts.OfType<VideoPart>().Any() && session.Debuggee.Raster!.HasSync;
        var ticks = hasVideo ? session.Debuggee.Raster!.SyncAfter(isField: true, Now) - Now : Ticks.PerNtscField;
        if (session.Advance(_motion!, ticks) is { } stop)
            End(stop);
    }

    private void End(Stop stop)
    {
        Reasons = [.. (stop with { Hits = [.. stop.Hits.Where(hit => hit.Breakpoint != _goal)] }).Reasons];
        _motion = null;
        DropGoal();
        Stops++;
        Stopped?.Invoke();
    }

    private void DropGoal()
    {
        session.Breakpoints.Remove(each => each == _goal);
        _goal = null;
    }
}
