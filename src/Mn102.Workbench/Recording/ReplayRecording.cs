using System.Diagnostics;
using Mn102.Debugging;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Records a stretch of time after it has happened. A run repeats exactly, so no instrument has to be armed in advance:
/// the machine goes back to the start of the stretch, a recorder is attached, and the stretch is run again. The machine
/// then stands where it stood before.
/// <para>
/// The last recording is kept, so that asking for it again costs nothing. One that ends in the past is finished. One
/// that ends now is live: its recorder stays attached as the machine runs on. That slows the machine, so a live
/// recording is dropped when no page has asked for it lately. It is also dropped when the machine goes back in time.
/// </para>
/// </summary>
/// <typeparam name="TRecorder">It listens from when it is made until it is disposed, and keeps what it
/// heard.</typeparam>
internal sealed class ReplayRecording<TRecorder>
    where TRecorder : class, IDisposable
{
    /// <summary>
    /// A jump ends at the next instruction boundary, so it aims further back than any instruction is long.
    /// </summary>
    private const long JumpMargin = 20 * Ticks.PerMicrosecond;

    private static readonly TimeSpan LongestUnused = TimeSpan.FromSeconds(2);

    private readonly DebugSession _session;
    private KeptRecording? _kept;
    private long _lastUse;

    public ReplayRecording(DebugSession session)
    {
        _session = session;
        session.Reloaded += Attach;
        Attach();
    }

    /// <summary>Gives a recorder that has heard the whole stretch.</summary>
    /// <param name="subject">Tells apart recorders that listen to different things.</param>
    /// <param name="from">The first tick. What lies before the history is left out.</param>
    /// <param name="to">The last tick; null for a live recording.</param>
    /// <param name="create">Makes a recorder. It is called when the machine is at the start of the stretch.</param>
    public TRecorder Record(string subject, long from, long? to, Func<TRecorder> create)
    {
        var debuggee = _session.Debuggee;
        var timeline = debuggee.Timeline;
        var now = debuggee.Now;
        from = Math.Clamp(from, timeline.Start, now);
        _lastUse = Stopwatch.GetTimestamp();
        if (_kept is not null && _kept.Subject == subject && _kept.To == to && _kept.From <= from)
            return _kept.Recorder;

        Drop();
        timeline.GoTo(Math.Max(from - JumpMargin, timeline.Start));
        var recorder = create();
        var end = to ?? now;
        while (debuggee.Now < end)
            timeline.RunPortion(end, passBreakpoint: true);
        if (to is not null)
        {
            recorder.Dispose();
            timeline.GoTo(now);
        }

        _kept = new KeptRecording(recorder, subject, from, to);
        return recorder;
    }

    public void StopIfUnused()
    {
        if (Stopwatch.GetElapsedTime(_lastUse) > LongestUnused)
            Drop();
    }

    private void Attach()
    {
        Drop();
        _session.Debuggee.Timeline.Branching += Drop;
        _session.Debuggee.Machine.States.Restored += () =>
        {
            if (_kept is { IsLive: true })
                Drop();
        };
    }

    private void Drop()
    {
        if (_kept is { IsLive: true })
            _kept.Recorder.Dispose();
        _kept = null;
    }

    private sealed record KeptRecording(TRecorder Recorder, string Subject, long From, long? To)
    {
        public bool IsLive => To is null;
    }
}
