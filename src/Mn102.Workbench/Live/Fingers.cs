using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Time;
using Mn102.Files;

namespace Mn102.Workbench.Live;

/// <summary>
/// Turns clicks into presses of the remote and the front keys. A click can be shorter than any firmware would notice,
/// and two can come within one IR frame, so they take turns in emulated time.
/// </summary>
internal sealed class Fingers
{
    private const int MostWaiting = 8,
        MostRemembered = 1000;
    private const long ShortestFrontPress = 80 * Ticks.PerMillisecond,
        LongestPress = 60 * Ticks.PerSecond;

    /// <summary>The same key again must come later than its repeat would have, or it is taken to be held.</summary>
    private const long Pause = 80 * Ticks.PerMillisecond,
        PauseBeforeSameKey = 150 * Ticks.PerMillisecond;

    private readonly DebugSession _session;
    private readonly Queue<Press> _waiting = [];
    private readonly List<Press> _past = [];
    private Press? _held;
    private (string Key, long End)? _last;

    public Fingers(DebugSession session)
    {
        _session = session;
        session.Reloaded += Attach;
        Attach();
    }

    private long Now => _session.Debuggee.Now;

    /// <summary>The key stays down until its owner lifts it. While the machine is paused, it waits.</summary>
    public void Push(string key, bool isFront, object owner)
    {
        var parts = _session.Debuggee.Machine.Parts;
        var keys = (isFront ? parts.OfType<IKeys>().SelectMany(part => part.Keys) : Remote?.Keys ?? []).ToList();
        if (!keys.Contains(key))
        {
            throw new DebugException(
                $"the {(isFront ? "board" : "remote")} has no key '{key}'{Spelling.Hint(key, keys)}"
            );
        }

        var press = new Press(key, isFront ? null : Remote!.Key(key, "remote"), owner);
        foreach (var earlier in _waiting.Append(_held))
            earlier?.Owner = null;
        if (_waiting.Count < MostWaiting)
            _waiting.Enqueue(press);
    }

    public void Lift(object owner)
    {
        foreach (var press in _waiting.Append(_held).Where(press => press?.Owner == owner))
            press!.Owner = null;
    }

    /// <summary>To be called before each slice.</summary>
    public void Serve()
    {
        if (_waiting.Count > 0)
            TakeOverFromThePast();
        if (
            _held is { } held
            && Now - held.Start
                > (
                    held.Owner is not null ? LongestPress
                    : held.Signal is null ? ShortestFrontPress
                    : 0
                )
        )
        {
            Release();
        }
        if (_held is not null || !_waiting.TryPeek(out var next))
            return;
        if (_last is var (key, end) && Now < end + (key == next.Key ? PauseBeforeSameKey : Pause))
            return;

        if (next.Signal is null)
            _session.HoldKey(next.Key);
        else
            _session.PressRemote(next.Key, LongestPress);
        (_held, next.Start) = (_waiting.Dequeue(), Now);
    }

    /// <summary>To be called before a jump in time, so that the history holds no key that never comes up.</summary>
    public void LetGo()
    {
        if (_held is not null)
            Release();
        _last = null;
    }

    private RemoteControl? Remote => _session.Debuggee.Machine.Parts.OfType<RemoteControl>().FirstOrDefault();

    private void Attach()
    {
        _held = null;
        _last = null;
        _waiting.Clear();
        _past.Clear();
        _session.Debuggee.Timeline.Branching += () =>
        {
            TakeOverFromThePast();
            _past.RemoveAll(press => press.End > Now);
        };
    }

    /// <summary>A new input in the middle of an old press ends the future in which that key came up.</summary>
    private void TakeOverFromThePast() => _held ??= _past.Find(press => press.Start <= Now && Now < press.End);

    private void Release()
    {
        var press = _held!;
        if (press.Signal is null)
            _session.HoldKey(null);
        else
            _session.ReleaseRemote();
        (_held, press.Owner, press.End) = (null, null, Now);
        _last = (press.Key, press.Signal is { } signal ? press.Start + signal.LengthWhenHeld(Now - press.Start) : Now);
        if (_past.Count == MostRemembered)
            _past.RemoveAt(0);
        _past.Add(press);
    }

    /// <summary>The signal is null for a front key, and the owner once the finger is off.</summary>
    private sealed class Press(string key, IrSignal? signal, object? owner)
    {
        public string Key => key;

        public IrSignal? Signal => signal;

        public object? Owner { get; set; } = owner;

        public long Start { get; set; }

        public long End { get; set; }
    }
}
