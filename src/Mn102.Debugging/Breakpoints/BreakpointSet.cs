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
    private readonly List<(AddressRange Range, bool Reads, bool Writes)> _watched = [];
    private readonly List<Hit> _pending = [];
    private Debuggee _debuggee = null!;
    private Pin.Watcher? _hsync;
    private int _lastId;

    public IReadOnlyList<Breakpoint> All => _all;

    /// <summary>While this is false, events go unnoticed.</summary>
    public bool IsListening { get; set; }

    /// <summary>Why no breakpoint may be set; null if they may. Those there are follow it at the next reload.</summary>
    public string? Refusal { get; set; }

    /// <summary>
    /// Those that the new firmware lacks stay in the list, with their <see cref="Breakpoint.Problem"/>.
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

    /// <summary>
    /// One that names something that is not there waits for a reload, with its <see cref="Breakpoint.Problem"/>.
    /// </summary>
    public Breakpoint AddOrKeepPending(Breakpoint breakpoint)
    {
        TryBind(breakpoint);
        return Keep(breakpoint, isNumbered: true);
    }

    /// <summary>Gives one another target. It is pending if that is not there.</summary>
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

    /// <summary>To be called after enabling or disabling one.</summary>
    public void Arm()
    {
        var cpu = _debuggee.Machine.Cpu;
        cpu.Breakpoints.Clear();
        _watched.ForEach(each => _debuggee.Machine.Memory.Unwatch(each.Range, each.Reads, each.Writes));
        _watched.Clear();
        foreach (var breakpoint in _all.Where(each => each.IsLive))
        {
            Array.ForEach(breakpoint.Addresses, cpu.Breakpoints.Add);
            if (breakpoint.Range.Length == 0)
                continue;
            _watched.Add(
                (
                    breakpoint.Range,
                    breakpoint.Kind != BreakKind.Write,
                    breakpoint.Kind is BreakKind.Write or BreakKind.Access
                )
            );
            _debuggee.Machine.Memory.Watch(_watched[^1].Range, _watched[^1].Reads, _watched[^1].Writes);
        }

        _hsync?.IsOn = _all.Exists(each => each is { IsLive: true, Kind: BreakKind.ScanLine });
    }

    /// <summary>The events since the last call whose conditions hold.</summary>
    /// <param name="atPc">Counts the instruction that is next as one, too.</param>
    public List<Hit> TakeHits(bool atPc)
    {
        if (atPc && _debuggee.Machine.Cpu.Breakpoints.Contains(_debuggee.Pc))
        {
            _pending.AddRange(
                _all.Where(each => each.IsLive && each.Addresses.Contains(_debuggee.Pc))
                    .Select(each => NewHit(each, ""))
            );
        }
        List<Hit> hits = [.. _pending.DistinctBy(hit => hit.Breakpoint).Select(Judge).OfType<Hit>()];
        _pending.Clear();
        return hits;
    }

    /// <summary>A condition that cannot be worked out stops the run, and says why.</summary>
    private static Hit? Judge(Hit hit)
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
        breakpoint.Id = isNumbered ? ++_lastId : 0;
        _all.Add(breakpoint);
        Arm();
        return breakpoint;
    }

    private Hit NewHit(Breakpoint breakpoint, string detail) =>
        new(breakpoint, detail, _debuggee.Now, _debuggee.Calls.Steps);

    private void Note(Hit hit)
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
            var isHit =
                breakpoint.IsLive
                && breakpoint.Range.Overlaps(new AddressRange(address, address + bytes))
                && breakpoint.Kind switch
                {
                    BreakKind.UnwrittenRam => !isWrite && _debuggee.Ram.IsUnwritten(address, bytes),
                    var kind => kind == BreakKind.Access || isWrite == (kind == BreakKind.Write),
                };
            if (!isHit)
                continue;

            _debuggee.AccessedValue = value;
            var name = _debuggee.RegisterAt(address)?.Name ?? _debuggee.Map.Near(address) ?? $"0x{address:X6}";
            var what =
                breakpoint.Kind == BreakKind.UnwrittenRam
                    ? $"{name} is read, but was never written"
                    : $"{name} is {(isWrite ? "written" : "read")}, {ValueText.Of(value, 'x', 8 * bytes)}";
            Note(NewHit(breakpoint, $"{what}, by {_debuggee.Map.Describe(_debuggee.Pc)}"));
        }
    }

    private void OnWarning(RunLog.Entry entry)
    {
        foreach (var breakpoint in _all)
        {
            // A note is harmless, so it stops the run only if it is asked for by name.
            if (
                IsListening
                && IsSetOn(breakpoint, BreakKind.Warning, entry.Kind.Code)
                && !(entry.Kind.IsNote && breakpoint.Target.Length == 0)
            )
            {
                Note(
                    NewHit(breakpoint, $"[{entry.Kind.Code}] at {_debuggee.Map.Describe(_debuggee.Pc)}: {entry.Text}")
                );
            }
        }
    }

    private void OnStep(in CpuStep step)
    {
        if (step.Operation is not null || !IsListening)
            return;
        var group = step.To.Frame!.Interrupt!;
        foreach (var breakpoint in _all)
        {
            // Going back, this lands inside the handler as it does going forwards.
            var entered = _debuggee.Now + (step.Cycles * _debuggee.Machine.Scheduler.Clock.TicksPerCycle);
            if (IsSetOn(breakpoint, BreakKind.Interrupt, group))
                Note(NewHit(breakpoint, $"interrupt {group}") with { Tick = entered });
        }
    }

    private void OnHsync()
    {
        if (!IsListening || !_debuggee.Raster!.LineBeginsNow)
            return;
        foreach (var breakpoint in _all)
        {
            if (breakpoint is { IsLive: true, Kind: BreakKind.ScanLine } && breakpoint.Line == _debuggee.Raster.Line)
                Note(NewHit(breakpoint, $"scan line {breakpoint.Line}"));
        }
    }
}
