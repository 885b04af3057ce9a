using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>What a code in TMnS selects. The values of the dividers are their ratios to BOSC.</summary>
internal enum Timer8Source
{
    Cascade,
    Pin,
    Bosc4 = 4,
    Bosc64 = 64,
    Bosc256 = 256,
    Bosc512 = 512,
}

/// <summary>Each timer of a cascade keeps its own copy of the whole chain's count, and shows one byte of it.</summary>
internal sealed class Timer8State
{
    [SavedAs("Value")]
    public long Value;

    [SavedAs("Reload")]
    public long Reload;

    [SavedAs("Lowest")]
    public int Lowest;

    [SavedAs("Shift")]
    public int Shift;

    [SavedAs("IsTop")]
    public bool IsTop = true;

    /// <summary>Cycles per count; 0 unless the chain runs on a divider.</summary>
    [SavedAs("Divisor")]
    public int Divisor;

    [SavedAs("CountsEdges")]
    public bool CountsEdges;

    /// <summary>The divider's pulse at which the chain held <see cref="Value"/>.</summary>
    [SavedAs("SyncedPulse")]
    public long SyncedPulse;

    [SavedAs("Underflows")]
    public long Underflows;

    [SavedAs("LastUnderflowCycle")]
    public long LastUnderflowCycle = -1;

    [SavedAs("LastEdgeTick")]
    public long LastEdgeTick = -Ticks.PerSecond;

    [SavedAs("Output")]
    public bool Output;

    [SavedAs("SourceChangedSinceLoad")]
    public bool SourceChangedSinceLoad;
}

/// <summary>One of the 8-bit down counters 0 to 3 (manual 4.1). As a pulse source, it gives its underflows.</summary>
internal sealed class Timer8 : Peripheral<Timer8State>, IPulseSource
{
    private const int Timers = 4;

    private readonly int _number;
    private readonly Timer8[] _bank;
    private readonly Register _counter,
        _reload;
    private readonly Field _enabled,
        _load,
        _source;
    private readonly InterruptLine _line;
    private readonly PortMultiplexer _ports;
    private readonly PinFunction? _pin;
    private readonly PinInput? _input;
    private readonly Alarm _underflow;

    private Timer8(ChipServices chip, InterruptController interrupts, PortMultiplexer ports, Timer8[] bank, int number)
        : base(chip, savedAs: "Timer8")
    {
        _number = number;
        _bank = bank;
        _ports = ports;
        var name = $"TM{number}";
        var mode = Registers.Claim(name + "MD");
        (_counter, _reload) = (Registers.Claim(name + "BC"), Registers.Claim(name + "BR"));
        _enabled = mode[name + "EN"];
        _load = mode[name + "LD"];
        _source = mode[name + "S"];
        _pin = Enum.TryParse<PinFunction>(name + "IO", out var function) ? function : null;
        _input = _pin is null ? null : ports.ConnectInput(function, _ => OnPinChanged());
        _underflow = CreateAlarm("underflow", SyncAndSchedule);
        _counter.Source = () => (byte)(After(Elapsed).Value >> State.Shift);
        mode.Written += CheckMode;
        foreach (var register in (Register[])[mode, _reload])
            register.Written += _ => ReplanAll();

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

    public long Count => State.Underflows + After(Elapsed).Underflows;

    public bool PulsesNow =>
        (Count is var count && count > State.Underflows ? UnderflowCycle(count) : State.LastUnderflowCycle)
        == Scheduler.Cycle;

    public long Period => State.Divisor * (State.Reload + 1);

    public bool IsActive =>
        State.CountsEdges ? _bank[State.Lowest]._input!.Pin.MayChange : State.Divisor > 0 && Scheduler.Clock.IsRunning;

    public bool IsRunning => State.CountsEdges || State.Divisor > 0;

    private Timer8Source Source => TimerAssumptions.Timer8Sources.Value[_number][_source.Value];

    private bool IsEnabled => _enabled.IsSet && !_load.IsSet;

    private bool IsCascaded => IsEnabled && Source == Timer8Source.Cascade;

    private long Elapsed => State.Divisor == 0 ? 0 : (Scheduler.Cycle / State.Divisor) - State.SyncedPulse;

    public static Timer8[] CreateAll(ChipServices chip, InterruptController interrupts, PortMultiplexer ports)
    {
        var bank = new Timer8[Timers];
        for (var number = 0; number < Timers; number++)
            bank[number] = new Timer8(chip, interrupts, ports, bank, number);
        return bank;
    }

    public long CycleOf(long pulse) =>
        pulse <= Count ? Scheduler.Cycle
        : State.Divisor == 0 ? Ticks.Never
        : UnderflowCycle(pulse);

    public override void Start() => Plan();

    public override string ToString() => $"timer {_number}";

    private long UnderflowCycle(long pulse) =>
        ((State.SyncedPulse + State.Value + 1) * State.Divisor) + ((pulse - State.Underflows - 1) * Period);

    private (long Value, long Underflows) After(long counts)
    {
        if (counts <= State.Value)
            return (State.Value - counts, 0);
        var (periods, rest) = Math.DivRem(counts - State.Value - 1, State.Reload + 1);
        return (State.Reload - rest, periods + 1);
    }

    private void Sync() => Advance(Elapsed);

    private void SyncAndSchedule()
    {
        Sync();
        Schedule();
    }

    private void Advance(long counts)
    {
        var (value, underflows) = After(counts);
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

        State.Output ^= (underflows & 1) != 0;
        if (!_line.Requested.IsSet || State.LastUnderflowCycle == Scheduler.Cycle)
            _line.Request();
    }

    /// <summary>While the request is set, further underflows change nothing that cannot be worked out later.</summary>
    private void Schedule() =>
        _underflow.SetAtCycle(State.IsTop && !_line.Requested.IsSet ? CycleOf(Count + 1) : Ticks.Never);

    /// <summary>
    /// Any write can join or part a chain. Counting up to it needs only the old state, not the old registers.
    /// </summary>
    private void ReplanAll()
    {
        foreach (var timer in _bank)
        {
            timer.Sync();
            timer._counter.Value = timer._load.IsSet ? timer._reload.Value : timer._counter.Source!();
        }

        foreach (var timer in _bank)
            timer.Plan();
        foreach (var timer in _bank)
            timer.Changed?.Invoke();
    }

    private void Plan()
    {
        int lowest = _number,
            top = _number;
        while (_bank[lowest].IsCascaded)
            lowest--;
        while (top + 1 < Timers && _bank[top + 1].IsCascaded)
            top++;
        State.Lowest = lowest;
        State.IsTop = top == _number;
        State.Shift = 8 * (_number - lowest);
        State.Value = 0;
        State.Reload = 0;
        for (var member = top; member >= lowest; member--)
        {
            State.Value = (State.Value << 8) | (uint)_bank[member]._counter.Value;
            State.Reload = (State.Reload << 8) | (uint)_bank[member]._reload.Value;
        }

        var source = _bank[lowest].IsEnabled ? _bank[lowest].Source : Timer8Source.Cascade;
        State.CountsEdges = source == Timer8Source.Pin;
        State.Divisor = source > Timer8Source.Pin ? (int)source / Prescaler.BoscPerCycle : 0;
        State.SyncedPulse = State.Divisor == 0 ? 0 : Scheduler.Cycle / State.Divisor;
        if (_load.IsSet)
            State.Output = false;
        _input?.Listen(State.CountsEdges && lowest == _number);
        Schedule();
        DriveOutput();
    }

    private void DriveOutput()
    {
        if (_pin is not { } pin)
            return;
        var clock = Scheduler.Clock;
        var half = State.IsTop ? Period * clock.TicksPerCycle : 0;
        _ports.SetOutput(
            pin,
            half == 0
                ? Signal.Steady(State.Output)
                : Signal.Alternating(State.Output, clock.TickOf(CycleOf(Count + 1)), half, 2 * half)
        );
    }

    private void OnPinChanged()
    {
        if (!_input!.IsHigh)
            return;
        TimerChecks.CheckPinClock(Log, Scheduler, _input.Pin, ref State.LastEdgeTick);
        var underflows = State.Value == 0;
        var chain = _bank.AsSpan(_number);
        foreach (var timer in chain)
        {
            if (timer.State.Lowest == _number)
                timer.Advance(1);
        }

        foreach (var timer in underflows ? chain : [])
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
                $"{_source} has changed since the counter was loaded, which corrupts it; choose the source in the write that sets LD"
            );
        }
    }
}
