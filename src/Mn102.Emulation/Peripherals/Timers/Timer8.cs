using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// One of the 8-bit down counters 0 to 3 (manual 4.1). A count at 0 is an underflow: it reloads the counter from TMnBR,
/// requests the interrupt and toggles the output. Other blocks use the underflows as their clock.
/// <para>
/// A timer does not tick. It stores its count and the time of that count, and works out the present value when it is
/// read. To sync is to bring the stored count up to the present. An alarm is set only for an underflow that would raise
/// the request, and the output goes to its pin as a periodic signal.
/// </para>
/// <para>
/// A chain is a timer together with the timers above it that are set to cascade. It counts as one number of up to 32
/// bits, and reloads only when all of it is 0. A timer on its own is a chain of one.
/// </para>
/// </summary>
internal sealed class Timer8 : Peripheral<Timer8State>, IPulseSource
{
    private const int TimerCount = 4;

    private readonly int _number;
    private readonly Timer8[] _timers;
    private readonly Register _counter;
    private readonly Register _reload;
    private readonly Field _enabled;
    private readonly Field _load;
    private readonly Field _source;
    private readonly InterruptLine _line;
    private readonly PortMultiplexer _ports;
    private readonly PinFunction? _pin;
    private readonly PinInput? _input;
    private readonly Alarm _underflow;

    private Timer8(
        ChipServices chip,
        InterruptController interrupts,
        PortMultiplexer ports,
        Timer8[] timers,
        int number
    )
        : base(chip, savedAs: "Timer8")
    {
        _number = number;
        _timers = timers;
        _ports = ports;
        var name = $"TM{number}";
        var mode = Registers.Claim(name + "MD");
        _counter = Registers.Claim(name + "BC");
        _reload = Registers.Claim(name + "BR");
        _enabled = mode[name + "EN"];
        _load = mode[name + "LD"];
        _source = mode[name + "S"];

        // Only timers 0 and 1 have a pin.
        _pin = Enum.TryParse<PinFunction>(name + "IO", out var function) ? function : null;
        _input = _pin is null ? null : ports.ConnectInput(function, _ => OnPinChanged());
        _underflow = CreateAlarm("underflow", SyncAndSchedule);
        _counter.Source = () => (byte)(AfterCounts(CountsSinceSync).Value >> State.Shift);
        mode.Written += CheckMode;
        foreach (var register in (Register[])[mode, _reload])
            register.Written += _ => ReconfigureAll();

        _line = interrupts[name + "UD"];
        _line.IsSourceActive = () => State.IsTop && IsActive;
        _line.Requested.Register.Writing += Sync;
        _line.Requested.Register.Written += _ => Schedule();
        Scheduler.ClockChanged += () =>
        {
            Sync();
            DriveOutput();
        };
    }

    public event Action? Changed;

    public long Count => State.Underflows + AfterCounts(CountsSinceSync).Underflows;

    public bool PulsesNow
    {
        get
        {
            var count = Count;
            var lastUnderflow = count > State.Underflows ? UnderflowCycle(count) : State.LastUnderflowCycle;
            return lastUnderflow == Scheduler.Cycle;
        }
    }

    public long Period => State.CyclesPerCount * (State.Reload + 1);

    public bool IsActive =>
        State.CountsEdges ? ChainPin.MayChange : State.CyclesPerCount > 0 && Scheduler.Clock.IsRunning;

    public bool IsRunning => State.CountsEdges || State.CyclesPerCount > 0;

    private Pin ChainPin => _timers[State.Lowest]._input!.Pin;

    private Timer8Source Source => TimerAssumptions.Timer8Sources.Value[_number][_source.Value];

    private bool IsEnabled => _enabled.IsSet && !_load.IsSet;

    private bool IsCascaded => IsEnabled && Source == Timer8Source.Cascade;

    private long CountsSinceSync =>
        State.CyclesPerCount == 0 ? 0 : (Scheduler.Cycle / State.CyclesPerCount) - State.SyncedPulse;

    public static Timer8[] CreateAll(ChipServices chip, InterruptController interrupts, PortMultiplexer ports)
    {
        var timers = new Timer8[TimerCount];
        for (var number = 0; number < TimerCount; number++)
            timers[number] = new Timer8(chip, interrupts, ports, timers, number);
        return timers;
    }

    public long CycleOf(long pulse)
    {
        if (pulse <= Count)
            return Scheduler.Cycle;
        return State.CyclesPerCount == 0 ? Ticks.Never : UnderflowCycle(pulse);
    }

    public override void Start() => Configure();

    public override string ToString() => $"timer {_number}";

    /// <summary>The period of a source, or 0 if it is not a prescaler.</summary>
    private static int CyclesPerCountOf(Timer8Source source)
    {
        var boscPerCount = source switch
        {
            Timer8Source.Bosc4 => 4,
            Timer8Source.Bosc64 => 64,
            Timer8Source.Bosc256 => 256,
            Timer8Source.Bosc512 => 512,
            _ => 0,
        };
        return boscPerCount / Prescaler.BoscPerCycle;
    }

    /// <summary>The cycle of an underflow that comes after the last sync, for a chain on a prescaler.</summary>
    private long UnderflowCycle(long underflow)
    {
        var firstAfterSync = (State.SyncedPulse + State.Value + 1) * State.CyclesPerCount;
        var furtherPeriods = underflow - State.Underflows - 1;
        return firstAfterSync + (furtherPeriods * Period);
    }

    /// <summary>The chain's value so many counts after the last sync, and the underflows on the way there.</summary>
    private (long Value, long Underflows) AfterCounts(long counts)
    {
        if (counts <= State.Value)
            return (State.Value - counts, 0);
        var countsAfterFirstUnderflow = counts - State.Value - 1;
        var (periods, rest) = Math.DivRem(countsAfterFirstUnderflow, State.Reload + 1);
        return (State.Reload - rest, periods + 1);
    }

    private void Sync() => Advance(CountsSinceSync);

    private void SyncAndSchedule()
    {
        Sync();
        Schedule();
    }

    private void Advance(long counts)
    {
        var (value, underflows) = AfterCounts(counts);
        if (underflows > 0)
        {
            State.LastUnderflowCycle = State.CountsEdges
                ? Scheduler.Cycle
                : UnderflowCycle(State.Underflows + underflows);
        }

        State.Value = value;
        State.SyncedPulse += counts;
        State.Underflows += underflows;
        if (underflows == 0 || !State.IsTop)
            return;

        if (long.IsOddInteger(underflows))
            State.Output = !State.Output;

        // A request in this very cycle is repeated, so that a clearing write in the same cycle does not lose it.
        if (!_line.Requested.IsSet || State.LastUnderflowCycle == Scheduler.Cycle)
            _line.Request();
    }

    /// <summary>
    /// Sets the alarm for the next underflow. None is needed while the request is set: what further underflows do can
    /// be worked out at the next sync.
    /// </summary>
    private void Schedule() =>
        _underflow.SetAtCycle(State.IsTop && !_line.Requested.IsSet ? CycleOf(Count + 1) : Ticks.Never);

    /// <summary>
    /// Called after a write to TMnMD or TMnBR. Any such write can join or split a chain, so all four timers are set up
    /// again. Syncing after the write is safe, because a sync uses only the state and not the registers.
    /// </summary>
    private void ReconfigureAll()
    {
        foreach (var timer in _timers)
        {
            timer.Sync();
            timer._counter.Value = timer._load.IsSet ? timer._reload.Value : timer._counter.Source!();
        }

        foreach (var timer in _timers)
            timer.Configure();
        foreach (var timer in _timers)
            timer.Changed?.Invoke();
    }

    /// <summary>Takes up the registers as they are now. TMnBC of every timer must hold its present count.</summary>
    private void Configure()
    {
        JoinChain();
        var lowest = _timers[State.Lowest];
        State.CountsEdges = lowest.IsEnabled && lowest.Source == Timer8Source.Pin;
        State.CyclesPerCount = lowest.IsEnabled ? CyclesPerCountOf(lowest.Source) : 0;
        State.SyncedPulse = State.CyclesPerCount == 0 ? 0 : Scheduler.Cycle / State.CyclesPerCount;
        if (_load.IsSet)
            State.Output = false;
        _input?.Listen(State.CountsEdges && lowest == this);
        Schedule();
        DriveOutput();
    }

    /// <summary>Finds the chain that this timer is in, and joins the registers of its members into numbers.</summary>
    private void JoinChain()
    {
        var lowest = _number;
        while (_timers[lowest].IsCascaded)
            lowest--;
        var top = _number;
        while (top + 1 < TimerCount && _timers[top + 1].IsCascaded)
            top++;

        State.Lowest = lowest;
        State.IsTop = top == _number;
        State.Shift = 8 * (_number - lowest);
        State.Value = 0;
        State.Reload = 0;
        for (var member = top; member >= lowest; member--)
        {
            State.Value = (State.Value << 8) | (uint)_timers[member]._counter.Value;
            State.Reload = (State.Reload << 8) | (uint)_timers[member]._reload.Value;
        }
    }

    private void DriveOutput()
    {
        if (_pin is { } pin)
            _ports.SetOutput(pin, OutputSignal());
    }

    /// <summary>A square wave with an edge at each underflow, or a steady level if those cannot be predicted.</summary>
    private Signal OutputSignal()
    {
        var clock = Scheduler.Clock;
        var ticksPerUnderflow = Period * clock.TicksPerCycle;
        if (!State.IsTop || ticksPerUnderflow == 0)
            return Signal.Steady(State.Output);
        var nextUnderflow = clock.TickOf(CycleOf(Count + 1));
        return Signal.Alternating(State.Output, nextUnderflow, ticksPerUnderflow, 2 * ticksPerUnderflow);
    }

    /// <summary>Only the lowest timer of a chain listens to its pin, and it counts for all the members.</summary>
    private void OnPinChanged()
    {
        if (!_input!.IsHigh)
            return;
        TimerChecks.CheckPinClock(Log, Scheduler, _input.Pin, ref State.LastEdgeTick);
        var isUnderflow = State.Value == 0;
        var thisAndAbove = _timers.AsSpan(_number);
        foreach (var timer in thisAndAbove)
        {
            if (timer.State.Lowest == _number)
                timer.Advance(1);
        }

        if (!isUnderflow)
            return;
        foreach (var timer in thisAndAbove)
        {
            if (timer.State.Lowest != _number)
                break;
            timer.DriveOutput();
            timer.Changed?.Invoke();
        }
    }

    private void CheckMode(RegisterWrite write)
    {
        State.SourceChangedSinceLoad = !_load.IsSet && (State.SourceChangedSinceLoad || _source.ChangedIn(write));
        if (!_enabled.IsSet)
            return;

        Log.RelyOn(TimerAssumptions.Timer8Sources);
        Log.RelyOn(TimerAssumptions.Timer8Counting);
        if (_load.IsSet)
        {
            Log.Warn(
                TimerWarnings.Start,
                _load.Bits.Name,
                $"{_load} and {_enabled} are both 1, so nothing counts; clear LD to start"
            );
        }

        if (State.SourceChangedSinceLoad)
        {
            Log.Warn(
                TimerWarnings.SourceChanged,
                _source.Bits.Name,
                $"{_source} has changed since the counter was loaded, which corrupts it; "
                    + $"choose the source in the write that sets LD"
            );
        }
    }
}
