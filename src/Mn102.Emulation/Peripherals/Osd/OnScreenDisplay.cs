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
    /// <summary>The whole field before <see cref="Latest"/>.</summary>
    [SavedAs("Earlier")]
    public FieldRecord? Earlier;

    /// <summary>The last whole field.</summary>
    [SavedAs("Latest")]
    public FieldRecord? Latest;

    /// <summary>The field that the beam is in. It is null until the first VSYNC.</summary>
    [SavedAs("Current")]
    public FieldRecord? Current;

    /// <summary>The registers, decoded. Null unless OSD1.OSD was set at the last VSYNC.</summary>
    [SavedAs("Settings")]
    public OsdSettings? Settings;

    [SavedAs("BlinkCount")]
    public int BlinkCount;
}

/// <summary>
/// The on-screen display (manual chapter 7). It makes no sync of its own, but follows the TV's HSYNC and VSYNC. Its
/// picture has a text layer, a graphics layer and a cursor. A layer is a list of <i>rows</i> in VRAM, and a row is a
/// list of code words that name <i>patterns</i> in ROM: glyphs for text, and tiles for graphics.
/// <para>
/// Nothing is drawn while the machine runs. The <see cref="Beam"/> counts scan lines, and the <see cref="RowDma"/>
/// fetches each row in time. This class notes those rows, and each change of the registers with its scan line, in a
/// <see cref="FieldRecord"/>. At each VSYNC it closes one record and opens the next. When someone asks for the
/// <see cref="Frame"/>, the <see cref="LineComposer"/> works out its dots from the last two records.
/// </para>
/// </summary>
internal sealed class OnScreenDisplay : Peripheral<OsdState>
{
    private const int BlinkPeriodFields = 128;
    private const int BlinkShownFields = 96;

    /// <summary>Longer than a field of any TV standard.</summary>
    private const long VsyncTimeout = 21 * Ticks.PerMillisecond;

    private readonly PortMultiplexer _ports;
    private readonly OsdRegisters _registers;
    private readonly TextCodes _text;
    private readonly TileCodes _tiles;
    private readonly Beam _beam;
    private readonly RowDma _dma;
    private readonly Shutters _shutters;
    private readonly FieldDetector _fieldDetector;
    private readonly OsdChecks _checks;
    private readonly RowChecks _rowChecks;
    private readonly LineComposer _composer;
    private readonly PinInput _vsync;
    private readonly Alarm _vsyncOverdue;
    private readonly Field _powered;
    private readonly Field _accessible;
    private readonly Field _displayRequested;
    private readonly Field _vsyncActiveHigh;
    private readonly Field _ysActiveLow;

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
        _text = new TextCodes(Registers.Map);
        _tiles = new TileCodes(Registers.Map);
        _beam = new Beam(chip, ports);
        _dma = new RowDma(chip, memory, _text, _beam, interrupts, stall);
        _shutters = new Shutters(chip);
        _registers = new OsdRegisters(Registers, ports, _shutters, _tiles);
        _fieldDetector = new FieldDetector(Registers.Claim("EVOD"));
        _checks = new OsdChecks(chip, ports, _registers);
        _rowChecks = new RowChecks(Log, _text, _tiles);
        _composer = new LineComposer(_text, _tiles, memory);
        _vsync = ports.ConnectInput(PinFunction.VSYNC, OnVsyncChanged);
        _vsyncOverdue = CreateAlarm("vsyncOverdue", _checks.ExplainMissingVsync);

        var osd1 = Registers.Claim("OSD1");
        _displayRequested = osd1["OSD"];
        _vsyncActiveHigh = osd1["VPOL"];
        _ysActiveLow = osd1["YSPOL"];
        _powered = Registers.Claim("PCNT0")["OSDPOFF"]; // 1 is on, despite the name
        _accessible = Registers.Claim("PCNT2")["OSDREGE"];
        WireRegisters(osd1);
        interrupts["OSDC"].IsSourceActive = MayInterrupt;
        interrupts["OSDG"].IsSourceActive = MayInterrupt;
        _dma.RowStarted += OnRowStarted;
        Scheduler.ClockChanged += FollowPower;
        ports.RoutingChanged += OnRoutingChanged;
    }

    /// <summary>Raised with the ROM bytes of each glyph or tile in a row, as the row starts.</summary>
    public event Action<AddressRange>? PatternShown;

    /// <summary>A whole field has been added to <see cref="Frame"/>.</summary>
    public event Action? FieldEnded;

    public OsdFrame Frame =>
        _beam.Position.HasLostVsync
            ? new OsdFrame(null, null, _registers.ReadOutputStage(), _composer)
            : new OsdFrame(State.Earlier, State.Latest, _registers.ReadOutputStage(), _composer);

    private bool IsDisplayOn => State.Settings is not null;

    private bool IsInVsync => _vsync.IsHigh == _vsyncActiveHigh.IsSet;

    /// <summary>Drops the cached bitmaps, after a debugger has changed the ROM.</summary>
    public void ForgetPatterns() => _composer.Bitmaps.Clear();

    /// <summary>The registers as they are now, whether or not the display is on.</summary>
    public OsdSettings PeekSettings() => _registers.Read();

    public override void Clear()
    {
        base.Clear();
        _beam.Clear();
        _dma.Clear();
        _shutters.Clear();
    }

    public override void Start() => FollowPower();

    private bool MayInterrupt() =>
        _beam.IsRunning && _vsync.IsConnected && _vsync.Pin.MayChange && (IsDisplayOn || _displayRequested.IsSet);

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
        // Dots reach the screen through the frame, and make no edges on the pin. The pin stays at its inactive level.
        _ports.SetOutput(PinFunction.YS, Signal.Steady(_ysActiveLow.IsSet));
        if (_displayRequested.ChangedIn(write))
            _vsyncOverdue.SetAtTick(_displayRequested.IsSet ? Scheduler.Now + VsyncTimeout : Ticks.Never);
    }

    private void OnShutterWritten(Register register)
    {
        if (!IsDisplayOn || IsInVsync)
            return;
        Log.Warn(
            OsdWarnings.ShutterWrite,
            register.Name,
            $"{register} is written on scan line {_beam.Position.Line}, which makes the picture flicker; "
                + $"write it during VSYNC"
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
        if (State.Settings is not { } old)
            return;
        if (old.Output != _registers.ReadOutputStage() || old.DotClockHz != _registers.DotClockHz)
            OnSettingsChanged();
    }

    private void OnSettingsChanged()
    {
        if (!IsDisplayOn)
            return;
        State.Settings = _registers.Read();
        State.Current?.Change(_beam.Position.NextLineToDraw, State.Settings);
    }

    private void FollowPower()
    {
        var isRunning = _powered.IsSet && Scheduler.Clock.IsRunning;
        if (!isRunning && _beam.IsRunning)
        {
            _vsyncOverdue.Cancel();
            _dma.Clear();
            State.Earlier = null;
            State.Latest = null;
            State.Current = null;
        }

        _beam.Run(isRunning);
        _vsync.Listen(isRunning);
    }

    private void OnRowStarted(Layer layer, OsdRow row)
    {
        State.Current!.Rows(layer).Add(row);
        _rowChecks.CheckStartedRow(layer, State.Current, State.Settings!, _beam.Position.TicksBetweenSyncs);
        if (PatternShown is { } shown)
            PatternsIn(layer, row, State.Settings!).ForEach(shown);
    }

    private List<AddressRange> PatternsIn(Layer layer, OsdRow row, OsdSettings settings)
    {
        var codes =
            layer == Layer.Text
                ? _text.Cells(row, settings.Text.IsCaptionMode).Select(cell => cell.Character)
                : row.Words.Select(word => _tiles.Decode(word).Tile);
        int AddressOf(int code) => layer == Layer.Text ? settings.Text.AddressOf(code) : settings.Tiles.AddressOf(code);

        // Patterns run downwards in ROM, so each ends where the one with the code before begins.
        return [.. codes.OfType<int>().Select(code => new AddressRange(AddressOf(code), AddressOf(code - 1)))];
    }

    private void OnVsyncChanged(PinLevel before)
    {
        if (!_vsync.IsEdgeFrom(before) || !IsInVsync)
            return;

        var end = _beam.EndField();
        var ended = CloseRecord(end);
        if (State.Settings is { } settings)
        {
            _checks.CheckField(settings, end);
            if (ended is not null)
                _rowChecks.CheckEndedField(ended, _dma.Waiting(Layer.Text), _dma.Waiting(Layer.Graphics), settings);
        }

        _vsyncOverdue.Cancel();
        _fieldDetector.OnVsync(Scheduler.Cycle - end.SyncCycle);
        BeginField(hasMeasuredTwoFields: State.Earlier is not null);
        if (ended is not null)
            FieldEnded?.Invoke();
    }

    /// <summary>
    /// Makes the current field the latest, and returns it. If it was not a whole field, there is no picture.
    /// </summary>
    private FieldRecord? CloseRecord(BeamPosition end)
    {
        if (end.HasLostVsync || State.Current is not { } ended)
        {
            State.Earlier = null;
            State.Latest = null;
            return null;
        }

        ended.Lines = end.Line;
        ended.TicksBetweenSyncs = end.TicksBetweenSyncs;
        State.Earlier = State.Latest;
        State.Latest = ended;
        return ended;
    }

    private void BeginField(bool hasMeasuredTwoFields)
    {
        var hasShutterMoved = _shutters.OnVsync(mayMove: _accessible.IsSet);
        if (!_displayRequested.IsSet)
            State.Settings = null;
        else if (State.Settings is null || hasShutterMoved)
            State.Settings = _registers.Read();

        State.BlinkCount = (State.BlinkCount + 1) % BlinkPeriodFields;
        State.Current = new FieldRecord
        {
            IsUpper = _fieldDetector.IsUpperField,
            IsStartField = _fieldDetector.IsStartField,
            IsProgressive = hasMeasuredTwoFields && _fieldDetector.FieldsAreAlike,
            IsBlinkDark = State.BlinkCount >= BlinkShownFields,
        };
        if (State.Settings is { } settings)
            State.Current.Change(fromLine: 1, settings);
        _dma.BeginField(IsDisplayOn);
    }
}
