using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

internal sealed class OsdState
{
    /// <summary>The last two whole fields.</summary>
    [SavedAs("Earlier")]
    public FieldRecord? Earlier;

    [SavedAs("Latest")]
    public FieldRecord? Latest;

    /// <summary>Null until the first VSYNC.</summary>
    [SavedAs("Current")]
    public FieldRecord? Current;

    /// <summary>The registers, decoded. Null unless OSD1.OSD was set at the last VSYNC.</summary>
    [SavedAs("Settings")]
    public OsdSettings? Settings;

    [SavedAs("BlinkCount")]
    public int BlinkCount;
}

/// <summary>
/// The on-screen display (manual chapter 7). It makes no sync of its own, but follows the beam through HSYNC and VSYNC.
/// </summary>
internal sealed class OnScreenDisplay : Peripheral<OsdState>
{
    private const int BlinkPeriod = 128,
        BlinkShown = 96;

    /// <summary>Longer than a field of any TV standard.</summary>
    private const long VsyncPatience = 21 * Ticks.PerMillisecond;

    private readonly PortMultiplexer _ports;
    private readonly OsdRegisters _regs;
    private readonly TextCodes _text;
    private readonly TileCodes _tiles;
    private readonly Beam _beam;
    private readonly RowDma _dma;
    private readonly Shutters _shutters;
    private readonly FieldDetector _fields;
    private readonly OsdChecks _checks;
    private readonly RowChecks _rowChecks;
    private readonly LineComposer _composer;
    private readonly PinInput _vsync;
    private readonly Alarm _vsyncOverdue;
    private readonly Field _powered,
        _accessible,
        _displayRequested,
        _vsyncActiveHigh,
        _ysActiveLow;

    public OnScreenDisplay(
        ChipServices chip,
        Memory memory,
        PortMultiplexer ports,
        InterruptController interrupts,
        CpuStall stall
    )
        : base(chip, savedAs: "OnScreenDisplay")
    {
        _ports = ports;
        var (text, tiles) = (_text, _tiles) = (new TextCodes(Registers.Map), new TileCodes(Registers.Map));
        _beam = new Beam(chip, ports);
        _dma = new RowDma(chip, memory, text, _beam, interrupts, stall);
        _shutters = new Shutters(chip);
        _regs = new OsdRegisters(Registers, ports, _shutters, tiles);
        _fields = new FieldDetector(Registers.Claim("EVOD"));
        _checks = new OsdChecks(chip, ports, _regs);
        _rowChecks = new RowChecks(Log, text, tiles);
        _composer = new LineComposer(text, tiles, memory);
        _vsync = ports.ConnectInput(PinFunction.VSYNC, OnVsyncChanged);
        _vsyncOverdue = CreateAlarm("vsyncOverdue", _checks.ExplainMissingVsync);

        var osd1 = Registers.Claim("OSD1");
        _displayRequested = osd1["OSD"];
        _vsyncActiveHigh = osd1["VPOL"];
        _ysActiveLow = osd1["YSPOL"];
        _powered = Registers.Claim("PCNT0")["OSDPOFF"]; // 1 is on, despite the name
        _accessible = Registers.Claim("PCNT2")["OSDREGE"];
        WireRegisters(osd1);
        interrupts["OSDC"].IsSourceActive = interrupts["OSDG"].IsSourceActive = () =>
            _beam.IsRunning && _vsync.IsConnected && _vsync.Pin.MayChange && (IsDisplayOn || _displayRequested.IsSet);
        _dma.RowStarted += OnRowStarted;
        Scheduler.ClockChanged += FollowPower;
        ports.RoutingChanged += OnRoutingChanged;
    }

    /// <summary>While it has a listener: the ROM bytes of each glyph or tile in a row that begins.</summary>
    public event Action<AddressRange>? PatternShown;

    /// <summary>A whole field has been added to <see cref="Frame"/>.</summary>
    public event Action? FieldEnded;

    public OsdFrame Frame =>
        _beam.Position.HasLostVsync
            ? new OsdFrame(null, null, _regs.ReadOutputStage(), _composer)
            : new OsdFrame(State.Earlier, State.Latest, _regs.ReadOutputStage(), _composer);

    private bool IsDisplayOn => State.Settings is not null;

    private bool IsInVsync => _vsync.IsHigh == _vsyncActiveHigh.IsSet;

    /// <summary>For when a debugger has changed the ROM.</summary>
    public void ForgetPatterns() => _composer.Bitmaps.Clear();

    /// <summary>The registers as they are now, whether or not the display is on.</summary>
    public OsdSettings PeekSettings() => _regs.Read();

    public override void Clear()
    {
        base.Clear();
        _beam.Clear();
        _dma.Clear();
        _shutters.Clear();
    }

    public override void Start() => FollowPower();

    private void WireRegisters(Register osd1)
    {
        var gate = new RegisterGate(
            () => _powered.IsSet && _accessible.IsSet,
            $"set {_powered} and {_accessible} first",
            OsdAssumptions.Gate
        );
        foreach (var register in Registers.ClaimBlock(osd1.Definition.Block))
        {
            register.Gate = gate;
            register.ByteWriteWarning = OsdWarnings.ByteWrite;
            register.Written += _ => OnSettingsChanged();
        }

        foreach (var register in _shutters.AllRegisters)
            register.Written += _ => OnShutterWritten(register);
        var line = Registers.Claim("HCOUNT")["HCOUNT"];
        line.Register.Source = () => line.Bits.Set(0, Math.Min(_beam.Position.Line, BeamPosition.LastLine));
        line.Register.ReadByCpu += () => Log.RelyOn(OsdAssumptions.LineCounter);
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

    private void OnShutterWritten(Register register)
    {
        if (!IsDisplayOn || IsInVsync)
            return;
        Log.Warn(
            OsdWarnings.ShutterWrite,
            register.Name,
            $"{register} is written on scan line {_beam.Position.Line}, which makes the picture flicker; write it during VSYNC"
        );
    }

    private void OnPowerWritten(RegisterWrite write)
    {
        if (_powered.WasSetBefore(write) && !_powered.IsSet && (IsDisplayOn || _displayRequested.IsSet))
        {
            Log.Warn(
                OsdWarnings.PowerDown,
                $"{_powered} is cleared while the display runs, which may hang a real chip; "
                    + $"clear {_displayRequested} and wait for a VSYNC first"
            );
        }

        FollowPower();
    }

    private void OnRoutingChanged()
    {
        if (State.Settings is { } old && (old.Output != _regs.ReadOutputStage() || old.DotClockHz != _regs.DotClockHz))
            OnSettingsChanged();
    }

    private void OnSettingsChanged()
    {
        if (!IsDisplayOn)
            return;
        State.Settings = _regs.Read();
        State.Current?.Change(_beam.Position.NextLineToDraw, State.Settings);
    }

    private void FollowPower()
    {
        var isRunning = _powered.IsSet && Scheduler.Clock.IsRunning;
        if (!isRunning && _beam.IsRunning)
        {
            _vsyncOverdue.Cancel();
            _dma.Clear();
            State.Earlier = State.Latest = State.Current = null;
        }

        _beam.Run(isRunning);
        _vsync.Listen(isRunning);
    }

    private void OnRowStarted(Layer layer, OsdRow row)
    {
        State.Current!.Rows(layer).Add(row);
        _rowChecks.CheckStartedRow(layer, State.Current, State.Settings!, _beam.Position.LineLength);
        if (PatternShown is { } shown)
            Patterns(layer, row, State.Settings!).ForEach(shown);
    }

    private List<AddressRange> Patterns(Layer layer, OsdRow row, OsdSettings settings) =>
        layer == Layer.Text
            ?
            [
                .. _text
                    .Cells(row, settings.Text.IsCaptionMode)
                    .Select(cell => cell.Character)
                    .OfType<int>()
                    .Select(code => new AddressRange(settings.Text.AddressOf(code), settings.Text.AddressOf(code - 1))),
            ]
            :
            [
                .. row
                    .Words.Select(word => _tiles.Decode(word).Tile)
                    .OfType<int>()
                    .Select(code => new AddressRange(
                        settings.Tiles.AddressOf(code),
                        settings.Tiles.AddressOf(code - 1)
                    )),
            ];

    private void OnVsyncChanged(PinLevel before)
    {
        if (!_vsync.IsEdgeFrom(before) || !IsInVsync)
            return;

        var end = _beam.EndField();
        var ended = end.HasLostVsync ? null : State.Current;
        if (ended is not null)
        {
            ended.Lines = end.Line;
            ended.LineLength = end.LineLength;
        }
        State.Earlier = ended is null ? null : State.Latest;
        State.Latest = ended;
        if (State.Settings is { } settings)
        {
            _checks.CheckField(settings, end);
            if (ended is not null)
                _rowChecks.CheckEndedField(ended, _dma.Waiting(Layer.Text), _dma.Waiting(Layer.Graphics), settings);
        }

        _vsyncOverdue.Cancel();
        _fields.OnVsync(Scheduler.Cycle - end.SyncCycle);
        BeginField(hasMeasuredTwoFields: State.Earlier is not null);
        if (ended is not null)
            FieldEnded?.Invoke();
    }

    private void BeginField(bool hasMeasuredTwoFields)
    {
        var hasMoved = _shutters.OnVsync(mayMove: _accessible.IsSet);
        State.Settings =
            !_displayRequested.IsSet ? null
            : hasMoved ? _regs.Read()
            : State.Settings ?? _regs.Read();
        State.BlinkCount = (State.BlinkCount + 1) % BlinkPeriod;
        State.Current = new FieldRecord
        {
            IsUpper = _fields.IsUpperField,
            IsStartField = _fields.IsStartField,
            IsProgressive = hasMeasuredTwoFields && _fields.FieldsAreAlike,
            IsBlinkDark = State.BlinkCount >= BlinkShown,
        };
        if (State.Settings is { } settings)
            State.Current.Change(1, settings);
        _dma.BeginField(IsDisplayOn);
    }
}
