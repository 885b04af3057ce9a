using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Tracking;
using Mn102.Hardware;

namespace Mn102.Debugging.Stepping;

internal sealed record Store(int Pc, int Address, int Bytes, int Value, long Tick, long Cycle);

/// <summary>
/// Finds the last time that something happened, by replaying the stretches between checkpoints, the latest first.
/// </summary>
internal sealed class BackwardSearch(Debuggee debuggee, BreakpointSet breakpoints, CancellationToken cancellation)
{
    private readonly long _origin = debuggee.Now,
        _originSteps = debuggee.Calls.Steps;

    /// <summary>
    /// Goes back to the last place where the plan may end or a breakpoint is hit, but to no tick before the earliest.
    /// </summary>
    public Stop GoBack(StepPlan plan, long earliest)
    {
        (long Tick, List<Hit> Hits)? found = null;
        void Offer(long tick, Hit? hit)
        {
            if (tick < earliest || tick < found?.Tick)
                return;
            if (tick != found?.Tick)
                found = (tick, []);
            if (hit is not null && !found!.Value.Hits.Exists(other => other.Breakpoint == hit.Breakpoint))
                found.Value.Hits.Add(hit);
        }

        void OnStep(in CpuStep step)
        {
            if (plan.MayEndBefore(step))
                Offer(debuggee.Now, null);
        }

        debuggee.Calls.Stepped += OnStep;
        breakpoints.IsListening = true;
        var isComplete = Replay(
            () => found is not null,
            earliest,
            () =>
            {
                // Hit counts are not wound back, so only conditions apply.
                foreach (var hit in breakpoints.TakeHits(atPc: debuggee.Machine.Control.IsAtInstruction))
                {
                    if (IsEarlier(hit) && hit.Breakpoint.LogMessage is null)
                        Offer(hit.Tick, hit);
                }
            }
        );
        breakpoints.IsListening = false;
        debuggee.Calls.Stepped -= OnStep;

        debuggee.Timeline.GoTo(!isComplete ? _origin : found?.Tick ?? Math.Max(earliest, debuggee.Timeline.Start));
        return !isComplete ? new Stop(StopKind.Paused)
            : found is { Hits: [_, ..] hits } ? new Stop(StopKind.Breakpoint) { Hits = hits }
            : found is not null || earliest >= debuggee.Timeline.Start ? new Stop(StopKind.Arrived)
            : new Stop(StopKind.StartOfHistory, "The history begins here");
    }

    /// <summary>
    /// The last store by the CPU to any byte of the range; null if there is none. The machine ends where it was.
    /// </summary>
    public Store? FindStore(AddressRange range)
    {
        var data = debuggee.Machine.Memory;
        var found = (Store?)null;
        void OnAccess(int address, int bytes, bool isWrite, int value)
        {
            if (isWrite && range.Overlaps(new AddressRange(address, address + bytes)))
                found = new Store(debuggee.Pc, address, bytes, value, debuggee.Now, debuggee.Machine.Cycles);
        }

        data.Watch(range, reads: false, writes: true);
        data.Accessed += OnAccess;
        var isComplete = Replay(() => found is not null, earliest: -1, () => { });
        data.Accessed -= OnAccess;
        data.Unwatch(range, reads: false, writes: true);
        debuggee.Timeline.GoTo(_origin);
        return isComplete ? found : throw new DebugException("the search was interrupted");
    }

    /// <summary>The event that the user is stopped at is not one to go back to.</summary>
    private bool IsEarlier(Hit hit) =>
        hit.Breakpoint.Kind switch
        {
            BreakKind.Code or BreakKind.Interrupt => hit.StepsBefore < _originSteps,
            BreakKind.ScanLine => hit.Tick < debuggee.Raster!.SyncBefore(isField: false, _origin + 1, slack: 0),
            _ => hit.Tick < _origin,
        };

    /// <summary>False if it was cancelled.</summary>
    private bool Replay(Func<bool> hasFound, long earliest, Action afterSlice)
    {
        var timeline = debuggee.Timeline;
        for (var end = _origin; !hasFound() && end > earliest && timeline.RestoreBefore(end); )
        {
            var start = debuggee.Now;
            for (afterSlice(); debuggee.Now < end; afterSlice())
            {
                if (cancellation.IsCancellationRequested)
                    return false;
                timeline.RunSlice(end, passBreakpoint: debuggee.Machine.Control.IsAtInstruction);
            }

            end = start;
        }

        return true;
    }
}
