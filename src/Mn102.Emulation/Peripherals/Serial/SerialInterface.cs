using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>
/// One of the two serial interfaces (manual chapter 5), modelled bit by bit. It is a UART, a clocked port or a simple
/// I2C master.
/// <para>
/// Its bit clock comes from the SBT pin, or from the underflows of timer 0 or 1, called the baud timer here. A bit
/// lasts 8 or 2 underflows. The interface remembers the number of the underflow at which it must act next, and sets an
/// alarm for it. So it stays in step when the timer is changed or stopped.
/// </para>
/// <para>
/// The transmitter steps through the <see cref="SendPhase"/>s, and also makes the clock. A UART receives on its own
/// schedule, which starts when the input falls. In the other two modes, the receiver takes a bit at each rise of the
/// clock.
/// </para>
/// </summary>
internal sealed class SerialInterface : Peripheral<SerialState>
{
    /// <summary>
    /// A value of <see cref="SerialState.BitsTaken"/>: the input fell, and is sampled at the next underflow.
    /// </summary>
    private const int SeekingStart = -2;

    /// <summary>The same: the start bit was seen, and is sampled again in its middle.</summary>
    private const int CheckingStart = -1;

    private readonly SerialRegisters _regs;
    private readonly SerialChecks _checks;
    private readonly PortMultiplexer _ports;
    private readonly Timer8[] _timers;
    private readonly SerialPins _pins;
    private readonly PinInput _dataIn;
    private readonly PinInput _dataOut;
    private readonly PinInput _clockIn;
    private readonly InterruptLine _sent;
    private readonly InterruptLine _received;
    private readonly Alarm _sendAlarm;
    private readonly Alarm _receiveAlarm;

    public SerialInterface(
        ChipServices chip,
        InterruptController interrupts,
        PortMultiplexer ports,
        Timer8[] timers,
        int port
    )
        : base(chip, savedAs: "SerialInterface")
    {
        _regs = new SerialRegisters(Registers, port);
        _ports = ports;
        _timers = timers;
        _pins = SerialPins.Of(port);
        _checks = new SerialChecks(Log, _regs, ports, _pins);
        _dataIn = ports.ConnectInput(_pins.In, _ => OnDataChanged());
        _dataOut = ports.ConnectInput(_pins.Out, _ => { });
        _clockIn = ports.ConnectInput(_pins.Clock, OnClockPinChanged);
        _sendAlarm = CreateAlarm("sendAlarm", ContinueSending);
        _receiveAlarm = CreateAlarm("receiveAlarm", SampleUart);
        _sent = interrupts[$"SCT{port}"];
        _received = interrupts[$"SCR{port}"];
        _sent.IsSourceActive = () => _regs.IsSending.IsSet && HasClock;
        _received.IsSourceActive = () => _regs.Receives.IsSet && HasClock && MayReceive;
        foreach (var timer in timers[..2])
            timer.Changed += Schedule;

        _regs.Control.Written += OnControlWritten;
        _regs.Buffer.Source = () => State.Received;
        _regs.Buffer.Written += _ => OnBufferWritten();
        _regs.Buffer.ReadByCpu += () =>
        {
            _regs.HasData.Set(false);
            ClearBusFlags();
        };
        _regs.SawStop.Register.ReadByCpu += () => _checks.CheckStatusRead(State.StoppedUnheard);
    }

    private Timer8 Timer => _timers[_regs.Clock == SerialClock.Timer0By8 ? 0 : 1];

    private bool HasClock =>
        Scheduler.Clock.IsRunning && (_regs.Clock == SerialClock.Pin ? _clockIn.Pin.MayChange : Timer.IsActive);

    private bool IsBusy => _regs.IsSending.IsSet || _regs.IsReceiving.IsSet || State.ReceivePulse != Ticks.Never;

    private bool MayReceive => IsBusy || _clockIn.IsListening || (_dataIn.IsListening && _dataIn.Pin.MayChange);

    /// <summary>The number of the baud timer's next underflow at which a bit can begin.</summary>
    private long NextBitBoundary => ((Timer.Count / _regs.UnderflowsPerBit) + 1) * _regs.UnderflowsPerBit;

    public override void Start() => DriveOutputs();

    private void OnControlWritten(RegisterWrite write)
    {
        _checks.CheckControl(write, IsBusy || State.Phase != SendPhase.Idle);
        if (!_regs.Transmits.IsSet && _regs.IsSending.IsSet)
        {
            _regs.IsSending.Set(false);
            State.Phase = SendPhase.Idle;
            State.SendPulse = Ticks.Never;
            State.Data = true;
            State.Clock = true;
        }

        if (!_regs.Receives.IsSet)
            AbandonReception();
        if (_regs.Mode == SerialMode.Uart && State.Phase == SendPhase.Idle)
        {
            State.Data = true;
            State.Clock = true;
        }

        if (_regs.Mode == SerialMode.I2c && _regs.HoldsBus.ChangedIn(write))
            StartOrStop();

        // Pulse numbers of one timer mean nothing to another.
        if (_regs.ClockField.ChangedIn(write))
        {
            AbandonReception();
            var needsTimer = State.Phase != SendPhase.Idle && _regs.Clock != SerialClock.Pin;
            State.SendPulse = needsTimer ? NextBitBoundary : Ticks.Never;
        }

        _dataIn.Listen(_regs.Receives.IsSet && _regs.Mode == SerialMode.Uart);
        _clockIn.Listen(_regs.Clock == SerialClock.Pin && (_regs.Transmits.IsSet || _regs.Receives.IsSet));
        DriveOutputs();
        Schedule();
    }

    /// <summary>Setting I2CS makes an I2C start at once. Clearing it begins a stop at the next bit.</summary>
    private void StartOrStop()
    {
        _checks.CheckI2cPins();
        if (!_regs.HoldsBus.IsSet)
        {
            State.Phase = SendPhase.StopClock;
            State.SendPulse = NextBitBoundary;
            _regs.IsSending.Set(false);
            return;
        }

        State.Phase = SendPhase.Idle;
        State.SendPulse = Ticks.Never;
        State.Data = false;
        State.AwaitsAddress = true;
        State.StoppedUnheard = false;
        _regs.IsSending.Set(false);
        _regs.SawStart.Set(true);
    }

    private void OnBufferWritten()
    {
        ClearBusFlags();
        var timer = _regs.Clock == SerialClock.Pin ? null : Timer;
        if (!_checks.AdmitCharacter(timer, Scheduler.Clock, State.AwaitsAddress))
            return;

        State.Outgoing = _regs.Encode(_regs.Buffer.Value);
        State.BitsToSend = _regs.CharacterBits;
        if (_regs.Mode == SerialMode.Uart)
        {
            // Ones above the character serve as stop bits, and the shift puts the start bit, a 0, before it.
            var stopBits = -1 << State.BitsToSend;
            State.Outgoing = (stopBits | State.Outgoing) << 1;
            State.BitsToSend += 1 + _regs.StopBits;
        }

        _regs.IsSending.Set(true);
        State.Phase = SendPhase.NextBit;
        State.AwaitsAddress = false;
        State.SendPulse = _regs.Clock == SerialClock.Pin ? Ticks.Never : NextBitBoundary;
        Schedule();
    }

    private void ClearBusFlags()
    {
        _regs.SawStart.Set(false);
        _regs.SawStop.Set(false);
        State.StoppedUnheard = false;
    }

    private void Schedule()
    {
        _sendAlarm.SetAtCycle(CycleOf(State.SendPulse));
        _receiveAlarm.SetAtCycle(CycleOf(State.ReceivePulse));
    }

    private long CycleOf(long pulse) => pulse == Ticks.Never ? Ticks.Never : Timer.CycleOf(pulse);

    private void ContinueSending()
    {
        var mode = _regs.Mode;

        // Most phases last half a bit.
        var wait = _regs.UnderflowsPerBit / 2;
        switch (State.Phase)
        {
            case SendPhase.NextBit when State.BitsToSend <= 0:
                if (mode == SerialMode.I2c)
                    SetLines(clock: false, data: false);
                if (mode == SerialMode.I2c && _regs.IsReceiving.IsSet)
                    FinishReception(hasStopBit: true);
                FinishSending();
                break;
            case SendPhase.NextBit when mode == SerialMode.Uart:
                SetLines(clock: true, ShiftOut());
                wait = _regs.UnderflowsPerBit;
                break;
            case SendPhase.NextBit:
                State.Phase = SendPhase.ClockRise;
                SetLines(clock: false, ShiftOut());
                break;
            case SendPhase.ClockRise:
                SetLines(clock: true, State.Data);
                OnClockRise();
                break;
            case SendPhase.StopClock:
                State.Phase = SendPhase.StopData;
                wait = _regs.UnderflowsPerBit;
                SetLines(clock: true, State.Data);
                break;
            case SendPhase.StopData:
                State.Phase = SendPhase.Idle;
                State.StoppedUnheard = !_regs.Receives.IsSet;
                SetLines(clock: true, data: true);
                _regs.SawStop.Set(_regs.Receives.IsSet);
                break;
        }

        State.SendPulse = State.Phase == SendPhase.Idle ? Ticks.Never : Timer.Count + wait;
        Schedule();
    }

    private bool ShiftOut()
    {
        var bit = (State.Outgoing & 1) != 0;
        State.Outgoing >>= 1;
        State.BitsToSend--;
        return bit;
    }

    private void FinishSending()
    {
        State.Phase = SendPhase.Idle;
        _regs.IsSending.Set(false);
        _sent.Request();
    }

    private void OnClockPinChanged(PinLevel before)
    {
        if (!_clockIn.IsEdgeFrom(before) || !Scheduler.Clock.IsRunning)
            return;
        if (_clockIn.IsHigh)
        {
            _checks.CheckOutsideClock(Scheduler.Now - State.LastRiseTick);
            State.LastRiseTick = Scheduler.Now;
            OnClockRise();
        }
        else if (State.Phase == SendPhase.NextBit)
        {
            State.Phase = SendPhase.ClockRise;
            SetLines(clock: true, ShiftOut());
        }
    }

    /// <summary>
    /// Receives a bit. A clocked character ends here, at its last rise. An I2C byte ends only when the clock has fallen
    /// again.
    /// </summary>
    private void OnClockRise()
    {
        var isI2c = _regs.Mode == SerialMode.I2c;
        if (_regs.Receives.IsSet)
        {
            if (!_regs.IsReceiving.IsSet)
                BeginReception(bitsTaken: 0);

            // I2C has one data line, which is the output pin.
            var input = isI2c ? _dataOut : _dataIn;
            TakeBit(input.IsHigh);
            if (!isI2c && State.BitsTaken >= _regs.CharacterBits)
                FinishReception(hasStopBit: true);
        }

        if (State.Phase != SendPhase.ClockRise)
            return;
        State.Phase = SendPhase.NextBit;
        if (!isI2c && State.BitsToSend <= 0)
            FinishSending();
    }

    /// <summary>An idle UART takes a fall of its input as the beginning of a start bit.</summary>
    private void OnDataChanged()
    {
        if (_dataIn.Level != PinLevel.Low || State.ReceivePulse != Ticks.Never || !Scheduler.Clock.IsRunning)
            return;
        _checks.CheckRate(Timer, Scheduler.Clock);
        State.BitsTaken = SeekingStart;
        State.ReceivePulse = Timer.Count + 1;
        Schedule();
    }

    private void SampleUart()
    {
        var isHigh = _dataIn.IsHigh;
        var isStartBit = State.BitsTaken is SeekingStart or CheckingStart;
        if (isStartBit && isHigh)
            AbandonReception();
        else if (State.BitsTaken == SeekingStart)
            BeginReception(CheckingStart);
        else if (State.BitsTaken == CheckingStart)
            State.BitsTaken = 0;
        else if (State.BitsTaken < _regs.CharacterBits)
            TakeBit(isHigh);
        else
            FinishReception(hasStopBit: isHigh);

        if (_regs.IsReceiving.IsSet)
        {
            // Waiting half a bit once puts all further samples in the middle of their bits.
            var wait = State.BitsTaken == CheckingStart ? _regs.UnderflowsPerBit / 2 : _regs.UnderflowsPerBit;
            State.ReceivePulse = Timer.Count + wait;
        }

        Schedule();
    }

    private void BeginReception(int bitsTaken)
    {
        State.Incoming = 0;
        State.BitsTaken = bitsTaken;
        _regs.IsReceiving.Set(true);
    }

    private void TakeBit(bool bit)
    {
        if (bit)
            State.Incoming |= 1 << State.BitsTaken;
        State.BitsTaken++;
    }

    private void AbandonReception()
    {
        State.ReceivePulse = Ticks.Never;
        _regs.IsReceiving.Set(false);
    }

    private void FinishReception(bool hasStopBit)
    {
        var (data, hasWrongParity) = _regs.Decode(State.Incoming);
        State.Received = data;
        _regs.Overrun.Set(_regs.HasData.IsSet);
        _regs.ParityError.Set(hasWrongParity);
        _regs.FramingError.Set(!hasStopBit);
        _regs.HasData.Set(true);
        AbandonReception();
        _received.Request();
    }

    private void SetLines(bool clock, bool data)
    {
        State.Clock = clock;
        State.Data = data;
        DriveOutputs();
    }

    /// <summary>
    /// The clock goes first, so that data which changes with its fall is not taken for an I2C start or stop.
    /// </summary>
    private void DriveOutputs()
    {
        var data = Signal.Steady(State.Data && !_regs.Breaks.IsSet);
        _ports.SetOutput(_pins.Clock, Signal.Steady(State.Clock));
        _ports.SetOutput(_pins.Out, data);
        _ports.SetOutput(_pins.BothWays, _regs.Transmits.IsSet ? data : default);
    }
}
