namespace Mn102.Workbench.Recording;

/// <summary>
/// The last things that happened on a wire, by tick. It follows the machine back in time, and hears nothing twice.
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

    /// <summary>The last so many up to a tick.</summary>
    public List<(long Tick, T Value)> UpTo(long tick, int count)
    {
        var end = _events.FindLastIndex(each => each.Tick <= tick) + 1;
        return _events[Math.Max(0, end - count)..end];
    }
}
