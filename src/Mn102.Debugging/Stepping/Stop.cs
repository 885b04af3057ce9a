using Mn102.Debugging.Breakpoints;

namespace Mn102.Debugging.Stepping;

internal enum StopKind
{
    /// <summary>The step is done, or the time is up.</summary>
    Arrived,
    Breakpoint,

    /// <summary>An undefined opcode or the watchdog.</summary>
    Fault,
    Paused,

    /// <summary>In HALT or STOP, with nothing to end it.</summary>
    Asleep,
    StartOfHistory,
}

internal sealed record Stop(StopKind Kind, string? Cause = null)
{
    public IReadOnlyList<Hit> Hits { get; init; } = [];

    public IEnumerable<string> Reasons => Hits.Select(hit => hit.ToString()).Concat(Cause is null ? [] : [Cause]);
}
