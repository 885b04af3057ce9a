using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Tracking;
using Mn102.Hardware;

namespace Mn102.Debugging.Stepping;

/// <summary>A write to memory by the CPU.</summary>
internal sealed record Store(int Pc, int Address, int Bytes, int Value, long Tick, long Cycle);

/// <summary>
/// Finds the last time that something happened: a breakpoint was hit, a step could have ended, or memory was written.
/// <para>
/// The machine only runs forwards. So the search restores the last checkpoint before the <i>origin</i>, which is where
/// the user stands, and replays up to the origin while it notes the latest match. If there is none, it replays the
/// stretch between the two checkpoints before that, and so on back to the start of the history. An instance serves for
/// one search.
/// </para>
/// </summary>
internal sealed class BackwardSearch(Debuggee debuggee, BreakpointSet breakpoints, CancellationToken cancellation)
{
    private readonly long _origin = debuggee.Now;
    private readonly long _originSteps = debuggee.Calls.Steps;

    /// <summary>The latest moment to stop at that has been found so far.</summary>
    private long? _foundTick;

    /// <summary>The breakpoints that are hit at that moment.</summary>
    private readonly List<Hit> _foundHits = [];

    private bool IsAtInstruction => debuggee.Machine.Control.IsAtInstruction;

    /// <summary>
    /// Goes back to the last moment at which the plan may end or a breakpoint is hit, but not to before the earliest
    /// tick.
    /// </summary>
    public Stop GoBack(StepPlan plan, long earliest)
    {
        void OnStep(in CpuStep step)
        {
            if (plan.MayEndBefore(step))
                Offer(debuggee.Now, hit: null, earliest);
        }

        debuggee.Calls.Stepped += OnStep;
        breakpoints.IsListening = true;
        var isComplete = Replay(() => _foundTick is not null, earliest, afterPortion: () => OfferHits(earliest));
        breakpoints.IsListening = false;
        debuggee.Calls.Stepped -= OnStep;

        var timeline = debuggee.Timeline;
        if (!isComplete)
        {
            timeline.GoTo(_origin);
            return new Stop(StopKind.Paused);
        }

        timeline.GoTo(_foundTick ?? Math.Max(earliest, timeline.Start));
        if (_foundHits.Count > 0)
            return new Stop(StopKind.Breakpoint) { Hits = _foundHits };
        if (_foundTick is not null || earliest >= timeline.Start)
            return new Stop(StopKind.Arrived);
        return new Stop(StopKind.StartOfHistory, "The history begins here");
    }

    /// <summary>
    /// The last store by the CPU to any byte of the range; null if there is none. The machine ends where it was.
    /// </summary>
    public Store? FindStore(AddressRange range)
    {
        var memory = debuggee.Machine.Memory;
        Store? found = null;
        void OnAccess(int address, int bytes, bool isWrite, int value)
        {
            if (isWrite && range.Overlaps(new AddressRange(address, address + bytes)))
                found = new Store(debuggee.Pc, address, bytes, value, debuggee.Now, debuggee.Machine.Cycles);
        }

        memory.Watch(range, reads: false, writes: true);
        memory.Accessed += OnAccess;
        var isComplete = Replay(() => found is not null, earliest: -1, afterPortion: () => { });
        memory.Accessed -= OnAccess;
        memory.Unwatch(range, reads: false, writes: true);
        debuggee.Timeline.GoTo(_origin);
        return isComplete ? found : throw new DebugException("the search was interrupted");
    }

    /// <summary>Hit counts are not wound back, so only the conditions of breakpoints apply.</summary>
    private void OfferHits(long earliest)
    {
        foreach (var hit in breakpoints.TakeHits(atPc: IsAtInstruction))
        {
            if (IsEarlier(hit) && hit.Breakpoint.LogMessage is null)
                Offer(hit.Tick, hit, earliest);
        }
    }

    /// <summary>Takes a moment as the one to stop at, unless a later one is known.</summary>
    private void Offer(long tick, Hit? hit, long earliest)
    {
        if (tick < earliest || tick < _foundTick)
            return;
        if (tick != _foundTick)
        {
            _foundTick = tick;
            _foundHits.Clear();
        }

        if (hit is not null && !_foundHits.Exists(other => other.Breakpoint == hit.Breakpoint))
            _foundHits.Add(hit);
    }

    /// <summary>The event that the user is stopped at is not one to go back to.</summary>
    private bool IsEarlier(Hit hit) =>
        hit.Breakpoint.Kind switch
        {
            BreakKind.Code or BreakKind.Interrupt => hit.StepsBefore < _originSteps,
            BreakKind.ScanLine => hit.Tick < debuggee.Raster!.SyncBefore(isField: false, _origin + 1, slack: 0),
            _ => hit.Tick < _origin,
        };

    /// <summary>Replays ever earlier stretches until something is found. Returns false if it was cancelled.</summary>
    private bool Replay(Func<bool> hasFound, long earliest, Action afterPortion)
    {
        var timeline = debuggee.Timeline;
        var end = _origin;
        while (!hasFound() && end > earliest && timeline.RestoreBefore(end))
        {
            var start = debuggee.Now;
            afterPortion();
            while (debuggee.Now < end)
            {
                if (cancellation.IsCancellationRequested)
                    return false;
                timeline.RunPortion(end, passBreakpoint: IsAtInstruction);
                afterPortion();
            }

            end = start;
        }

        return true;
    }
}
