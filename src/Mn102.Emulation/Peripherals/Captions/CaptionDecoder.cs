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
    /// <summary>The circuit as it was when it was last brought up to date.</summary>
    [SavedAs("Circuit")]
    public DecoderCircuit Circuit = new();

    /// <summary>The settings that have applied since then.</summary>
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
/// One of the two closed-caption decoders (manual chapter 9). The decoding itself is in <see cref="DecoderCircuit"/>.
/// This class joins that to the registers, the interrupts and emulated time.
/// <para>
/// The circuit takes 12 million samples a second, which is too many to run in step with the CPU. But the video is known
/// in advance, so the decoder makes a <i>forecast</i>: it runs a copy of the circuit ahead to its next interrupt
/// request, and sets an alarm for that tick. When the alarm rings, the copy becomes the real circuit. A register read
/// before then runs a second copy up to the present. A write that changes the settings brings the real circuit up to
/// date under the old settings, and starts a new forecast.
/// </para>
/// </summary>
internal sealed class CaptionDecoder : Peripheral<CaptionDecoderState>
{
    private const int FieldSamples = (int)(Ticks.PerNtscField / TicksPerSample);

    /// <summary>
    /// The first forecast after a write is short, since another write often follows and would waste it.
    /// </summary>
    private const int SamplesAfterWrite = FieldSamples / 64;

    /// <summary>Time for firmware to finish a set-up that it has begun.</summary>
    private const long CheckDelay = 10 * Ticks.PerMillisecond;

    private readonly PortMultiplexer _ports;
    private readonly DecoderRegisters _registers;
    private readonly PinFunction _input;
    private readonly InterruptLine _dataInterrupt;
    private readonly InterruptLine _vsyncInterrupt;
    private readonly Field _logicOff;
    private readonly Field _converterOn;
    private readonly Lookahead _forecast;
    private readonly Lookahead _presentCopy;
    private readonly Alarm _forecastEnds;
    private readonly Alarm _checkDue;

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
        _forecast = new Lookahead(() => Video);
        _presentCopy = new Lookahead(() => Video);
        _forecastEnds = CreateAlarm("forecastEnds", OnForecastEnded);
        var checks = new CaptionChecks(chip, ports, _registers, _input, _logicOff, _converterOn);
        _checkDue = CreateAlarm("checkDue", checks.Check);

        _registers.ShowResults(() => _presentCopy.Reach(State.Circuit, State.Settings, SamplesSoFar));
        _registers.Written += OnSetupChanged;
        ports.RoutingChanged += FollowPower;
        Scheduler.ClockChanged += FollowPower;
        _dataInterrupt.IsSourceActive = MayInterrupt;
        _vsyncInterrupt.IsSourceActive = MayInterrupt;
    }

    /// <summary>
    /// The circuit has been brought up to date, and goes on under these settings. This happens at least at each VSYNC,
    /// each interrupt request and each change of the settings.
    /// </summary>
    public event Action<DecoderCircuit, DecoderSettings>? CaughtUp;

    public ICompositeVideo? Video => _ports.Pins.CompositeVideo.GetValueOrDefault(_ports.PinOf(_input));

    private long SamplesSoFar => (Scheduler.Now / TicksPerSample) + 1;

    private bool HasInput => _converterOn.IsSet && _ports.IsRouted(_input);

    /// <summary>
    /// Even without video the separator makes up lines, so it may yet count up to the interrupt's line.
    /// </summary>
    private bool MayInterrupt()
    {
        if (!State.Settings.IsRunning)
            return false;
        var hasVideo = State.Settings.HasInput && Video is not null;
        return hasVideo || State.Circuit.Separator.Line < SyncSeparator.LastLine;
    }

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
        CatchUp(_presentCopy);
        State.Settings = settings;
        CaughtUp?.Invoke(State.Circuit, settings);
        Forecast(SamplesAfterWrite);
    }

    private void OnForecastEnded()
    {
        CatchUp(_forecast);
        CaughtUp?.Invoke(State.Circuit, State.Settings);
        Forecast(FieldSamples);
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

    /// <summary>
    /// Sets the alarm for the next interrupt request, or for so many samples ahead if none comes by then.
    /// </summary>
    private void Forecast(int samples)
    {
        var endTick = Ticks.Never;
        if (State.Settings.IsRunning)
        {
            var ahead = _forecast.Reach(State.Circuit, State.Settings, SamplesSoFar + samples);
            var lastSampleTaken = ahead.Sample - 1;
            endTick = lastSampleTaken * TicksPerSample;
        }

        _forecastEnds.SetAtTick(endTick);
    }
}
