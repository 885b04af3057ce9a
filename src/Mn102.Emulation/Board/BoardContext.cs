using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Board;

/// <summary>What one part has of the world: the chip's pins and emulated time.</summary>
public sealed class BoardContext
{
    /// <summary>Time is counted in ticks of 144 MHz. A machine cycle is 12, or 72 in SLOW mode.</summary>
    public const long TicksPerSecond = Ticks.PerSecond,
        TicksPerMillisecond = Ticks.PerMillisecond,
        TicksPerMicrosecond = Ticks.PerMicrosecond;

    private readonly Scheduler _scheduler;
    private readonly string _place;
    private readonly List<BoardTimer> _timers = [];
    private readonly List<BoardPin> _leads = [];

    internal BoardContext(PinSet pins, Scheduler scheduler, string place)
    {
        Pins = pins;
        _scheduler = scheduler;
        _place = place;
    }

    /// <summary>Ticks since power-on.</summary>
    public long Now => _scheduler.Now;

    internal PinSet Pins { get; }

    /// <summary>A lead to a pin, undriven at first.</summary>
    /// <param name="pin">A port pin such as P15, or a function such as PWM0.</param>
    /// <exception cref="InputException">The package has no such pin.</exception>
    public BoardPin Connect(string pin)
    {
        _leads.Add(
            new BoardPin(Pins.Find(PinTable.Find(pin) ?? pin, _place), () => _timers.Exists(timer => timer.IsSet))
        );
        return _leads[^1];
    }

    /// <summary>A timer that is not set yet.</summary>
    /// <param name="ring">Called when it is due, with <see cref="Now"/> at that very tick.</param>
    public BoardTimer CreateTimer(Action ring)
    {
        _timers.Add(new BoardTimer(_scheduler, _scheduler.CreateAlarm(ring)));
        return _timers[^1];
    }

    internal void AddStateTo(StateCatalog states, string name)
    {
        foreach (var (index, lead) in _leads.Index())
            lead.Driver.AddStateTo(states, $"{name}/lead/{index}/{lead.Pin.Name}");
        foreach (var (index, timer) in _timers.Index())
            timer.Alarm.AddStateTo(states, $"{name}/timer/{index}");
    }
}
