using Mn102.Emulation.State;

namespace Mn102.Emulation.Time;

/// <summary>
/// Counts the SYSCLK cycles that reach a block through its power gate. While the gate is closed the count stands still,
/// and afterwards it lags SYSCLK by the cycles that it missed.
/// </summary>
internal struct GatedClock
{
    [SavedAs("cyclesMissed")]
    private long _cyclesMissed;

    [SavedAs("closedAt")]
    private long _closedAt;

    [SavedAs("isClosed")]
    private bool _isClosed;

    public readonly bool IsOpen => !_isClosed;

    public static GatedClock StartingAt(long cycle, bool isOpen) =>
        new()
        {
            _cyclesMissed = cycle,
            _closedAt = cycle,
            _isClosed = !isOpen,
        };

    /// <summary>The block's own count at a cycle of SYSCLK.</summary>
    public readonly long At(long cycle) => (_isClosed ? _closedAt : cycle) - _cyclesMissed;

    /// <summary>The cycle of SYSCLK at which the block's own count reaches a value.</summary>
    public readonly long CycleOf(long count) => _isClosed || count == Ticks.Never ? Ticks.Never : count + _cyclesMissed;

    public void Set(bool isOpen, long cycle)
    {
        if (isOpen == IsOpen)
            return;
        if (isOpen)
            _cyclesMissed += cycle - _closedAt;
        _isClosed = !isOpen;
        _closedAt = cycle;
    }
}
