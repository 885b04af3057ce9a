using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Formats.Remotes;
using Mn102.Emulation.Time;
using Mn102.Files;

namespace Mn102.Workbench.Running;

/// <summary>
/// Turns clicks into presses of the remote and the front keys. A click can be shorter than any firmware would notice,
/// and two can come within one IR frame. So presses wait in a queue and take turns in emulated time, each with a least
/// length and a gap after it. A press has an owner, the page that made it, for as long as the user holds the key.
/// </summary>
internal sealed class HeldKeys
{
    private const int MostWaiting = 8;
    private const int MostRemembered = 1000;
    private const long ShortestFrontPress = 80 * Ticks.PerMillisecond;
    private const long LongestPress = 60 * Ticks.PerSecond;
    private const long GapBeforeOtherKey = 80 * Ticks.PerMillisecond;

    /// <summary>The same key again must come later than its repeat would have, or it is taken to be held.</summary>
    private const long GapBeforeSameKey = 150 * Ticks.PerMillisecond;

    private readonly DebugSession _session;
    private readonly Queue<KeyPress> _waiting = [];
    private readonly List<KeyPress> _past = [];
    private KeyPress? _held;

    /// <summary>The last key that came up, and the tick at which its signal ended.</summary>
    private (string Key, long End)? _last;

    public HeldKeys(DebugSession session)
    {
        _session = session;
        session.Reloaded += Attach;
        Attach();
    }

    private long Now => _session.Debuggee.Now;

    private RemoteControl? Remote => _session.Debuggee.Machine.Parts.OfType<RemoteControl>().FirstOrDefault();

    /// <summary>The key stays down until its owner releases it. While the machine is paused, it waits.</summary>
    public void Press(string key, bool isFront, object owner)
    {
        var parts = _session.Debuggee.Machine.Parts;
        var keys = (isFront ? parts.OfType<IKeys>().SelectMany(part => part.Keys) : Remote?.Keys ?? []).ToList();
        if (!keys.Contains(key))
        {
            var device = isFront ? "board" : "remote";
            throw new DebugException($"the {device} has no key '{key}'{Spelling.Hint(key, keys)}");
        }

        var press = new KeyPress(key, isFront ? null : Remote!.Key(key, "remote"), owner);
        foreach (var earlier in _waiting.Append(_held))
            earlier?.Owner = null;
        if (_waiting.Count < MostWaiting)
            _waiting.Enqueue(press);
    }

    public void Release(object owner)
    {
        foreach (var press in _waiting.Append(_held).Where(press => press?.Owner == owner))
            press!.Owner = null;
    }

    /// <summary>
    /// Ends the press that is over, and begins the next one that is due. Call it before each portion.
    /// </summary>
    public void Update()
    {
        if (_waiting.Count > 0)
            AdoptPastPress();
        if (_held is not null && Now - _held.Start > _held.Length)
            EndPress();
        if (_held is null && _waiting.TryPeek(out var next) && HasGapPassed(next))
            BeginPress(next);
    }

    /// <summary>Call it before a jump in time, so that the history holds no key that never comes up.</summary>
    public void ReleaseBeforeJump()
    {
        if (_held is not null)
            EndPress();
        _last = null;
    }

    private void Attach()
    {
        _held = null;
        _last = null;
        _waiting.Clear();
        _past.Clear();
        _session.Debuggee.Timeline.Branching += () =>
        {
            AdoptPastPress();
            _past.RemoveAll(press => press.End > Now);
        };
    }

    /// <summary>
    /// After a rewind, the machine may be in the middle of an old press. A new input then discards the future in which
    /// that key came up, so the press must be ended again.
    /// </summary>
    private void AdoptPastPress() => _held ??= _past.Find(press => press.Start <= Now && Now < press.End);

    private bool HasGapPassed(KeyPress next)
    {
        if (_last is not { } last)
            return true;
        var gap = last.Key == next.Key ? GapBeforeSameKey : GapBeforeOtherKey;
        return Now >= last.End + gap;
    }

    private void BeginPress(KeyPress press)
    {
        if (press.Signal is null)
            _session.HoldKey(press.Key);
        else
            _session.PressRemote(press.Key, LongestPress);
        _held = _waiting.Dequeue();
        press.Start = Now;
    }

    private void EndPress()
    {
        var press = _held!;
        if (press.Signal is null)
            _session.HoldKey(null);
        else
            _session.ReleaseRemote();
        _held = null;
        press.Owner = null;
        press.End = Now;

        // The remote finishes the frame that it is sending.
        var signalEnd = press.Signal is { } signal ? press.Start + signal.LengthWhenHeld(Now - press.Start) : Now;
        _last = (press.Key, signalEnd);
        if (_past.Count == MostRemembered)
            _past.RemoveAt(0);
        _past.Add(press);
    }

    private sealed class KeyPress(string key, IrSignal? signal, object? owner)
    {
        public string Key => key;

        /// <summary>Null for a front key.</summary>
        public IrSignal? Signal => signal;

        /// <summary>Null once the user has let go.</summary>
        public object? Owner { get; set; } = owner;

        public long Start { get; set; }

        public long End { get; set; }

        /// <summary>How long the key is to stay down, as far as is known now.</summary>
        public long Length
        {
            get
            {
                if (Owner is not null)
                    return LongestPress;
                return Signal is null ? ShortestFrontPress : 0;
            }
        }
    }
}
