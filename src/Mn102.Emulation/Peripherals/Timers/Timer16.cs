using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Timers;

internal sealed class Timer16State
{
    [SavedAs("Counter")]
    public Counter16 Counter;

    /// <summary>Null while no pulses count: the timer is stopped, or its pins clock it.</summary>
    [SavedAs("Source")]
    public Timer16Source? Source;

    /// <summary>The pulse of that source up to which <see cref="Counter"/> has counted.</summary>
    [SavedAs("SyncedPulse")]
    public long SyncedPulse;

    /// <summary>Outputs that are not periodic, and so need an alarm for their next edge.</summary>
    [SavedAs("UnsettledOutputs")]
    public CounterEvents UnsettledOutputs;

    [SavedAs("LastEdgeTick")]
    public long LastEdgeTick = -Ticks.PerSecond;

    [SavedAs("LoadedA")]
    public bool LoadedA;

    [SavedAs("LoadedB")]
    public bool LoadedB;

    /// <summary>
    /// An edge is being dealt with. An encoder that counted the edges it causes on its own pins would never finish.
    /// </summary>
    [SavedAs("IsInEdge")]
    public bool IsInEdge;
}

/// <summary>
/// One of the 16-bit up/down counters 4 and 5 (manual 4.6): its clock, pins and interrupts around a
/// <see cref="Counter16"/>.
/// </summary>
internal sealed class Timer16 : Peripheral<Timer16State>
{
    private readonly Timer16Registers _regs;
    private readonly PortMultiplexer _ports;
    private readonly IPulseSource?[] _sources;
    private readonly (CounterEvents Event, InterruptLine Line)[] _lines;
    private readonly PinFunction _pinA,
        _pinB,
        _pinC;
    private readonly PinInput _inputA,
        _inputB,
        _inputC;
    private readonly Alarm _nextEvent,
        _directionSample;

    public Timer16(
        ChipServices chip,
        InterruptController interrupts,
        PortMultiplexer ports,
        Timer8[] timers,
        int number
    )
        : base(chip, savedAs: "Timer16")
    {
        var name = $"TM{number}";
        _regs = new Timer16Registers(Registers, name);
        _ports = ports;
        _sources =
        [
            timers[0],
            timers[1],
            null,
            new Prescaler(Scheduler, (int)Timer8Source.Bosc4 / Prescaler.BoscPerCycle),
        ];
        _pinA = PinNamed(name + "IOA");
        _pinB = PinNamed(name + "IOB");
        _pinC = PinNamed(name + "IC");
        _inputA = ports.ConnectInput(_pinA, before => OnEdge(_inputA!, before));
        _inputB = ports.ConnectInput(_pinB, before => OnEdge(_inputB!, before));
        _inputC = ports.ConnectInput(_pinC, _ => Update());
        _nextEvent = CreateAlarm("nextEvent", OnEvent);
        _directionSample = CreateAlarm("directionSample", () =>
        {
            Sync();
            SampleDirection();
            Plan();
        });
        _lines =
        [
            (CounterEvents.MatchA, interrupts[name + "CA"]),
            (CounterEvents.MatchB, interrupts[name + "CB"]),
            (CounterEvents.Underflow, interrupts[name + "UD"]),
        ];
        foreach (var (which, line) in _lines)
        {
            line.IsSourceActive = () =>
                Scheduler.Clock.IsRunning && (ListensToMovingPin || (Pulses is { IsActive: true } && Next(which) > 0));
            line.Requested.Register.Writing += Sync;
            line.Requested.Register.Written += _ => Schedule();
        }

        foreach (var source in timers[..2])
        {
            source.Changed += () =>
            {
                if (Pulses == source)
                    Update();
            };
        }

        Scheduler.ClockChanged += OnClockChanged;
        WireRegisters();
    }

    private IPulseSource? Pulses => State.Source is { } source ? _sources[(int)source] : null;

    private bool IsHeldAtZero =>
        !_regs.Released.IsSet || (_regs.ClearedByPin.IsSet && _inputC.IsConnected && _inputC.IsHigh);

    private bool CanCount => _regs.Enabled.IsSet && !IsHeldAtZero && Scheduler.Clock.IsRunning;

    private bool ListensToMovingPin =>
        Array.Exists([_inputA, _inputB, _inputC], input => input.IsListening && input.Pin.MayChange);

    private PinInput? DirectionInput =>
        _regs.Direction switch
        {
            Timer16Direction.PinA => _inputA,
            Timer16Direction.PinB => _inputB,
            _ => null,
        };

    private bool DrivesPin =>
        (_ports.IsRouted(_pinA) && _inputA.Pin.ChipDrive != Drive.None)
        || (_ports.IsRouted(_pinB) && _inputB.Pin.ChipDrive != Drive.None);

    public override void Start() => ApplyMode();

    private static PinFunction PinNamed(string name) => Enum.Parse<PinFunction>(name);

    private void WireRegisters()
    {
        _regs.Counter.Source = () =>
        {
            var counter = State.Counter;
            counter.Advance(Pulses is { } pulses ? pulses.Count - State.SyncedPulse : 0);
            return counter.Value;
        };
        foreach (var register in (Register[])[_regs.Mode, _regs.A, _regs.B, _regs.LoadA, _regs.LoadB])
            register.Writing += Sync;
        _regs.Mode.Written += write =>
        {
            ApplyMode();
            TimerChecks.CheckMode(Log, _regs, write, DrivesPin, State.LoadedA && State.LoadedB);
            if (_regs.Enabled.IsSet && _regs.ClearedByPin.IsSet)
                _ports.WarnUnlessRouted(_pinC, "it cannot clear the counter");
        };
        _regs.A.Written += write => OnCompareWritten(_regs.A, write);
        _regs.B.Written += write => OnCompareWritten(_regs.B, write);
        _regs.LoadA.Written += _ =>
        {
            State.Counter.WorkingA = _regs.A.Value;
            State.LoadedA = true;
            Plan();
        };
        _regs.LoadB.Written += _ =>
        {
            State.Counter.WorkingB = _regs.B.Value;
            State.LoadedB = true;
            Plan();
        };
    }

    private void OnCompareWritten(Register register, RegisterWrite write)
    {
        TimerChecks.CheckCompareWrite(Log, _regs, register, write, DrivesPin);
        if (_regs.Captures)
            register.Value = write.Old;
        Plan();
    }

    private void ApplyMode()
    {
        ref var counter = ref State.Counter;
        counter.Compares = !_regs.Captures;
        counter.IsBuffered = _regs.Function == Timer16Function.BufferedCompare;
        counter.Loops = _regs.Loops.IsSet;
        counter.IsOneShot = _regs.OneShot.IsSet;
        counter.ShowsToggleA = _regs.ShowsToggleA.IsSet;
        if (!_regs.Released.IsSet)
            counter.SetReset = counter.ToggleA = counter.ToggleB = false;

        var isLive = _regs.Enabled.IsSet || _regs.Triggered.IsSet;
        _inputA.Listen(isLive && (_regs.IsEncoder || _regs.Captures || DirectionInput == _inputA));
        _inputB.Listen(
            isLive
                && (
                    _regs.IsEncoder
                    || _regs.Triggered.IsSet
                    || _regs.Source == Timer16Source.PinB
                    || _regs.Function == Timer16Function.CaptureAAndB
                    || DirectionInput == _inputB
                )
        );
        _inputC.Listen(_regs.ClearedByPin.IsSet);
        SampleDirection();
        Plan();
    }

    private void SampleDirection() =>
        State.Counter.CountsDown = DirectionInput is { } input
            ? !input.IsHigh
            : _regs.Direction == Timer16Direction.Down;

    private void Sync()
    {
        if (Pulses is not { } pulses)
            return;
        var count = pulses.Count;
        var (all, last) = State.Counter.Advance(count - State.SyncedPulse);
        State.SyncedPulse = count;
        Raise(all, last != default && pulses.PulsesNow ? last : default);
    }

    private void Raise(CounterEvents all, CounterEvents inThisCycle)
    {
        if (all == default)
            return;
        if (!State.Counter.IsEnabled)
            _regs.Enabled.Set(false);
        foreach (var (which, line) in _lines)
        {
            if (((line.Requested.IsSet ? inThisCycle : all) & which) != 0)
                line.Request();
        }
    }

    private void Update()
    {
        Sync();
        Plan();
    }

    private void OnEvent()
    {
        Sync();
        if (State.UnsettledOutputs != default || !State.Counter.IsEnabled)
            Plan();
        else
            Schedule();
    }

    private void OnClockChanged()
    {
        Update();
        if (
            !Scheduler.Clock.IsRunning
            && _regs.Enabled.IsSet
            && Array.Exists(_lines, each => each.Line.Enabled is { IsSet: true })
        )
        {
            Log.Warn(
                TimerWarnings.InStop,
                _regs.Mode.Name,
                $"the timer of {_regs.Mode} stands still in STOP, so its interrupt cannot wake the chip; use HALT, "
                    + $"or timer 0 or 1 on a pin"
            );
        }
    }

    /// <summary>Takes up the registers and pins as they are now. The counter must be up to date.</summary>
    private void Plan()
    {
        State.Counter.A = _regs.A.Value;
        State.Counter.B = _regs.B.Value;
        State.Counter.IsEnabled = _regs.Enabled.IsSet;
        if (IsHeldAtZero)
            State.Counter.Value = 0;
        State.Source = CanCount && _sources.ElementAtOrDefault((int)_regs.Source) is not null ? _regs.Source : null;
        State.SyncedPulse = Pulses?.Count ?? 0;
        State.UnsettledOutputs = default;

        // A pin that feeds back into this timer may plan again, so each output is worked out just before it is driven.
        _ports.SetOutput(_pinA, Forecast(CounterEvents.OutputA, State.Counter.OutputA));
        _ports.SetOutput(_pinB, Forecast(CounterEvents.OutputB, State.Counter.ToggleB));
        Schedule();
    }

    /// <summary>
    /// An output that repeats from its next edge on is handed to the pin as a formula, and then costs nothing.
    /// </summary>
    private Signal Forecast(CounterEvents output, bool level)
    {
        var counter = State.Counter;
        if (Pulses is not { } pulses || counter.RunTo(output) is not { } toFirstEdge)
            return Signal.Steady(level);

        var atFirstEdge = counter;
        if (
            pulses.Period > 0
            && counter.RunTo(output) is { } width
            && counter.RunTo(output) is { } rest
            && counter.IsInStepWith(atFirstEdge)
        )
        {
            var clock = Scheduler.Clock;
            var perCount = pulses.Period * clock.TicksPerCycle;
            var start = clock.TickOf(pulses.CycleOf(State.SyncedPulse + toFirstEdge));
            if (start != Ticks.Never && perCount < Ticks.PerSecond << 16)
                return Signal.Alternating(level, start, width * perCount, (width + rest) * perCount);
        }

        State.UnsettledOutputs |= output;
        return Signal.Steady(level);
    }

    private long? Next(CounterEvents wanted)
    {
        var counter = State.Counter;
        return counter.RunTo(wanted);
    }

    private void Schedule()
    {
        var wanted = State.UnsettledOutputs | (_regs.OneShot.IsSet ? CounterEvents.MatchA : default);
        foreach (var (which, line) in _lines)
            wanted |= line.Requested.IsSet ? default : which;
        _nextEvent.SetAtCycle(
            Pulses is { } pulses && Next(wanted) is { } counts
                ? pulses.CycleOf(State.SyncedPulse + counts)
                : Ticks.Never
        );
    }

    private void OnEdge(PinInput input, PinLevel before)
    {
        var isA = input == _inputA;
        var rose = input.IsHigh;
        if (!input.IsEdgeFrom(before) || !Scheduler.Clock.IsRunning)
            return;
        Sync();
        if (input == DirectionInput)
            FollowDirection();
        if (CanCount && !State.IsInEdge)
            CountEdge(isA, rose);
        if (_regs.Enabled.IsSet && _regs.Captures)
            Capture(isA, rose);
        if (!isA && !rose && _regs.Triggered.IsSet)
            _regs.Enabled.Set(true);
        State.IsInEdge = true;
        Plan();
        State.IsInEdge = false;
    }

    /// <summary>The pin is sampled half a count period before each count (p.122).</summary>
    private void FollowDirection()
    {
        if (Pulses is not { Period: > 0 and var period } pulses)
        {
            SampleDirection();
            return;
        }

        var sample = pulses.CycleOf(pulses.Count + 1) - (period / 2);
        _directionSample.SetAtCycle(Scheduler.Clock.TickOf(sample) < Scheduler.Now ? sample + period : sample);
    }

    private void CountEdge(bool isA, bool rose)
    {
        switch (_regs.Source)
        {
            case Timer16Source.PinB when !isA && rose:
                TimerChecks.CheckPinClock(Log, Scheduler, _inputB.Pin, ref State.LastEdgeTick);
                TimerChecks.CheckSynchronous(Log, Scheduler, _inputB.Pin);
                break;
            case Timer16Source.Encoder4:
            case Timer16Source.Encoder1 when isA && _inputB.IsHigh:
                Log.RelyOn(TimerAssumptions.Timer16Encoder);
                State.Counter.CountsDown = (_inputA.IsHigh == _inputB.IsHigh) == isA;
                break;
            default:
                return;
        }

        var events = State.Counter.Step();
        Raise(events, events);
    }

    private void Capture(bool isA, bool rose)
    {
        var intoB = _regs.Function == Timer16Function.CaptureA ? isA && !rose : !isA && rose;
        if (!intoB && !(isA && rose))
            return;
        (intoB ? _regs.B : _regs.A).Value = State.Counter.Value;
        var which = intoB ? CounterEvents.MatchB : CounterEvents.MatchA;
        Raise(which, which);
    }
}
