using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Serial;

internal enum SendPhase
{
    [SavedAs("Idle")]
    Idle,

    [SavedAs("NextBit")]
    NextBit,

    [SavedAs("ClockRise")]
    ClockRise,

    [SavedAs("StopClock")]
    StopClock,

    [SavedAs("StopData")]
    StopData,
}

internal sealed class SerialState
{
    /// <summary>The bits still to go out, the next in bit 0, and how many they are.</summary>
    [SavedAs("Outgoing")]
    public int Outgoing;

    [SavedAs("BitsToSend")]
    public int BitsToSend;

    [SavedAs("Step")]
    public SendPhase Step;

    /// <summary>
    /// The bits taken so far, the first in bit 0. A UART counts -2 and -1 for its two looks at the start bit.
    /// </summary>
    [SavedAs("Incoming")]
    public int Incoming;

    [SavedAs("BitsTaken")]
    public int BitsTaken;

    [SavedAs("Received")]
    public int Received;

    /// <summary>The baud timer's underflows at which transmitter and UART receiver next act.</summary>
    [SavedAs("SendPulse")]
    public long SendPulse = Ticks.Never;

    [SavedAs("ReceivePulse")]
    public long ReceivePulse = Ticks.Never;

    [SavedAs("Data")]
    public bool Data = true;

    [SavedAs("Clock")]
    public bool Clock = true;

    /// <summary>For warnings.</summary>
    [SavedAs("AwaitsAddress")]
    public bool AwaitsAddress;

    [SavedAs("StoppedUnheard")]
    public bool StoppedUnheard;

    [SavedAs("LastRiseTick")]
    public long LastRiseTick = -Ticks.PerSecond;
}

/// <summary>A serial interface, bit by bit: UART, clocked, or a simple I2C master (manual chapter 5).</summary>
internal sealed class SerialInterface : Peripheral<SerialState>
{
    private const int SeekingStart = -2,
        CheckingStart = -1;

    private readonly SerialRegisters _regs;
    private readonly SerialChecks _checks;
    private readonly PortMultiplexer _ports;
    private readonly Timer8[] _timers;
    private readonly SerialPins _pins;
    private readonly PinInput _dataIn,
        _dataOut,
        _clockIn;
    private readonly InterruptLine _sent,
        _received;
    private readonly Alarm _sendAlarm,
        _receiveAlarm;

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
        _received.IsSourceActive = () =>
            _regs.Receives.IsSet
            && HasClock
            && (IsBusy || _clockIn.IsListening || (_dataIn.IsListening && _dataIn.Pin.MayChange));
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

    private long NextBitBoundary => ((Timer.Count / _regs.UnderflowsPerBit) + 1) * _regs.UnderflowsPerBit;

    public override void Start() => DriveOutputs();

    private void OnControlWritten(RegisterWrite write)
    {
        _checks.CheckControl(write, IsBusy || State.Step != SendPhase.Idle);
        if (!_regs.Transmits.IsSet && _regs.IsSending.IsSet)
        {
            _regs.IsSending.Set(false);
            State.Step = SendPhase.Idle;
            State.SendPulse = Ticks.Never;
            State.Data = true;
            State.Clock = true;
        }

        if (!_regs.Receives.IsSet)
            AbandonReception();
        if (_regs.Mode == SerialMode.Uart && State.Step == SendPhase.Idle)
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
            State.SendPulse =
                State.Step == SendPhase.Idle || _regs.Clock == SerialClock.Pin ? Ticks.Never : NextBitBoundary;
        }

        _dataIn.Listen(_regs.Receives.IsSet && _regs.Mode == SerialMode.Uart);
        _clockIn.Listen(_regs.Clock == SerialClock.Pin && (_regs.Transmits.IsSet || _regs.Receives.IsSet));
        DriveOutputs();
        Schedule();
    }

    private void StartOrStop()
    {
        _checks.CheckI2cPins();
        if (!_regs.HoldsBus.IsSet)
        {
            (State.Step, State.SendPulse) = (SendPhase.StopClock, NextBitBoundary);
            _regs.IsSending.Set(false);
            return;
        }

        State.Step = SendPhase.Idle;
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
        if (
            !_checks.AdmitCharacter(_regs.Clock == SerialClock.Pin ? null : Timer, Scheduler.Clock, State.AwaitsAddress)
        )
        {
            return;
        }

        State.Outgoing = _regs.Encode(_regs.Buffer.Value);
        State.BitsToSend = _regs.CharacterBits;
        if (_regs.Mode == SerialMode.Uart)
        {
            State.Outgoing = (State.Outgoing | (-1 << State.BitsToSend)) << 1;
            State.BitsToSend += 1 + _regs.StopBits;
        }

        _regs.IsSending.Set(true);
        State.Step = SendPhase.NextBit;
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
        _sendAlarm.SetAtCycle(State.SendPulse == Ticks.Never ? Ticks.Never : Timer.CycleOf(State.SendPulse));
        _receiveAlarm.SetAtCycle(State.ReceivePulse == Ticks.Never ? Ticks.Never : Timer.CycleOf(State.ReceivePulse));
    }

    private void ContinueSending()
    {
        var mode = _regs.Mode;
        var wait = _regs.UnderflowsPerBit / 2;
        switch (State.Step)
        {
            case SendPhase.NextBit when State.BitsToSend <= 0:
                if (mode == SerialMode.I2c)
                    Put(clock: false, data: false);
                if (mode == SerialMode.I2c && _regs.IsReceiving.IsSet)
                    FinishReception(hasStopBit: true);
                FinishSending();
                break;
            case SendPhase.NextBit when mode == SerialMode.Uart:
                Put(clock: true, NextBit());
                wait *= 2;
                break;
            case SendPhase.NextBit:
                State.Step = SendPhase.ClockRise;
                Put(clock: false, NextBit());
                break;
            case SendPhase.ClockRise:
                Put(clock: true, State.Data);
                OnClockRise();
                break;
            case SendPhase.StopClock:
                State.Step = SendPhase.StopData;
                wait = 2 * wait;
                Put(clock: true, State.Data);
                break;
            case SendPhase.StopData:
                State.Step = SendPhase.Idle;
                State.StoppedUnheard = !_regs.Receives.IsSet;
                Put(clock: true, data: true);
                _regs.SawStop.Set(_regs.Receives.IsSet);
                break;
        }

        State.SendPulse = State.Step == SendPhase.Idle ? Ticks.Never : Timer.Count + wait;
        Schedule();
    }

    private bool NextBit()
    {
        var bit = (State.Outgoing & 1) != 0;
        State.Outgoing = State.Outgoing >> 1;
        State.BitsToSend = State.BitsToSend - 1;
        return bit;
    }

    private void FinishSending()
    {
        State.Step = SendPhase.Idle;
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
        else if (State.Step == SendPhase.NextBit)
        {
            State.Step = SendPhase.ClockRise;
            Put(clock: true, NextBit());
        }
    }

    /// <summary>
    /// A clocked character ends here, at its last rise; an I2C byte only when the clock has fallen again.
    /// </summary>
    private void OnClockRise()
    {
        var isI2c = _regs.Mode == SerialMode.I2c;
        if (_regs.Receives.IsSet)
        {
            if (!_regs.IsReceiving.IsSet)
                BeginReception(bitsTaken: 0);
            Take((isI2c ? _dataOut : _dataIn).IsHigh);
            if (!isI2c && State.BitsTaken >= _regs.CharacterBits)
                FinishReception(hasStopBit: true);
        }

        if (State.Step != SendPhase.ClockRise)
            return;
        State.Step = SendPhase.NextBit;
        if (!isI2c && State.BitsToSend <= 0)
            FinishSending();
    }

    private void OnDataChanged()
    {
        if (_dataIn.Level != PinLevel.Low || State.ReceivePulse != Ticks.Never || !Scheduler.Clock.IsRunning)
            return;
        _checks.CheckRate(Timer, Scheduler.Clock);
        (State.BitsTaken, State.ReceivePulse) = (SeekingStart, Timer.Count + 1);
        Schedule();
    }

    private void SampleUart()
    {
        var isHigh = _dataIn.IsHigh;
        var wait = _regs.UnderflowsPerBit;
        if (State.BitsTaken < 0 && isHigh)
            AbandonReception();
        else if (State.BitsTaken == SeekingStart)
            BeginReception(CheckingStart);
        else if (State.BitsTaken == CheckingStart)
            State.BitsTaken = 0;
        else if (State.BitsTaken < _regs.CharacterBits)
            Take(isHigh);
        else
            FinishReception(hasStopBit: isHigh);

        if (_regs.IsReceiving.IsSet)
            State.ReceivePulse = Timer.Count + (State.BitsTaken == CheckingStart ? wait / 2 : wait);
        Schedule();
    }

    private void BeginReception(int bitsTaken)
    {
        State.Incoming = 0;
        State.BitsTaken = bitsTaken;
        _regs.IsReceiving.Set(true);
    }

    private void Take(bool bit) => State.Incoming |= (bit ? 1 : 0) << State.BitsTaken++;

    private void AbandonReception()
    {
        State.ReceivePulse = Ticks.Never;
        _regs.IsReceiving.Set(false);
    }

    private void FinishReception(bool hasStopBit)
    {
        (State.Received, var hasWrongParity) = _regs.Decode(State.Incoming);
        _regs.Overrun.Set(_regs.HasData.IsSet);
        _regs.ParityError.Set(hasWrongParity);
        _regs.FramingError.Set(!hasStopBit);
        _regs.HasData.Set(true);
        AbandonReception();
        _received.Request();
    }

    private void Put(bool clock, bool data)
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
