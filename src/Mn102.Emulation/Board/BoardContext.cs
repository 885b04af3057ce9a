using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Board;

/// <summary>What a part can reach: the chip's pins and emulated time. Each part has its own context.</summary>
public sealed class BoardContext
{
    /// <summary>Time is counted in ticks of 144 MHz. A machine cycle is 12, or 72 in SLOW mode.</summary>
    public const long TicksPerSecond = Ticks.PerSecond;

    /// <summary>The ticks in a millisecond.</summary>
    public const long TicksPerMillisecond = Ticks.PerMillisecond;

    /// <summary>The ticks in a microsecond.</summary>
    public const long TicksPerMicrosecond = Ticks.PerMicrosecond;

    private readonly Scheduler _scheduler;
    private readonly string _place;
    private readonly List<BoardTimer> _timers = [];
    private readonly List<BoardPin> _leads = [];
    private bool _isBeingAsked;

    internal BoardContext(PinSet pins, Scheduler scheduler, string place)
    {
        Pins = pins;
        _scheduler = scheduler;
        _place = place;
    }

    /// <summary>Ticks since power-on.</summary>
    public long Now => _scheduler.Now;

    internal PinSet Pins { get; }

    /// <summary>Connects the part to a pin. The new lead does not drive the pin until it is set.</summary>
    /// <param name="pin">A port pin such as P15, or a function such as PWM0.</param>
    /// <exception cref="InputException">The package has no such pin.</exception>
    public BoardPin Connect(string pin)
    {
        var portPin = Pins.Find(PinTable.Find(pin) ?? pin, _place);
        var lead = new BoardPin(portPin, MayAct);
        _leads.Add(lead);
        return lead;
    }

    /// <summary>Creates a timer, which is not set yet.</summary>
    /// <param name="ring">Called when it is due, with <see cref="Now"/> at that very tick.</param>
    public BoardTimer CreateTimer(Action ring)
    {
        var timer = new BoardTimer(_scheduler, _scheduler.CreateAlarm(ring));
        _timers.Add(timer);
        return timer;
    }

    /// <summary>Snapshots number the leads and timers in the order in which the part created them.</summary>
    internal void AddStateTo(StateCatalog states, string name)
    {
        foreach (var (index, lead) in _leads.Index())
            lead.Driver.AddStateTo(states, $"{name}/lead/{index}/{lead.Pin.Name}");
        foreach (var (index, timer) in _timers.Index())
            timer.Alarm.AddStateTo(states, $"{name}/timer/{index}");
    }

    /// <summary>
    /// Whether the part may yet change a pin while the firmware does nothing: it has a timer set, or watches a pin that
    /// may change. A run without a time limit ends when the chip sleeps and nothing on the board may act.
    /// </summary>
    private bool MayAct()
    {
        if (_timers.Exists(timer => timer.IsSet))
            return true;

        // A watched pin asks all parts on it in turn, so the question can come back here.
        if (_isBeingAsked)
            return false;
        _isBeingAsked = true;
        var mayBeTriggered = _leads.Exists(lead => lead.IsWatched && lead.Pin.MayChange);
        _isBeingAsked = false;
        return mayBeTriggered;
    }
}
