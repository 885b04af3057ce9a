using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>
/// The I2C bus controller (manual chapter 13), as master and as slave. Most of that chapter is lost, so the state
/// machine is a reconstruction. <see cref="I2cPhase"/> lists its states.
/// <para>
/// Each write to I2CDTRM is a command: a START with an address, one more byte, or a STOP. After each byte the
/// controller requests its interrupt, and holds SCL low until the next command.
/// </para>
/// <para>
/// Three things move it on. <see cref="TakeCommand"/> begins a command once the phase allows it. <see cref="EndPhase"/>
/// drives a line when half a clock period has passed. <see cref="Monitor"/> reacts to what then happens on the bus,
/// whoever caused it. A master thus follows the real lines and not its own outputs, which is how clock stretching and
/// arbitration work.
/// </para>
/// </summary>
internal sealed class I2cController : Peripheral<I2cState>
{
    private const int GeneralCall = 0;

    private readonly I2cRegisters _regs;
    private readonly I2cChecks _checks;

    private readonly InterruptLine _line;
    private readonly I2cPins _pins;
    private readonly Alarm _phaseEnd;
    private readonly Alarm _dataChange;

    public I2cController(ChipServices chip, InterruptController interrupts, PortMultiplexer ports)
        : base(chip, savedAs: "I2cController")
    {
        _regs = new I2cRegisters(Registers);
        _line = interrupts["I2C"];
        _checks = new I2cChecks(Log, Scheduler, _regs, ports);
        _pins = new I2cPins(ports, Monitor);
        _dataChange = CreateAlarm("dataChange", ChangeData);
        _phaseEnd = CreateAlarm("phaseEnd", EndPhase);
        _line.IsSourceActive = () => IsClocked && (_phaseEnd.IsSet || _pins.SclMayChange);
        ports.RoutingChanged += Monitor;

        _regs.Command.Written += _ => OnCommandWritten();
        _regs.Status.ReadByCpu += () =>
        {
            if (_regs.IsAddressed.IsBeingRead)
                _regs.IsAddressed.Set(false);
        };
        _regs.SdaLevel.Register.Source = () => _regs.BusStatus(_pins.IsSdaHigh, _pins.IsSclHigh);
        _regs.Runs.Register.Written += _ =>
        {
            if (!_regs.Runs.IsSet)
                Abort();
        };
        _regs.Off.Register.Written += _ => OnPowerGateWritten();
    }

    private bool IsClocked => !_regs.Off.IsSet && _regs.Runs.IsSet && Scheduler.Clock.IsRunning;

    private bool IsMaster => State.Phase is >= I2cPhase.Starting and <= I2cPhase.StopHigh;

    private bool IsSending => _regs.Role is I2cRole.MasterTransmitter or I2cRole.SlaveTransmitter;

    private int HalfPeriod => _regs.Rate.Value + I2cAssumptions.Timing.Value.HalfPeriodOffset;

    private static int DataHold => I2cAssumptions.Timing.Value.DataHold;

    private int CyclesSinceStop =>
        (int)Math.Min(int.MaxValue, (Scheduler.Now - State.LastStopTick) / Scheduler.Clock.TicksPerCycle);

    /// <summary>The bit of the outgoing byte that is due on the bus. The highest goes first.</summary>
    private bool OutgoingBit => ((State.Outgoing << State.Lines.Bit) & 0x80) != 0;

    private bool IsAcknowledgeBit => State.Lines.Bit == I2cLines.AcknowledgeBit;

    /// <summary>What the controller puts on SDA in the present bit. True releases the line.</summary>
    private bool DataLevel =>
        State.Phase switch
        {
            I2cPhase.StopLow => false,
            I2cPhase.SlaveAddress when IsAcknowledgeBit && State.IsAddressed => _regs.Refuses.IsSet,
            I2cPhase.Low or I2cPhase.SlaveByte or I2cPhase.SlaveResuming => DataLevelInByte,
            _ => true,
        };

    /// <summary>The sender drives the eight data bits, and the receiver drives the acknowledge.</summary>
    private bool DataLevelInByte => IsAcknowledgeBit ? IsSending || State.Refuses : !IsSending || OutgoingBit;

    public override void Start()
    {
        State.Clock = GatedClock.StartingAt(Scheduler.Cycle, !_regs.Off.IsSet);
        _pins.Listen();
    }

    private void OnPowerGateWritten()
    {
        State.Clock.Set(!_regs.Off.IsSet, Scheduler.Cycle);
        _phaseEnd.SetAtCycle(State.Clock.CycleOf(State.PhaseEnd));
        _dataChange.SetAtCycle(State.Clock.CycleOf(State.DataChange));
        TakeCommand();
    }

    /// <summary>A phase without a length in cycles is ended by the bus or by a command.</summary>
    private void Enter(I2cPhase phase, int? cycles = null)
    {
        State.Phase = phase;
        State.PhaseEnd = cycles is { } length ? State.Clock.At(Scheduler.Cycle) + length : Ticks.Never;
        _phaseEnd.SetAtCycle(State.Clock.CycleOf(State.PhaseEnd));
    }

    private void ChangeDataAfterHold()
    {
        State.DataChange = State.Clock.At(Scheduler.Cycle) + DataHold;
        _dataChange.SetAtCycle(State.Clock.CycleOf(State.DataChange));
    }

    private void ChangeData()
    {
        State.DataChange = Ticks.Never;
        _dataChange.Cancel();
        _pins.SetSda(DataLevel);
    }

    private void ReleaseBus(I2cPhase phase)
    {
        Enter(phase);
        _regs.Role = I2cRole.SlaveReceiver;
        _pins.SetScl(true);
        ChangeData();
    }

    private void Abort()
    {
        State.HasCommand = false;
        State.IsAddressed = false;
        State.LostInThisByte = false;
        ReleaseBus(I2cPhase.Idle);
        _regs.Status.Reset();
    }

    private void OnCommandWritten()
    {
        _checks.CheckCommand(State.Phase, HalfPeriod, acknowledged: !State.Lines.LastBit);
        if (_regs.AsksForStart)
            _regs.LostArbitration.Set(false);
        State.HasCommand = _regs.Runs.IsSet;
        TakeCommand();
    }

    private void TakeCommand()
    {
        if (!State.HasCommand || !IsClocked)
            return;
        switch (State.Phase)
        {
            case I2cPhase.Waiting:
                LatchCommand();
                Enter(FirstPhaseOfCommand(), HalfPeriod);
                ChangeDataAfterHold();
                break;
            case I2cPhase.SlaveWaiting:
                LatchCommand();
                Enter(I2cPhase.SlaveResuming, DataHold);

                // A master that did not acknowledge wants no more bytes, so SDA stays released.
                if (IsSending && State.Lines.LastBit)
                    State.Outgoing = byte.MaxValue;
                ChangeData();
                break;
            case I2cPhase.Idle or I2cPhase.Ignoring or I2cPhase.SlaveAddress when !_regs.AsksForStart:
                State.HasCommand = false;
                break;
            case I2cPhase.Idle:
                // Both lines must have been high for half a period.
                if (State.Lines.IsSclLow || State.Lines.IsSdaLow)
                    Enter(I2cPhase.Idle);
                else if (State.PhaseEnd == Ticks.Never)
                    Enter(I2cPhase.Idle, Math.Max(1, HalfPeriod - CyclesSinceStop));
                break;
        }
    }

    private I2cPhase FirstPhaseOfCommand()
    {
        if (_regs.AsksForStart)
            return I2cPhase.RestartLow;
        return _regs.AsksForStop ? I2cPhase.StopLow : I2cPhase.Low;
    }

    private void LatchCommand()
    {
        State.Outgoing = _regs.Outgoing.Value;
        State.Refuses = _regs.Refuses.IsSet;
        State.HasCommand = false;
    }

    private void EndPhase()
    {
        State.PhaseEnd = Ticks.Never;
        switch (State.Phase)
        {
            case I2cPhase.Idle when State.HasCommand:
                _checks.CheckBusFreeTime(Scheduler.Now - State.LastStopTick);
                LatchCommand();
                SendStart();
                break;
            case I2cPhase.RestartHigh:
                SendStart();
                break;
            case I2cPhase.Starting or I2cPhase.High:
                _pins.SetScl(false);
                break;
            case I2cPhase.Low:
                ReleaseClock(I2cPhase.Rising);
                break;
            case I2cPhase.RestartLow:
                ReleaseClock(I2cPhase.RestartRising);
                break;
            case I2cPhase.StopLow:
                ReleaseClock(I2cPhase.StopRising);
                break;
            case I2cPhase.StopHigh:
                _pins.SetSda(true);
                break;
            case I2cPhase.SlaveResuming:
                ReleaseClock(IsSending && State.Lines.LastBit ? I2cPhase.Ignoring : I2cPhase.SlaveByte);
                break;
        }
    }

    private void SendStart()
    {
        _regs.Role = I2cRole.MasterTransmitter;
        Enter(I2cPhase.Starting, HalfPeriod);
        _pins.SetSda(false);
    }

    private void ReleaseClock(I2cPhase phase)
    {
        Enter(phase);
        _pins.SetScl(true);
    }

    private void Monitor()
    {
        var seen = State.Lines.Observe(_pins.IsSclHigh, _pins.IsSdaHigh);
        if (!IsClocked)
            return;
        switch (seen)
        {
            case I2cEvent.Start:
                OnStart();
                break;
            case I2cEvent.Stop:
                OnStop();
                break;
            case I2cEvent.ClockRose:
                OnClockRose();
                break;
            case I2cEvent.ClockFell:
                OnClockFell();
                break;
            case I2cEvent.ByteEnded:
                OnByteEnded();
                break;
        }

        if (State.Phase == I2cPhase.Idle)
            TakeCommand();
    }

    private void OnStart()
    {
        _regs.IsBusFree.Set(false);
        _regs.SawStop.Set(false);
        State.IsFirstByte = true;
        State.IsAddressed = false;
        if (State.Phase == I2cPhase.Starting)
            return;

        // Another master that starts in the same cycle as we do has not won yet.
        var mayBeAboutToStart = State.Phase is I2cPhase.Idle or I2cPhase.RestartHigh;
        if (mayBeAboutToStart && _phaseEnd.DueTick == Scheduler.Now)
            return;
        if (IsMaster)
            LoseArbitration(I2cPhase.SlaveAddress);
        else
            ReleaseBus(I2cPhase.SlaveAddress);
    }

    private void OnStop()
    {
        var isUnexpected = (IsMaster && State.Phase != I2cPhase.StopHigh) || State.LostInThisByte;
        var endsReception = State.IsAddressed && _regs.Role == I2cRole.SlaveReceiver;
        if (isUnexpected)
            _regs.LostArbitration.Set(true);
        if (endsReception)
            _regs.SawStop.Set(true);
        _regs.IsBusFree.Set(true);
        State.IsAddressed = false;
        State.LostInThisByte = false;
        State.LastStopTick = Scheduler.Now;
        ReleaseBus(I2cPhase.Idle);
        if (isUnexpected || endsReception)
            _line.Request();
    }

    private void OnClockRose()
    {
        var lines = State.Lines;
        _regs.LastBit.Set(lines.LastBit);
        var isLastDataBit = lines.Bit == I2cLines.AcknowledgeBit - 1;
        if (isLastDataBit)
            _regs.Incoming.Set(lines.Shift);
        switch (State.Phase)
        {
            // We sent a 1 and read a 0, so another master is sending too.
            case I2cPhase.Rising when IsSending && !IsAcknowledgeBit && OutgoingBit && !lines.LastBit:
                LoseArbitration(State.IsFirstByte ? I2cPhase.SlaveAddress : I2cPhase.Ignoring);
                break;
            case I2cPhase.Rising:
                Enter(I2cPhase.High, HalfPeriod);
                break;
            case I2cPhase.RestartRising:
                Enter(I2cPhase.RestartHigh, HalfPeriod);
                break;
            case I2cPhase.StopRising:
                Enter(I2cPhase.StopHigh, HalfPeriod);
                break;
        }

        if (State.Phase != I2cPhase.SlaveAddress || !isLastDataBit)
            return;
        var address = lines.Shift >> 1;
        State.IsAddressed = address == _regs.OwnAddress.Value || lines.Shift == GeneralCall;
        if (State.IsAddressed)
            _regs.IsAddressed.Set(true);
    }

    private void LoseArbitration(I2cPhase phase)
    {
        _regs.LostArbitration.Set(true);
        State.LostInThisByte = true;
        ReleaseBus(phase);
    }

    private void OnClockFell()
    {
        if (State.Phase is I2cPhase.Starting or I2cPhase.High)
        {
            Enter(I2cPhase.Low, HalfPeriod);
            _pins.SetScl(false);
        }

        if (State.Phase is I2cPhase.Low or I2cPhase.SlaveAddress or I2cPhase.SlaveByte)
            ChangeDataAfterHold();
    }

    private void OnByteEnded()
    {
        var isRead = State.IsFirstByte && (State.Lines.Shift & 1) != 0;
        var isMaster = State.Phase == I2cPhase.High;
        var lost = State.LostInThisByte;
        var takesPart =
            isMaster
            || State.Phase == I2cPhase.SlaveByte
            || (State.Phase == I2cPhase.SlaveAddress && State.IsAddressed);
        State.IsFirstByte = false;
        State.LostInThisByte = false;
        if (takesPart)
        {
            if (isRead)
                _regs.Role = isMaster ? I2cRole.MasterReceiver : I2cRole.SlaveTransmitter;
            Enter(isMaster ? I2cPhase.Waiting : I2cPhase.SlaveWaiting);
            _pins.SetScl(false);
            ChangeDataAfterHold();
        }
        else if (State.Phase == I2cPhase.SlaveAddress)
        {
            Enter(I2cPhase.Ignoring);
        }

        if (takesPart || lost)
            _line.Request();
        if (takesPart)
            TakeCommand();
    }
}
