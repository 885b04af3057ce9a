namespace Mn102.Workbench.Recording;

/// <summary>
/// The last events on a wire, in the order of their ticks. When the machine goes back and repeats a stretch of time,
/// the events that are here already are not added again.
/// </summary>
internal sealed class EventLog<T>(int kept)
{
    private readonly List<(long Tick, T Value)> _events = [];
    private long _knownUpTo = -1;

    public void Add(long tick, T value)
    {
        if (tick <= _knownUpTo)
            return;
        if (_events.Count == 2 * kept)
            _events.RemoveRange(0, kept);
        _events.Add((tick, value));
    }

    /// <summary>The machine has gone back, and will repeat what is here.</summary>
    public void ExpectReplay() => _knownUpTo = _events.Count > 0 ? _events[^1].Tick : -1;

    public void ForgetAfter(long tick)
    {
        _events.RemoveAll(each => each.Tick > tick);
        _knownUpTo = Math.Min(_knownUpTo, tick - 1);
    }

    /// <summary>The last <paramref name="count"/> events up to a tick.</summary>
    public List<(long Tick, T Value)> UpTo(long tick, int count)
    {
        var end = _events.FindLastIndex(each => each.Tick <= tick) + 1;
        return _events[Math.Max(0, end - count)..end];
    }
}
