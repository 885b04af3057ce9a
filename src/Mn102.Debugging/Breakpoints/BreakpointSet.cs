using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Tracking;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Pins;
using Mn102.Hardware;

namespace Mn102.Debugging.Breakpoints;

/// <summary>
/// The breakpoints of a session. It sets them on the machine, and collects the events that they are set on.
/// </summary>
internal sealed class BreakpointSet
{
    private readonly List<Breakpoint> _all = [];
    private readonly List<WatchedRange> _watched = [];
    private readonly List<Hit> _pending = [];
    private Debuggee _debuggee = null!;
    private Pin.Watcher? _hsync;
    private int _lastId;

    public IReadOnlyList<Breakpoint> All => _all;

    /// <summary>While this is false, events go unnoticed.</summary>
    public bool IsListening { get; set; }

    /// <summary>
    /// Why no breakpoint may be set; null if they may. Existing ones become pending at the next reload.
    /// </summary>
    public string? Refusal { get; set; }

    /// <summary>
    /// Sets the breakpoints on a new machine. Those that its firmware lacks stay in the list as pending, each with its
    /// <see cref="Breakpoint.Problem"/>.
    /// </summary>
    public void Attach(Debuggee debuggee)
    {
        _debuggee = debuggee;
        _watched.Clear();
        debuggee.Machine.Memory.Accessed += OnAccess;
        debuggee.Machine.Log.Warned += OnWarning;
        debuggee.Calls.Stepped += OnStep;
        _hsync = debuggee.Raster?.Hsync.Watch(OnHsync);
        _all.ForEach(TryBind);
        Arm();
    }

    /// <exception cref="DebugException">It names something that is not there.</exception>
    public Breakpoint Add(Breakpoint breakpoint, bool isNumbered = true)
    {
        Bind(breakpoint);
        return Keep(breakpoint, isNumbered);
    }

    /// <summary>Adds a breakpoint. If its target is not there, it stays pending until a reload brings that.</summary>
    public Breakpoint AddOrKeepPending(Breakpoint breakpoint)
    {
        TryBind(breakpoint);
        return Keep(breakpoint, isNumbered: true);
    }

    /// <summary>Gives a breakpoint another target. It becomes pending if that is not there.</summary>
    public void Move(Breakpoint breakpoint, string target)
    {
        breakpoint.Target = target;
        TryBind(breakpoint);
        Arm();
    }

    public void Remove(Predicate<Breakpoint> which)
    {
        if (_all.RemoveAll(which) > 0)
            Arm();
    }

    /// <summary>Tells the machine what to stop at. Call it after enabling or disabling a breakpoint.</summary>
    public void Arm()
    {
        var cpu = _debuggee.Machine.Cpu;
        var memory = _debuggee.Machine.Memory;
        cpu.Breakpoints.Clear();
        _watched.ForEach(each => memory.Unwatch(each.Range, each.Reads, each.Writes));
        _watched.Clear();
        foreach (var breakpoint in _all.Where(each => each.IsLive))
        {
            Array.ForEach(breakpoint.Addresses, cpu.Breakpoints.Add);
            if (breakpoint.Range.Length == 0)
                continue;
            var reads = breakpoint.Kind != BreakKind.Write;
            var writes = breakpoint.Kind is BreakKind.Write or BreakKind.Access;
            _watched.Add(new WatchedRange(breakpoint.Range, reads, writes));
            memory.Watch(breakpoint.Range, reads, writes);
        }

        _hsync?.IsOn = _all.Exists(each => each is { IsLive: true, Kind: BreakKind.ScanLine });
    }

    /// <summary>The events since the last call whose conditions hold.</summary>
    /// <param name="atPc">Whether a breakpoint on the next instruction counts as an event too.</param>
    public List<Hit> TakeHits(bool atPc)
    {
        if (atPc && _debuggee.Machine.Cpu.Breakpoints.Contains(_debuggee.Pc))
        {
            var here = _all.Where(each => each.IsLive && each.Addresses.Contains(_debuggee.Pc));
            _pending.AddRange(here.Select(each => NewHit(each, "")));
        }
        List<Hit> hits = [.. _pending.DistinctBy(hit => hit.Breakpoint).Select(ApplyCondition).OfType<Hit>()];
        _pending.Clear();
        return hits;
    }

    /// <summary>
    /// Null if the condition is false. A condition that cannot be evaluated stops the run, and says why.
    /// </summary>
    private static Hit? ApplyCondition(Hit hit)
    {
        try
        {
            return hit.Breakpoint.BoundCondition?.Evaluate() is 0 ? null : hit;
        }
        catch (DebugException error)
        {
            return hit with { Detail = $"its condition failed: {error.Message}" };
        }
    }

    private void Bind(Breakpoint breakpoint)
    {
        if (Refusal is not null)
            throw new DebugException(Refusal);
        BreakpointBinder.Bind(breakpoint, _debuggee);
    }

    private void TryBind(Breakpoint breakpoint)
    {
        try
        {
            Bind(breakpoint);
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            breakpoint.Problem = problem;
        }
    }

    private Breakpoint Keep(Breakpoint breakpoint, bool isNumbered)
    {
        if (isNumbered)
            _lastId++;
        breakpoint.Id = isNumbered ? _lastId : 0;
        _all.Add(breakpoint);
        Arm();
        return breakpoint;
    }

    private Hit NewHit(Breakpoint breakpoint, string detail) =>
        new(breakpoint, detail, _debuggee.Now, _debuggee.Calls.Steps);

    private void StopFor(Hit hit)
    {
        _pending.Add(hit);
        _debuggee.Machine.Control.RequestStop();
    }

    private static bool IsSetOn(Breakpoint breakpoint, BreakKind kind, string name) =>
        breakpoint.IsLive
        && breakpoint.Kind == kind
        && (breakpoint.Target.Length == 0 || breakpoint.Target.Equals(name, StringComparison.OrdinalIgnoreCase));

    private void OnAccess(int address, int bytes, bool isWrite, int value)
    {
        if (!IsListening || _watched.Count == 0)
            return;
        foreach (var breakpoint in _all)
        {
            if (!IsHitByAccess(breakpoint, address, bytes, isWrite))
                continue;

            _debuggee.AccessedValue = value;
            var name = _debuggee.RegisterAt(address)?.Name ?? _debuggee.Map.Near(address) ?? $"0x{address:X6}";
            var verb = isWrite ? "written" : "read";
            var what =
                breakpoint.Kind == BreakKind.UnwrittenRam
                    ? $"{name} is read, but was never written"
                    : $"{name} is {verb}, {ValueText.Of(value, 'x', 8 * bytes)}";
            StopFor(NewHit(breakpoint, $"{what}, by {_debuggee.Map.Describe(_debuggee.Pc)}"));
        }
    }

    private bool IsHitByAccess(Breakpoint breakpoint, int address, int bytes, bool isWrite)
    {
        if (!breakpoint.IsLive || !breakpoint.Range.Overlaps(new AddressRange(address, address + bytes)))
            return false;
        return breakpoint.Kind switch
        {
            BreakKind.UnwrittenRam => !isWrite && _debuggee.Ram.IsUnwritten(address, bytes),
            BreakKind.Access => true,
            BreakKind.Write => isWrite,
            _ => !isWrite,
        };
    }

    private void OnWarning(RunLog.Entry entry)
    {
        if (!IsListening)
            return;
        var code = entry.Kind.Code;
        foreach (var breakpoint in _all)
        {
            // A note is harmless, so it stops the run only if it is asked for by name.
            if (entry.Kind.IsNote && breakpoint.Target.Length == 0)
                continue;
            if (IsSetOn(breakpoint, BreakKind.Warning, code))
                StopFor(NewHit(breakpoint, $"[{code}] at {_debuggee.Map.Describe(_debuggee.Pc)}: {entry.Text}"));
        }
    }

    private void OnStep(in CpuStep step)
    {
        if (!step.IsInterruptEntry || !IsListening)
            return;
        var group = step.To.Frame!.Interrupt!;
        foreach (var breakpoint in _all)
        {
            // The hit is timed at the end of the entry, so that going back to it also stops inside the handler.
            var entered = _debuggee.Now + (step.Cycles * _debuggee.Machine.Scheduler.Clock.TicksPerCycle);
            if (IsSetOn(breakpoint, BreakKind.Interrupt, group))
                StopFor(NewHit(breakpoint, $"interrupt {group}") with { Tick = entered });
        }
    }

    private void OnHsync()
    {
        if (!IsListening || !_debuggee.Raster!.LineBeginsNow)
            return;
        foreach (var breakpoint in _all)
        {
            if (breakpoint is { IsLive: true, Kind: BreakKind.ScanLine } && breakpoint.Line == _debuggee.Raster.Line)
                StopFor(NewHit(breakpoint, $"scan line {breakpoint.Line}"));
        }
    }

    private sealed record WatchedRange(AddressRange Range, bool Reads, bool Writes);
}
