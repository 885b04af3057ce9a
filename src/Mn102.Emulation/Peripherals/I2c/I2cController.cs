using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.I2c;

internal enum I2cPhase
{
    [SavedAs("Idle")]
    Idle,

    /// <summary>As master. In the three "Rising" phases SCL is released, and a slave may still hold it.</summary>
    [SavedAs("Starting")]
    Starting,

    [SavedAs("Low")]
    Low,

    [SavedAs("Rising")]
    Rising,

    [SavedAs("High")]
    High,

    [SavedAs("Waiting")]
    Waiting,

    [SavedAs("RestartLow")]
    RestartLow,

    [SavedAs("RestartRising")]
    RestartRising,

    [SavedAs("RestartHigh")]
    RestartHigh,

    [SavedAs("StopLow")]
    StopLow,

    [SavedAs("StopRising")]
    StopRising,

    [SavedAs("StopHigh")]
    StopHigh,

    [SavedAs("SlaveAddress")]
    SlaveAddress,

    [SavedAs("SlaveWaiting")]
    SlaveWaiting,

    [SavedAs("SlaveResuming")]
    SlaveResuming,

    [SavedAs("SlaveByte")]
    SlaveByte,

    [SavedAs("Ignoring")]
    Ignoring,
}

/// <summary>Times are counts of <see cref="Clock"/>.</summary>
internal sealed class I2cState
{
    [SavedAs("Clock")]
    public GatedClock Clock;

    [SavedAs("Lines")]
    public I2cLines Lines;

    [SavedAs("Phase")]
    public I2cPhase Phase;

    [SavedAs("PhaseEnd")]
    public long PhaseEnd = Ticks.Never;

    [SavedAs("DataChange")]
    public long DataChange = Ticks.Never;

    /// <summary>The command in force: the byte to send, and whether to leave the ninth bit high.</summary>
    [SavedAs("Outgoing")]
    public int Outgoing;

    [SavedAs("Refuses")]
    public bool Refuses;

    [SavedAs("HasCommand")]
    public bool HasCommand;

    /// <summary>The byte on the bus is an address; it was ours; arbitration was lost during it.</summary>
    [SavedAs("IsFirstByte")]
    public bool IsFirstByte;

    [SavedAs("IsAddressed")]
    public bool IsAddressed;

    [SavedAs("LostInThisByte")]
    public bool LostInThisByte;

    [SavedAs("LastStopTick")]
    public long LastStopTick = -Ticks.PerSecond;
}

/// <summary>
/// The I2C bus controller (manual chapter 13), master and slave. Its state machine is a reconstruction.
/// </summary>
internal sealed class I2cController : Peripheral<I2cState>
{
    private const int GeneralCall = 0;

    private readonly I2cRegisters _regs;
    private readonly I2cChecks _checks;
    private readonly PortMultiplexer _ports;
    private readonly InterruptLine _line;
    private readonly PinInput[] _sda,
        _scl;
    private readonly Alarm _phaseEnd,
        _dataChange;

    public I2cController(ChipServices chip, InterruptController interrupts, PortMultiplexer ports)
        : base(chip, savedAs: "I2cController")
    {
        _regs = new I2cRegisters(Registers);
        _ports = ports;
        _line = interrupts["I2C"];
        _checks = new I2cChecks(Log, Scheduler, _regs, ports);
        _sda =
        [
            ports.ConnectInput(PinFunction.SDA0, _ => Monitor()),
            ports.ConnectInput(PinFunction.SDA1, _ => Monitor()),
        ];
        _scl =
        [
            ports.ConnectInput(PinFunction.SCL0, _ => Monitor()),
            ports.ConnectInput(PinFunction.SCL1, _ => Monitor()),
        ];
        _dataChange = CreateAlarm("dataChange", ChangeData);
        _phaseEnd = CreateAlarm("phaseEnd", EndPhase);
        _line.IsSourceActive = () =>
            IsClocked && (_phaseEnd.IsSet || Array.Exists(_scl, scl => scl.IsConnected && scl.Pin.MayChange));
        ports.RoutingChanged += Monitor;

        _regs.Command.Written += _ => OnCommandWritten();
        _regs.Status.ReadByCpu += () =>
        {
            if (_regs.IsAddressed.IsBeingRead)
                _regs.IsAddressed.Set(false);
        };
        _regs.SdaLevel.Register.Source = () =>
            _regs.SdaLevel.Bits.Set(_regs.SclLevel.Bits.Set(0, Level(_scl) ? 1 : 0), Level(_sda) ? 1 : 0);
        _regs.Runs.Register.Written += _ =>
        {
            if (!_regs.Runs.IsSet)
                Abort();
        };
        _regs.Off.Register.Written += _ =>
        {
            State.Clock.Set(!_regs.Off.IsSet, Scheduler.Cycle);
            _phaseEnd.SetAtCycle(State.Clock.CycleOf(State.PhaseEnd));
            _dataChange.SetAtCycle(State.Clock.CycleOf(State.DataChange));
            TakeCommand();
        };
    }

    private bool IsClocked => !_regs.Off.IsSet && _regs.Runs.IsSet && Scheduler.Clock.IsRunning;

    private bool IsMaster => State.Phase is >= I2cPhase.Starting and <= I2cPhase.StopHigh;

    private bool IsSending => _regs.Role is I2cRole.MasterTransmitter or I2cRole.SlaveTransmitter;

    private int HalfPeriod => _regs.Rate.Value + I2cAssumptions.Timing.Value.HalfPeriodOffset;

    private static int DataHold => I2cAssumptions.Timing.Value.DataHold;

    /// <summary>What we put on SDA in the present bit.</summary>
    private bool DataLevel =>
        (State.Phase, State.Lines.Bit) switch
        {
            (I2cPhase.StopLow, _) => false,
            (I2cPhase.SlaveAddress, var bit) => bit < I2cLines.AcknowledgeBit
                || !State.IsAddressed
                || _regs.Refuses.IsSet,
            (not (I2cPhase.Low or I2cPhase.SlaveByte or I2cPhase.SlaveResuming), _) => true,
            (_, I2cLines.AcknowledgeBit) => IsSending || State.Refuses,
            (_, var bit) => !IsSending || ((State.Outgoing << bit) & 0x80) != 0,
        };

    public override void Start()
    {
        State.Clock = GatedClock.StartingAt(Scheduler.Cycle, !_regs.Off.IsSet);
        foreach (var input in (PinInput[])[.. _sda, .. _scl])
            input.Listen(true);
    }

    /// <summary>
    /// The AND of the selected channels, straight from the pins: an input may not have been told of a change yet.
    /// </summary>
    private static bool Level(PinInput[] inputs)
    {
        foreach (var input in inputs)
        {
            if (input.IsConnected && input.Pin.Level != PinLevel.High)
                return false;
        }

        return true;
    }

    private void SetScl(bool level) => Drive(PinFunction.SCL0, PinFunction.SCL1, level);

    private void SetSda(bool level) => Drive(PinFunction.SDA0, PinFunction.SDA1, level);

    private void Drive(PinFunction channel0, PinFunction channel1, bool level)
    {
        _ports.SetOutput(channel0, Signal.Steady(level));
        _ports.SetOutput(channel1, Signal.Steady(level));
    }

    private void Enter(I2cPhase phase, int? cycles = null)
    {
        State.Phase = phase;
        State.PhaseEnd = State.Clock.At(Scheduler.Cycle) + cycles ?? Ticks.Never;
        _phaseEnd.SetAtCycle(State.Clock.CycleOf(State.PhaseEnd));
    }

    private void ChangeDataSoon() =>
        _dataChange.SetAtCycle(State.Clock.CycleOf(State.DataChange = State.Clock.At(Scheduler.Cycle) + DataHold));

    private void ChangeData()
    {
        State.DataChange = Ticks.Never;
        _dataChange.Cancel();
        SetSda(DataLevel);
    }

    private void Release(I2cPhase phase)
    {
        Enter(phase);
        _regs.Role = I2cRole.SlaveReceiver;
        SetScl(true);
        ChangeData();
    }

    private void Abort()
    {
        State.HasCommand = false;
        State.IsAddressed = false;
        State.LostInThisByte = false;
        Release(I2cPhase.Idle);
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
                Latch();
                Enter(
                    _regs.AsksForStart ? I2cPhase.RestartLow
                        : _regs.AsksForStop ? I2cPhase.StopLow
                        : I2cPhase.Low,
                    HalfPeriod
                );
                ChangeDataSoon();
                break;
            case I2cPhase.SlaveWaiting:
                Latch();
                Enter(I2cPhase.SlaveResuming, DataHold);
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

    private int CyclesSinceStop =>
        (int)Math.Min(int.MaxValue, (Scheduler.Now - State.LastStopTick) / Scheduler.Clock.TicksPerCycle);

    private void Latch()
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
                Latch();
                SendStart();
                break;
            case I2cPhase.RestartHigh:
                SendStart();
                break;
            case I2cPhase.Starting or I2cPhase.High:
                SetScl(false);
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
                SetSda(true);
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
        SetSda(false);
    }

    private void ReleaseClock(I2cPhase phase)
    {
        Enter(phase);
        SetScl(true);
    }

    private void Monitor()
    {
        var seen = State.Lines.Observe(Level(_scl), Level(_sda));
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
        if (State.Phase is I2cPhase.Idle or I2cPhase.RestartHigh && _phaseEnd.DueTick == Scheduler.Now)
            return;
        if (IsMaster)
            Lose(I2cPhase.SlaveAddress);
        else
            Release(I2cPhase.SlaveAddress);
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
        (State.IsAddressed, State.LostInThisByte, State.LastStopTick) = (false, false, Scheduler.Now);
        Release(I2cPhase.Idle);
        if (isUnexpected || endsReception)
            _line.Request();
    }

    private void OnClockRose()
    {
        var lines = State.Lines;
        _regs.LastBit.Set(lines.LastBit);
        if (lines.Bit == I2cLines.AcknowledgeBit - 1)
            _regs.Incoming.Set(lines.Shift);
        switch (State.Phase)
        {
            case I2cPhase.Rising
                when IsSending
                    && lines.Bit < I2cLines.AcknowledgeBit
                    && ((State.Outgoing << lines.Bit) & 0x80) != 0
                    && !lines.LastBit:
                Lose(State.IsFirstByte ? I2cPhase.SlaveAddress : I2cPhase.Ignoring);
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

        if (State.Phase != I2cPhase.SlaveAddress || lines.Bit != I2cLines.AcknowledgeBit - 1)
            return;
        State.IsAddressed = lines.Shift >> 1 == _regs.OwnAddress.Value || lines.Shift == GeneralCall;
        if (State.IsAddressed)
            _regs.IsAddressed.Set(true);
    }

    private void Lose(I2cPhase phase)
    {
        _regs.LostArbitration.Set(true);
        State.LostInThisByte = true;
        Release(phase);
    }

    private void OnClockFell()
    {
        if (State.Phase is I2cPhase.Starting or I2cPhase.High)
        {
            Enter(I2cPhase.Low, HalfPeriod);
            SetScl(false);
        }

        if (State.Phase is I2cPhase.Low or I2cPhase.SlaveAddress or I2cPhase.SlaveByte)
            ChangeDataSoon();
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
            SetScl(false);
            ChangeDataSoon();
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
