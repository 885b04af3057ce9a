using Mn102.Emulation.Chip;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Pins;

/// <summary>A voltage that the board puts on a pin, and the resistance behind it.</summary>
internal readonly record struct AnalogSource(
    [field: SavedAs("Volts")] double Volts,
    [field: SavedAs("Ohms")] double Ohms
);

/// <summary>
/// One pin, where chip and board meet.
///
/// The chip drives its side with a <see cref="Signal"/>, and each part of the board that is connected has a
/// <see cref="Driver"/> with another. A signal is a formula over time, so the level is worked out from them only when
/// someone asks. Even a fast clock therefore costs nothing: an alarm is set for its next edge only while a
/// <see cref="Watcher"/> is on.
/// </summary>
internal sealed class Pin
{
    public const double SupplyVolts = 3.3;

    private readonly Scheduler _scheduler;
    private readonly RunLog _log;
    private readonly Alarm _nextEdge;
    private readonly List<Driver> _boardDrivers = [];
    private readonly List<Watcher> _watchers = [];
    private Signal _chip;
    private bool _chipPullsUp;

    public Pin(string name, Scheduler scheduler, RunLog log)
    {
        Name = name;
        _scheduler = scheduler;
        _log = log;
        _nextEdge = scheduler.CreateAlarm(Notify);
        Probe = Connect();
    }

    /// <summary>
    /// A drive is about to be replaced. The edges of a periodic one raise neither this nor <see cref="DriveChanged"/>.
    /// </summary>
    public event Action? DriveChanging;

    public event Action? DriveChanged;

    public string Name { get; }

    public PinLevel Level => LevelAt(_scheduler.Now);

    /// <summary>A floating pin counts as 0 V.</summary>
    public double Volts
    {
        get
        {
            if (ChipDrive == Drive.None && Analog is { } source)
                return source.Volts;
            return Level == PinLevel.High ? SupplyVolts : 0;
        }
    }

    /// <summary>
    /// The voltage source on the pin, the lowest if there are several. A part that pulls the pin to ground overrides
    /// them.
    /// </summary>
    public AnalogSource? Analog
    {
        get
        {
            AnalogSource? lowest = null;
            foreach (var driver in _boardDrivers)
            {
                if (driver.Analog is null && driver.Signal.At(_scheduler.Now) == Drive.Low)
                    return null;
                if (driver.Analog is { } source && (lowest is null || source.Volts < lowest.Value.Volts))
                    lowest = source;
            }

            return lowest;
        }
    }

    public bool IsSteady => _chip.IsSteady && _boardDrivers.TrueForAll(driver => driver.Signal.IsSteady);

    /// <summary>
    /// The level as one formula of High and Low, until a drive changes; null if several drives are periodic.
    /// </summary>
    public Signal? Waveform
    {
        get
        {
            Drive At(long tick) => LevelAt(tick) == PinLevel.High ? Drive.High : Drive.Low;
            if (IsSteady)
                return Signal.Steady(At(_scheduler.Now));
            if (LonePeriod(out var start) == 0)
                return null;
            var lone = _chip.IsSteady ? _boardDrivers.Find(driver => !driver.Signal.IsSteady)!.Signal : _chip;
            return lone with { Rest = At(start - 1), Pulse = At(start) };
        }
    }

    /// <summary>Whether the level can change without the firmware doing anything.</summary>
    public bool MayChange => !IsSteady || _boardDrivers.Exists(driver => driver.HasPlans());

    /// <summary>The part of the time that the pin is high, over one period of a periodic drive.</summary>
    public double HighFraction
    {
        get
        {
            var period = LonePeriod(out var start);
            if (period == 0)
                return Level == PinLevel.High ? 1 : 0;

            var pulseTicks = NextChange(start) - start;
            var highInPulse = LevelAt(start) == PinLevel.High ? pulseTicks : 0;
            var highInRest = LevelAt(start + pulseTicks) == PinLevel.High ? period - pulseTicks : 0;
            return (double)(highInPulse + highInRest) / period;
        }
    }

    /// <summary>For a scenario or debugger to drive the pin with, beside the board's parts.</summary>
    public Driver Probe { get; }

    public bool IsPulledUp => _chipPullsUp || _boardDrivers.Exists(driver => driver.Signal.Includes(Drive.PullUp));

    public Drive ChipDrive => _chip.At(_scheduler.Now);

    public Drive BoardDrive => BoardDriveAt(_scheduler.Now);

    /// <summary>Connects one more output of the board, undriven at first.</summary>
    /// <param name="hasPlans">Whether its owner has something scheduled, and so may yet change the drive.</param>
    public Driver Connect(Func<bool>? hasPlans = null)
    {
        _boardDrivers.Add(new Driver(this, hasPlans ?? (() => false)));
        return _boardDrivers[^1];
    }

    /// <summary>
    /// Calls back, while the watcher is on, whenever a drive has changed. The level may be the same as before.
    /// </summary>
    public Watcher Watch(Action changed)
    {
        _watchers.Add(new Watcher(this, changed));
        return _watchers[^1];
    }

    public void SetChipSide(Signal signal, bool pullUp)
    {
        if (signal == _chip && pullUp == _chipPullsUp)
            return;
        DriveChanging?.Invoke();
        _chip = signal;
        _chipPullsUp = pullUp;
        OnDriveChanged();
    }

    /// <summary>The edges after one tick and up to another, between which no drive was replaced.</summary>
    public long CountEdges(long after, long upTo, bool rising)
    {
        var period = LonePeriod(out var start);
        long edges = 0;
        for (var tick = NextChange(after); tick <= upTo; tick = NextChange(tick))
        {
            var wasHigh = LevelAt(tick - 1) == PinLevel.High;
            var isHigh = LevelAt(tick) == PinLevel.High;
            if (wasHigh != isHigh && isHigh == rising)
            {
                // With one periodic drive, the first edge tells all the others.
                if (period > 0)
                    return 1 + ((upTo - tick) / period);
                edges++;
            }

            // A whole period without the edge: a stronger drive hides the pulses.
            if (period > 0 && tick > Math.Max(after, start) + period)
                break;
        }

        return edges;
    }

    /// <summary>The parts of the board add the state of their own drivers.</summary>
    public void AddStateTo(StateCatalog states)
    {
        states.Add($"pin/{Name}", () => new ChipSide(_chip, _chipPullsUp), side => (_chip, _chipPullsUp) = side);
        Probe.AddStateTo(states, $"pin/{Name}/probe");
        states.Restored += ScheduleNextEdge;
    }

    public override string ToString() => Name;

    /// <summary>The chip's drive if there is one, else the strongest of the board's and the chip's pull-up.</summary>
    private PinLevel LevelAt(long tick)
    {
        var drive = _chip.At(tick);
        if (drive == Drive.None)
            drive = BoardDriveAt(tick);
        return drive switch
        {
            Drive.Low => PinLevel.Low,
            Drive.High or Drive.PullUp => PinLevel.High,
            _ when _chipPullsUp => PinLevel.High,
            Drive.PullDown => PinLevel.Low,
            _ => PinLevel.Floating,
        };
    }

    private Drive BoardDriveAt(long tick)
    {
        var strongest = Drive.None;
        foreach (var driver in _boardDrivers)
            strongest = (Drive)Math.Max((byte)strongest, (byte)driver.Signal.At(tick));
        return strongest;
    }

    /// <summary>The period of the only drive that is not steady; 0 if there are several, or none.</summary>
    private long LonePeriod(out long start)
    {
        var lone = _chip;
        var count = _chip.IsSteady ? 0 : 1;
        foreach (var driver in _boardDrivers)
        {
            if (!driver.Signal.IsSteady)
            {
                lone = driver.Signal;
                count = count + 1;
            }
        }

        start = lone.Start;
        return count == 1 ? lone.Period : 0;
    }

    private long NextChange(long tick)
    {
        var next = _chip.NextChange(tick);
        foreach (var driver in _boardDrivers)
            next = Math.Min(next, driver.Signal.NextChange(tick));
        return next;
    }

    private void OnDriveChanged()
    {
        foreach (var driver in _boardDrivers)
        {
            if (
                (_chip.Includes(Drive.High) && driver.Signal.Includes(Drive.Low))
                || (_chip.Includes(Drive.Low) && driver.Signal.Includes(Drive.High))
            )
            {
                _log.Warn(
                    PinWarnings.Contention,
                    Name,
                    $"the chip and the board drive {Name} to opposite levels; make the pin an input"
                );
            }
        }

        DriveChanged?.Invoke();
        Notify();
    }

    private void Notify()
    {
        foreach (var watcher in _watchers)
        {
            if (watcher.IsOn)
                watcher.Changed();
        }

        ScheduleNextEdge();
    }

    private void ScheduleNextEdge()
    {
        var next = _watchers.Exists(watcher => watcher.IsOn) ? NextChange(_scheduler.Now) : Ticks.Never;

        // An edge that is due on this very tick has not been told to the watchers yet.
        if (_nextEdge.DueTick != _scheduler.Now)
            _nextEdge.SetAtTick(next);
    }

    private readonly record struct ChipSide(
        [field: SavedAs("Signal")] Signal Signal,
        [field: SavedAs("PullsUp")] bool PullsUp
    );

    private readonly record struct BoardSide(
        [field: SavedAs("Signal")] Signal Signal,
        [field: SavedAs("Analog")] AnalogSource? Analog
    );

    /// <summary>One output of the board that is connected to the pin.</summary>
    internal sealed class Driver(Pin pin, Func<bool> hasPlans)
    {
        public Signal Signal { get; private set; }

        public AnalogSource? Analog { get; private set; }

        public Func<bool> HasPlans => hasPlans;

        public void Set(Drive drive) => Set(Signal.Steady(drive));

        public void Set(Signal signal) => Set(signal, null);

        public void Set(AnalogSource source) => Set(Signal.Steady(source.Volts >= SupplyVolts / 2), source);

        public void AddStateTo(StateCatalog states, string name) =>
            states.Add(name, () => new BoardSide(Signal, Analog), side => (Signal, Analog) = side);

        private void Set(Signal signal, AnalogSource? analog)
        {
            if (signal == Signal && analog == Analog)
                return;
            pin.DriveChanging?.Invoke();
            Signal = signal;
            Analog = analog;
            pin.OnDriveChanged();
        }
    }

    /// <summary>Someone who hears of the changes on the pin, while switched on.</summary>
    internal sealed class Watcher(Pin pin, Action changed) : IDisposable
    {
        public Action Changed => changed;

        public bool IsOn
        {
            get;
            set
            {
                if (field == value)
                    return;
                field = value;
                pin.ScheduleNextEdge();
            }
        }

        /// <summary>It must not be called from within a callback of the same pin.</summary>
        public void Dispose()
        {
            IsOn = false;
            pin._watchers.Remove(this);
        }
    }
}
