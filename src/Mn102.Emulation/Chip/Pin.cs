using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Chip;

internal enum PinLevel : byte { Floating, Low, High }

/// <summary>Where chip and board meet. The level is worked out when asked for; edges are scheduled only while someone watches.</summary>
internal sealed class Pin
{
    private readonly Scheduler _scheduler;
    private readonly RunLog _log;
    private readonly Alarm _nextEdge;
    private readonly List<Driver> _boardDrivers = [];
    private readonly List<Watcher> _watchers = [];
    private Signal _chip;
    private bool _chipPullsUp;

    public Pin(string name, Scheduler scheduler, RunLog log)
    {
        (Name, _scheduler, _log) = (name, scheduler, log);
        _nextEdge = scheduler.CreateAlarm(Notify);
    }

    public string Name { get; }

    /// <summary>The chip's drive if there is one, else the strongest of the board's and the chip's pull-up.</summary>
    public PinLevel Level => (ChipDrive is var chip and not Drive.None ? chip : BoardDrive) switch
    {
        Drive.Low => PinLevel.Low,
        Drive.High or Drive.PullUp => PinLevel.High,
        _ when _chipPullsUp => PinLevel.High,
        Drive.PullDown => PinLevel.Low,
        _ => PinLevel.Floating,
    };

    /// <summary>Whether the level can change without the firmware doing anything.</summary>
    public bool MayChange => !_chip.IsSteady || _boardDrivers.Exists(driver => !driver.Signal.IsSteady);

    public Drive ChipDrive => _chip.At(_scheduler.Now);

    public Drive BoardDrive
    {
        get
        {
            var strongest = Drive.None;
            foreach (var driver in _boardDrivers) strongest = (Drive)Math.Max((byte)strongest, (byte)driver.Signal.At(_scheduler.Now));
            return strongest;
        }
    }

    /// <summary>Connects one more output of the board, undriven at first.</summary>
    public Driver Connect()
    {
        _boardDrivers.Add(new Driver(this));
        return _boardDrivers[^1];
    }

    /// <summary>Calls back, while the watcher is on, whenever a drive has changed. The level may be the same as before.</summary>
    public Watcher Watch(Action changed)
    {
        _watchers.Add(new Watcher(this, changed));
        return _watchers[^1];
    }

    public void SetChipSide(Signal signal, bool pullUp)
    {
        if (signal == _chip && pullUp == _chipPullsUp) return;
        (_chip, _chipPullsUp) = (signal, pullUp);
        OnDriveChanged();
    }

    public override string ToString() => Name;

    private void OnDriveChanged()
    {
        foreach (var driver in _boardDrivers)
        {
            if ((_chip.Includes(Drive.High) && driver.Signal.Includes(Drive.Low))
                || (_chip.Includes(Drive.Low) && driver.Signal.Includes(Drive.High)))
            {
                _log.Warn(WarningKind.PinContention, Name,
                    $"the chip and the board drive {Name} to opposite levels; make the pin an input");
            }
        }

        Notify();
    }

    private void Notify()
    {
        foreach (var watcher in _watchers)
        {
            if (watcher.IsOn) watcher.Changed();
        }

        ScheduleNextEdge();
    }

    private void ScheduleNextEdge()
    {
        var next = Ticks.Never;
        if (_watchers.Exists(watcher => watcher.IsOn))
        {
            next = _chip.NextChange(_scheduler.Now);
            foreach (var driver in _boardDrivers) next = Math.Min(next, driver.Signal.NextChange(_scheduler.Now));
        }

        // An edge that is due on this very tick has not been told to the watchers yet.
        if (_nextEdge.DueTick != _scheduler.Now) _nextEdge.SetAtTick(next);
    }

    internal sealed class Driver(Pin pin)
    {
        public Signal Signal { get; private set; }

        public void Set(Drive drive) => Set(Signal.Steady(drive));

        public void Set(Signal signal)
        {
            Signal = signal;
            pin.OnDriveChanged();
        }
    }

    internal sealed class Watcher(Pin pin, Action changed)
    {
        public Action Changed => changed;

        public bool IsOn
        {
            get;
            set
            {
                if (field == value) return;
                field = value;
                pin.ScheduleNextEdge();
            }
        }
    }
}
