using System.Diagnostics;
using Mn102.Debugging;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Holds a recorder of one stretch of the past. Runs repeat exactly, so nothing has to be armed beforehand: what was
/// not recorded is replayed with the recorder on. A stretch that ends now goes on being recorded for as long as a page
/// keeps asking for it.
/// </summary>
/// <typeparam name="T">It listens from when it is made until it is disposed, and keeps what it heard.</typeparam>
internal sealed class Tape<T>
    where T : class, IDisposable
{
    /// <summary>
    /// A jump ends at the next instruction boundary, so it aims further back than any instruction is long.
    /// </summary>
    private const long Lead = 20 * Ticks.PerMicrosecond;

    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(2);

    private readonly DebugSession _session;
    private (T Recorder, string Subject, long From, long? To)? _held;
    private long _askedAt;

    public Tape(DebugSession session)
    {
        _session = session;
        session.Reloaded += Attach;
        Attach();
    }

    /// <summary>The machine ends where it was.</summary>
    /// <param name="subject">Tells recorders apart that listen to different things.</param>
    /// <param name="from">The first tick. What lies before the history is left out.</param>
    /// <param name="to">The last; null for now.</param>
    /// <param name="create">Makes a recorder, at the time when it is to begin.</param>
    public T Of(string subject, long from, long? to, Func<T> create)
    {
        var debuggee = _session.Debuggee;
        var timeline = _session.Debuggee.Timeline;
        var now = _session.Debuggee.Now;
        from = Math.Clamp(from, timeline.Start, now);
        _askedAt = Stopwatch.GetTimestamp();
        if (_held is { } held && (held.Subject, held.To) == (subject, to) && held.From <= from)
            return held.Recorder;

        Eject();
        timeline.GoTo(Math.Max(from - Lead, timeline.Start));
        var recorder = create();
        while (debuggee.Now < (to ?? now))
            timeline.RunSlice(to ?? now, passBreakpoint: true);
        if (to is not null)
        {
            recorder.Dispose();
            timeline.GoTo(now);
        }

        _held = (recorder, subject, from, to);
        return recorder;
    }

    public void StopIfUnwatched()
    {
        if (Stopwatch.GetElapsedTime(_askedAt) > Lease)
            Eject();
    }

    private void Attach()
    {
        Eject();
        _session.Debuggee.Timeline.Branching += Eject;
        _session.Debuggee.Machine.States.Restored += () =>
        {
            if (_held is { To: null })
                Eject();
        };
    }

    private void Eject()
    {
        if (_held is { To: null } live)
            live.Recorder.Dispose();
        _held = null;
    }
}
