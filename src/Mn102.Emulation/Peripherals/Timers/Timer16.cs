using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// One of the 16-bit up/down counters 4 and 5 (manual 4.6). A <see cref="Counter16"/> does the counting, and this class
/// connects it to a clock, to the pins IOA, IOB and IC, and to three interrupts.
/// <para>
/// On an internal clock the timer does not tick. <see cref="Sync"/> counts all the pulses since the last sync at once.
/// <see cref="Configure"/> takes up the registers and pins, and hands periodic outputs to the pins as formulas.
/// <see cref="Schedule"/> sets one alarm, for the next event that someone could observe. So every change follows the
/// same order: sync, change, configure.
/// </para>
/// <para>
/// Edges on the pins are handled one by one, in <see cref="OnEdge"/>.
/// </para>
/// </summary>
internal sealed class Timer16 : Peripheral<Timer16State>
{
    private readonly Timer16Registers _regs;
    private readonly PortMultiplexer _ports;
    private readonly Timer8[] _timers;
    private readonly Prescaler _prescaler;
    private readonly (CounterEvents Event, InterruptLine Line)[] _lines;
    private readonly PinFunction _pinA;
    private readonly PinFunction _pinB;
    private readonly PinFunction _pinC;
    private readonly PinInput _inputA;
    private readonly PinInput _inputB;
    private readonly PinInput _inputC;
    private readonly Alarm _nextEvent;
    private readonly Alarm _directionSample;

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
        _timers = timers;
        _prescaler = new Prescaler(Scheduler, Prescaler.FastestTimerClock);

        _pinA = PinNamed(name + "IOA");
        _pinB = PinNamed(name + "IOB");
        _pinC = PinNamed(name + "IC");
        _inputA = ports.ConnectInput(_pinA, before => OnEdge(_inputA!, before));
        _inputB = ports.ConnectInput(_pinB, before => OnEdge(_inputB!, before));
        _inputC = ports.ConnectInput(_pinC, _ => SyncAndConfigure());
        _nextEvent = CreateAlarm("nextEvent", OnEvent);
        _directionSample = CreateAlarm("directionSample", OnDirectionSample);

        _lines =
        [
            (CounterEvents.MatchA, interrupts[name + "CA"]),
            (CounterEvents.MatchB, interrupts[name + "CB"]),
            (CounterEvents.Underflow, interrupts[name + "UD"]),
        ];
        foreach (var (cause, line) in _lines)
        {
            line.IsSourceActive = () => MayHappen(cause);
            line.Requested.Register.Writing += Sync;
            line.Requested.Register.Written += _ => Schedule();
        }

        foreach (var source in timers[..2])
        {
            source.Changed += () =>
            {
                if (Pulses == source)
                    SyncAndConfigure();
            };
        }

        Scheduler.ClockChanged += OnClockChanged;
        WireRegisters();
    }

    /// <summary>The pulses that are being counted, if any.</summary>
    private IPulseSource? Pulses => PulsesOf(State.Source);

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

    private IPulseSource? PulsesOf(Timer16Source? source) =>
        source switch
        {
            Timer16Source.Timer0 => _timers[0],
            Timer16Source.Timer1 => _timers[1],
            Timer16Source.Bosc4 => _prescaler,
            _ => null,
        };

    /// <summary>Whether the event can come without the firmware doing anything.</summary>
    private bool MayHappen(CounterEvents cause) =>
        Scheduler.Clock.IsRunning && (ListensToMovingPin || (Pulses is { IsActive: true } && CountsUntil(cause) > 0));

    private void WireRegisters()
    {
        _regs.Counter.Source = PresentValue;
        foreach (var register in (Register[])[_regs.Mode, _regs.A, _regs.B, _regs.LoadA, _regs.LoadB])
            register.Writing += Sync;
        _regs.Mode.Written += OnModeWritten;
        _regs.A.Written += write => OnCompareWritten(_regs.A, write);
        _regs.B.Written += write => OnCompareWritten(_regs.B, write);
        _regs.LoadA.Written += _ =>
        {
            State.Counter.WorkingA = _regs.A.Value;
            State.LoadedA = true;
            Configure();
        };
        _regs.LoadB.Written += _ =>
        {
            State.Counter.WorkingB = _regs.B.Value;
            State.LoadedB = true;
            Configure();
        };
    }

    /// <summary>A read must change nothing, so it advances a copy of the counter.</summary>
    private int PresentValue()
    {
        var counter = State.Counter;
        if (Pulses is { } pulses)
            counter.Advance(pulses.Count - State.SyncedPulse);
        return counter.Value;
    }

    private void OnModeWritten(RegisterWrite write)
    {
        ApplyMode();
        TimerChecks.CheckMode(Log, _regs, write, DrivesPin, State.LoadedA && State.LoadedB);
        if (_regs.Enabled.IsSet && _regs.ClearedByPin.IsSet)
            _ports.WarnUnlessRouted(_pinC, "it cannot clear the counter");
    }

    private void OnCompareWritten(Register register, RegisterWrite write)
    {
        TimerChecks.CheckCompareWrite(Log, _regs, register, write, DrivesPin);
        if (_regs.Captures)
            register.Value = write.Old;
        Configure();
    }

    private void ApplyMode()
    {
        _regs.CopyModeTo(ref State.Counter);
        var mayRun = _regs.Enabled.IsSet || _regs.Triggered.IsSet;
        _inputA.Listen(mayRun && _regs.UsesPinA);
        _inputB.Listen(mayRun && _regs.UsesPinB);
        _inputC.Listen(_regs.ClearedByPin.IsSet);
        SampleDirection();
        Configure();
    }

    private void SampleDirection()
    {
        if (DirectionInput is { } input)
            State.Counter.CountsDown = !input.IsHigh;
        else
            State.Counter.CountsDown = _regs.Direction == Timer16Direction.Down;
    }

    private void OnDirectionSample()
    {
        Sync();
        SampleDirection();
        Configure();
    }

    private void Sync()
    {
        if (Pulses is not { } pulses)
            return;
        var count = pulses.Count;
        var (all, last) = State.Counter.Advance(count - State.SyncedPulse);
        State.SyncedPulse = count;
        var isInThisCycle = last != CounterEvents.None && pulses.PulsesNow;
        Raise(all, isInThisCycle ? last : CounterEvents.None);
    }

    private void Raise(CounterEvents all, CounterEvents inThisCycle)
    {
        if (all == CounterEvents.None)
            return;
        if (!State.Counter.IsEnabled)
            _regs.Enabled.Set(false);
        foreach (var (cause, line) in _lines)
        {
            // A request that is set already is repeated only for an event in this very cycle, so that a clearing write
            // in the same cycle does not lose it.
            var events = line.Requested.IsSet ? inThisCycle : all;
            if ((events & cause) != 0)
                line.Request();
        }
    }

    private void SyncAndConfigure()
    {
        Sync();
        Configure();
    }

    private void OnEvent()
    {
        Sync();
        if (State.UnsettledOutputs != CounterEvents.None || !State.Counter.IsEnabled)
            Configure();
        else
            Schedule();
    }

    private void OnClockChanged()
    {
        SyncAndConfigure();
        if (Scheduler.Clock.IsRunning || !_regs.Enabled.IsSet)
            return;
        if (Array.Exists(_lines, each => each.Line.Enabled is { IsSet: true }))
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
    private void Configure()
    {
        State.Counter.A = _regs.A.Value;
        State.Counter.B = _regs.B.Value;
        State.Counter.IsEnabled = _regs.Enabled.IsSet;
        if (IsHeldAtZero)
            State.Counter.Value = 0;
        State.Source = CanCount && PulsesOf(_regs.Source) is not null ? _regs.Source : null;
        State.SyncedPulse = Pulses?.Count ?? 0;
        State.UnsettledOutputs = CounterEvents.None;

        // A pin that feeds back into this timer may configure it again, so each output is worked out just before it
        // is driven.
        DriveOutput(_pinA, CounterEvents.OutputA, State.Counter.OutputA);
        DriveOutput(_pinB, CounterEvents.OutputB, State.Counter.ToggleB);
        Schedule();
    }

    private void DriveOutput(PinFunction pin, CounterEvents output, bool level)
    {
        var signal = Pulses is { } pulses
            ? Timer16Output.Predict(output, level, State, pulses, Scheduler.Clock)
            : Signal.Steady(level);
        if (signal is null)
            State.UnsettledOutputs |= output;
        _ports.SetOutput(pin, signal ?? Signal.Steady(level));
    }

    private long? CountsUntil(CounterEvents wanted)
    {
        var counter = State.Counter;
        return counter.RunTo(wanted);
    }

    /// <summary>
    /// Sets the alarm for the next event that cannot be worked out later: an edge of an output that is not periodic,
    /// the end of a one-shot, or a request that is not set yet.
    /// </summary>
    private void Schedule()
    {
        var wanted = State.UnsettledOutputs;
        if (_regs.OneShot.IsSet)
            wanted |= CounterEvents.MatchA;
        foreach (var (cause, line) in _lines)
        {
            if (!line.Requested.IsSet)
                wanted |= cause;
        }

        if (Pulses is { } pulses && CountsUntil(wanted) is { } counts)
            _nextEvent.SetAtCycle(pulses.CycleOf(State.SyncedPulse + counts));
        else
            _nextEvent.Cancel();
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
        if (CanCount && !State.IsHandlingEdge)
            CountEdge(isA, rose);
        if (_regs.Enabled.IsSet && _regs.Captures)
            Capture(isA, rose);

        // With TGE, a falling edge on IOB starts the timer.
        if (!isA && !rose && _regs.Triggered.IsSet)
            _regs.Enabled.Set(true);
        State.IsHandlingEdge = true;
        Configure();
        State.IsHandlingEdge = false;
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
        var isPast = Scheduler.Clock.TickOf(sample) < Scheduler.Now;
        _directionSample.SetAtCycle(isPast ? sample + period : sample);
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

                // It counts up while IOA leads IOB. Then an edge of IOA makes the pins differ, and one of IOB makes
                // them equal.
                var pinsAreEqual = _inputA.IsHigh == _inputB.IsHigh;
                State.Counter.CountsDown = isA ? pinsAreEqual : !pinsAreEqual;
                break;
            default:
                return;
        }

        var events = State.Counter.Step();
        Raise(events, events);
    }

    /// <summary>
    /// A captures at the rise of IOA. B captures at the fall of IOA, or at the rise of IOB if both are used.
    /// </summary>
    private void Capture(bool isA, bool rose)
    {
        var isEdgeForB = _regs.Function == Timer16Function.CaptureA ? isA && !rose : !isA && rose;
        if (isEdgeForB)
            CaptureInto(_regs.B, CounterEvents.MatchB);
        else if (isA && rose)
            CaptureInto(_regs.A, CounterEvents.MatchA);
    }

    private void CaptureInto(Register register, CounterEvents cause)
    {
        register.Value = State.Counter.Value;
        Raise(cause, cause);
    }
}
