using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

internal sealed class OsdState
{
    /// <summary>The last two whole fields, older first.</summary>
    public readonly List<FieldRecord> Finished = [];

    /// <summary>Null until the first VSYNC.</summary>
    public FieldRecord? Current;

    /// <summary>Null when a register has changed since they were decoded.</summary>
    public OsdSettings? Settings;

    /// <summary>OSD1.OSD as it was at the last VSYNC.</summary>
    public bool IsDisplayOn;

    /// <summary>The scan line within the field.</summary>
    public int Line;
    public int BlinkCount;

    public long HsyncCycle;
    public long? HsyncStart, HsyncEnd;
    public long SyncWidth, LineLength;
}

/// <summary>The on-screen display (manual chapter 7). It makes no sync of its own, but follows the beam through HSYNC and VSYNC.</summary>
internal sealed class OnScreenDisplay : Peripheral<OsdState>
{
    private const int LastLine = 0x3FF;
    private const int BlinkPeriod = 128, BlinkShown = 96;

    /// <summary>Longer than a field of any TV standard.</summary>
    private const long VsyncPatience = 21 * Ticks.PerMillisecond;

    private readonly Memory _memory;
    private readonly PortMultiplexer _ports;
    private readonly OsdRegisters _settings;
    private readonly TextCodes _codes;
    private readonly RowDma _dma;
    private readonly FieldDetector _fields;
    private readonly OsdChecks _checks;
    private readonly PinInput _hsync, _vsync;
    private readonly Alarm _vsyncOverdue;
    private readonly Field _powered, _displayRequested, _hsyncActiveHigh, _vsyncActiveHigh, _ysActiveLow;

    public OnScreenDisplay(ChipServices chip, Memory memory, PortMultiplexer ports, InterruptController interrupts, CpuStall stall)
        : base(chip)
    {
        (_memory, _ports) = (memory, ports);
        _settings = new OsdRegisters(Registers, ports, Log);
        _codes = new TextCodes(Registers.Map);
        _dma = new RowDma(chip, memory, _codes, interrupts, stall);
        _fields = new FieldDetector(Registers.Claim("EVOD"));
        _checks = new OsdChecks(chip, ports, _settings, _codes);
        _hsync = ports.ConnectInput(PinFunction.HSYNC, OnHsyncChanged);
        _vsync = ports.ConnectInput(PinFunction.VSYNC, OnVsyncChanged);
        _vsyncOverdue = CreateAlarm(_checks.ExplainMissingVsync);

        var osd1 = Registers.Claim("OSD1");
        (_displayRequested, _hsyncActiveHigh, _vsyncActiveHigh, _ysActiveLow) = (osd1["OSD"], osd1["HPOL"], osd1["VPOL"], osd1["YSPOL"]);
        _powered = Registers.Claim("PCNT0")["OSDPOFF"]; // 1 is on, despite the name
        WireRegisters(osd1);
        interrupts["OSDC"].IsSourceActive = interrupts["OSDG"].IsSourceActive =
            () => _hsync.IsListening && _vsync.IsConnected && _vsync.Pin.MayChange && (State.IsDisplayOn || _displayRequested.IsSet);
        Scheduler.ClockChanged += FollowPower;
        ports.RoutingChanged += () => State.Settings = null;
    }

    public OsdFrame Frame => new([.. State.Finished], _settings.ReadOutputStage(), _codes, _memory);

    private OsdSettings Settings => State.Settings ??= _settings.Read();

    public override void Clear()
    {
        base.Clear();
        _dma.Clear();
    }

    public override void Start() => FollowPower();

    private void WireRegisters(Register osd1)
    {
        var accessible = Registers.Claim("PCNT2")["OSDREGE"];
        var gate = new RegisterGate(
            () => _powered.IsSet && accessible.IsSet, $"set {_powered} and {accessible} first", OsdAssumptions.Gate);
        foreach (var register in Registers.ClaimBlock(osd1.Definition.Block))
        {
            register.Gate = gate;
            register.ByteWriteWarning = WarningKind.OsdByteWrite;
            register.Written += _ => State.Settings = null;
        }

        var line = Registers.Claim("HCOUNT")["HCOUNT"];
        line.Register.Source = () => line.Bits.Set(0, State.Line);
        osd1.Written += OnControlWritten;
        _powered.Register.Written += OnPowerWritten;
    }

    private void OnControlWritten(RegisterWrite write)
    {
        // Single dots reach the screen as video, not as pin edges; the pin itself shows its level between them.
        _ports.SetOutput(PinFunction.YS, Signal.Steady(_ysActiveLow.IsSet));
        if (_displayRequested.ChangedIn(write))
            _vsyncOverdue.SetAtTick(_displayRequested.IsSet ? Scheduler.Now + VsyncPatience : Ticks.Never);
    }

    private void OnPowerWritten(RegisterWrite write)
    {
        if (_powered.WasSetBefore(write) && !_powered.IsSet && (State.IsDisplayOn || _displayRequested.IsSet))
        {
            Log.Warn(WarningKind.OsdPowerDown,
                $"{_powered} is cleared while the display runs, which may hang a real chip; "
                + $"clear {_displayRequested} and wait for a VSYNC first");
        }

        FollowPower();
    }

    private void FollowPower()
    {
        var isRunning = _powered.IsSet && Scheduler.Clock.IsRunning;
        if (!isRunning && _hsync.IsListening)
        {
            _vsyncOverdue.Cancel();
            _dma.Clear();
            LosePicture();
            State.HsyncStart = State.HsyncEnd = null;
        }

        _hsync.Listen(isRunning);
        _vsync.Listen(isRunning);
    }

    private void LosePicture()
    {
        State.Finished.Clear();
        State.Current = null;
    }

    private void OnVsyncChanged(PinLevel before)
    {
        if (_vsync.IsHigh == (before == PinLevel.High) || _vsync.IsHigh != _vsyncActiveHigh.IsSet) return;

        if (State.Current is { } ended)
        {
            (ended.Lines, ended.LineLength) = (State.Line, State.LineLength);
            if (State.Finished.Count == 2) State.Finished.RemoveAt(0);
            State.Finished.Add(ended);
        }

        _vsyncOverdue.Cancel();
        _fields.OnVsync(Scheduler.Cycle - State.HsyncCycle);
        if (State.IsDisplayOn) _checks.CheckField(State.SyncWidth, State.LineLength);
        if (_dma.WaitingText is { } missed) _checks.CheckMissedRow(missed, Settings, State.Line);
        State.Line = 0;
        State.BlinkCount = (State.BlinkCount + 1) % BlinkPeriod;
        State.IsDisplayOn = _displayRequested.IsSet;
        State.Current = new FieldRecord
        {
            IsUpper = _fields.IsUpperField,
            IsStartField = _fields.IsStartField,
            IsBlinkDark = State.BlinkCount >= BlinkShown,
        };
        _dma.BeginField(State.IsDisplayOn);
    }

    private void OnHsyncChanged(PinLevel before)
    {
        if (_hsync.IsHigh == (before == PinLevel.High)) return;
        if (_hsync.IsHigh == _hsyncActiveHigh.IsSet) BeginHsync();
        else EndHsync();
    }

    private void BeginHsync()
    {
        State.LineLength = Scheduler.Now - State.HsyncEnd ?? 0;
        (State.HsyncStart, State.HsyncCycle) = (Scheduler.Now, Scheduler.Cycle);
        if (State.Line == LastLine)
        {
            // VSYNC has stopped, and with it the picture.
            LosePicture();
            return;
        }

        State.Line++;
        if (State.Current is not { } field || _dma.BeginLine(State.Line) is not { } row) return;
        field.TextRows.Add(row);
        _checks.CheckTextRow(row, Settings, State.LineLength);
    }

    /// <summary>The dots of a line start here, with the registers as they are now.</summary>
    private void EndHsync()
    {
        State.SyncWidth = Scheduler.Now - State.HsyncStart ?? 0;
        State.HsyncEnd = Scheduler.Now;
        if (!State.IsDisplayOn || State.Line == 0 || State.Current is not { Settings: var changes }) return;

        if (changes.Count == 0 || changes[^1].Settings != Settings) changes.Add((State.Line, Settings));
    }
}
