using Mn102.Emulation.Chip;
using Mn102.Emulation.Snapshots;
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

    internal void Describe(StateCatalog states, string name)
    {
        foreach (var (index, lead) in _leads.Index())
            lead.Driver.Describe(states, $"{name}/lead/{index}/{lead.Pin.Name}");
        foreach (var (index, timer) in _timers.Index())
            timer.Alarm.Describe(states, $"{name}/timer/{index}");
    }
}

/// <summary>Calls a part back once, at a point of emulated time.</summary>
public sealed class BoardTimer
{
    private readonly Scheduler _scheduler;

    internal BoardTimer(Scheduler scheduler, Alarm alarm)
    {
        _scheduler = scheduler;
        Alarm = alarm;
    }

    /// <summary>Whether it has yet to ring.</summary>
    public bool IsSet => Alarm.IsSet;

    internal Alarm Alarm { get; }

    /// <summary>Sets it, or moves it, to a tick since power-on. One that has passed counts as now.</summary>
    public void SetAt(long tick) => Alarm.SetAtTick(tick);

    /// <summary>Sets it, or moves it, to so many ticks from now.</summary>
    public void SetAfter(long ticks) => SetAt(_scheduler.Now + ticks);

    /// <summary>Keeps it from ringing.</summary>
    public void Cancel() => Alarm.Cancel();
}

/// <summary>One part's lead to a pin of the chip.</summary>
public sealed class BoardPin
{
    internal BoardPin(Pin pin, Func<bool> hasPlans)
    {
        Pin = pin;
        Driver = pin.Connect(hasPlans);
    }

    /// <summary>What results from the chip and all parts on the pin.</summary>
    public PinLevel Level => Pin.Level;

    /// <summary>A floating pin is not high.</summary>
    public bool IsHigh => Level == PinLevel.High;

    /// <summary>From 0 to the supply of 3.3.</summary>
    public double Volts => Pin.Volts;

    internal Pin Pin { get; }

    internal Pin.Driver Driver { get; }

    /// <summary>Drives or releases the pin until the next call.</summary>
    public void Set(Drive drive) => Driver.Set(drive);

    /// <summary>Puts a voltage on the pin, which the ADC can measure.</summary>
    /// <param name="volts">From 0 to 3.3.</param>
    /// <param name="ohms">
    /// The resistance behind it. It does not load the voltage; the ADC warns if it is too high.
    /// </param>
    public void SetVolts(double volts, double ohms = 0) => Driver.Set(new AnalogSource(volts, ohms));

    /// <summary>Calls back whenever the level may have changed, through this part's own doing too.</summary>
    public void Watch(Action changed) => Pin.Watch(changed).IsOn = true;

    internal void Set(Signal signal) => Driver.Set(signal);
}
