using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;
using static Mn102.Emulation.Pins.ICompositeVideo;

namespace Mn102.Emulation.Peripherals.Captions;

internal sealed class CaptionDecoderState
{
    [SavedAs("Circuit")]
    public DecoderCircuit Circuit = new();

    /// <summary>What has held since the circuit's last sample.</summary>
    [SavedAs("Settings")]
    public DecoderSettings Settings;

    /// <summary>The converter has been on since reset.</summary>
    [SavedAs("HasStarted")]
    public bool HasStarted;

    /// <summary>The clock's speed and the two power bits, as last seen.</summary>
    [SavedAs("Power")]
    public (int TicksPerCycle, bool IsLogicOff, bool IsConverterOn) Power;
}

/// <summary>
/// One of the two closed-caption decoders (manual chapter 9). The video is known in advance, so it looks ahead to its
/// next interrupt and sets an alarm for that; a register write throws the look-ahead away.
/// </summary>
internal sealed class CaptionDecoder : Peripheral<CaptionDecoderState>
{
    private const int FieldSamples = (int)(Ticks.PerNtscField / TicksPerSample);

    /// <summary>One write is often followed by more, so little is staked on the settings at first.</summary>
    private const int SamplesAfterWrite = FieldSamples / 64;

    /// <summary>Time for firmware to finish a set-up that it has begun.</summary>
    private const long CheckDelay = 10 * Ticks.PerMillisecond;

    private readonly PortMultiplexer _ports;
    private readonly DecoderRegisters _registers;
    private readonly PinFunction _input;
    private readonly InterruptLine _dataInterrupt,
        _vsyncInterrupt;
    private readonly Field _logicOff,
        _converterOn;
    private readonly Lookahead _forecast,
        _present;
    private readonly Alarm _forecastEnds,
        _checkDue;

    public CaptionDecoder(ChipServices chip, InterruptController interrupts, PortMultiplexer ports, int index)
        : base(chip, savedAs: "CaptionDecoder")
    {
        _ports = ports;
        _input = PinFunction.CVBS0 + index;
        var suffix = index == 0 ? "" : "W";
        _dataInterrupt = interrupts["VBI" + suffix];
        _vsyncInterrupt = interrupts["VBIV" + suffix];
        var power = Registers.Claim("PCNT0");
        _logicOff = power[$"VBI{index}OFF"];
        _converterOn = power[$"ADC{index}ON"];
        _registers = new DecoderRegisters(Registers, suffix);
        (_forecast, _present) = (new Lookahead(() => Video), new Lookahead(() => Video));
        _forecastEnds = CreateAlarm("forecastEnds", OnForecastEnded);
        _checkDue = CreateAlarm(
            "checkDue",
            new CaptionChecks(chip, ports, _registers, _input, _logicOff, _converterOn).Check
        );

        _registers.ShowResults(() => _present.Reach(State.Circuit, State.Settings, SamplesSoFar));
        _registers.Written += OnSetupChanged;
        ports.RoutingChanged += FollowPower;
        Scheduler.ClockChanged += FollowPower;
        _dataInterrupt.IsSourceActive = _vsyncInterrupt.IsSourceActive = () =>
            State.Settings.IsRunning
            && (
                (State.Settings.HasInput && Video is not null) || State.Circuit.Separator.Line < SyncSeparator.LastLine
            );
    }

    /// <summary>
    /// The circuit is up to date, and goes on under these settings. That is so at each VSYNC, request and change.
    /// </summary>
    public event Action<DecoderCircuit, DecoderSettings>? CaughtUp;

    public ICompositeVideo? Video => _ports.Pins.CompositeVideo.GetValueOrDefault(_ports.PinOf(_input));

    private long SamplesSoFar => (Scheduler.Now / TicksPerSample) + 1;

    private bool HasInput => _converterOn.IsSet && _ports.IsRouted(_input);

    private void FollowPower()
    {
        if (!State.HasStarted && !_converterOn.IsSet)
            return;
        var power = (Scheduler.Clock.TicksPerCycle, _logicOff.IsSet, _converterOn.IsSet);
        if (power == State.Power && HasInput == State.Settings.HasInput)
            return;
        State.Power = power;
        State.HasStarted = true;
        OnSetupChanged();
    }

    private void OnSetupChanged()
    {
        if (!_checkDue.IsSet)
            _checkDue.SetAtTick(Scheduler.Now + CheckDelay);
        var settings = _registers.Read() with
        {
            IsRunning = State.HasStarted && !_logicOff.IsSet && Scheduler.Clock.TicksPerCycle == Ticks.PerNormalCycle,
            HasInput = HasInput,
        };
        if (settings == State.Settings)
            return;

        if (settings.IsRunning && !State.Settings.IsRunning)
            Array.ForEach(CaptionAssumptions.All, Log.RelyOn);
        CatchUp(_present);
        State.Settings = settings;
        CaughtUp?.Invoke(State.Circuit, settings);
        LookAhead(SamplesAfterWrite);
    }

    private void OnForecastEnded()
    {
        CatchUp(_forecast);
        CaughtUp?.Invoke(State.Circuit, State.Settings);
        LookAhead(FieldSamples);
    }

    private void CatchUp(Lookahead lookahead)
    {
        while (State.Circuit.Sample < SamplesSoFar)
        {
            State.Circuit = lookahead.Reach(State.Circuit, State.Settings, SamplesSoFar);
            if (State.Circuit.Requests.HasFlag(DecoderRequests.Data))
                _dataInterrupt.Request();
            if (State.Circuit.Requests.HasFlag(DecoderRequests.Vsync))
                _vsyncInterrupt.Request();
            State.Circuit.Requests = DecoderRequests.None;
        }
    }

    private void LookAhead(int samples) =>
        _forecastEnds.SetAtTick(
            State.Settings.IsRunning
                ? (_forecast.Reach(State.Circuit, State.Settings, SamplesSoFar + samples).Sample - 1) * TicksPerSample
                : Ticks.Never
        );
}
