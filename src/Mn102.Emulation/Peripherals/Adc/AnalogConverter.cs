using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Adc;

/// <summary>
/// The 12-channel, 8-bit converter (manual chapter 6). A pass converts one channel, or sweeps from channel 0 up to
/// ANNCH, and then requests the interrupt. Software or an underflow of timer 1 starts it.
/// <para>
/// In the repeating modes, one pass follows another for ever. Once a whole pass has seen steady inputs, further passes
/// can change nothing, so the converter goes dormant and sets no alarm. Anything that could make a difference calls
/// <see cref="Disturb"/> first, which works out where the converter would be by now.
/// </para>
/// </summary>
internal sealed class AnalogConverter : Peripheral<AdcState>
{
    private const int Channels = 12;
    private const int ClocksPerConversion = 12;
    private const int ResultSteps = 256;
    private const int FastestLegalClock = 2;
    private const double MaxSourceOhms = 8000;

    private readonly Field _lastChannel;
    private readonly Field _channel;
    private readonly Field _busy;
    private readonly Field _triggered;
    private readonly Field _clock;
    private readonly Field _mode;
    private readonly Register[] _results;
    private readonly Pin[] _pins;
    private readonly PortMultiplexer _ports;
    private readonly IPulseSource _timer;
    private readonly InterruptLine _line;
    private readonly Alarm _end;
    private readonly Alarm _trigger;

    public AnalogConverter(ChipServices chip, InterruptController interrupts, PortMultiplexer ports, IPulseSource timer)
        : base(chip, savedAs: "AnalogConverter")
    {
        _ports = ports;
        _timer = timer;
        _line = interrupts["AN"];
        var control = Registers.Claim("ANCTR");
        _lastChannel = control["ANNCH"];
        _channel = control["AN1CH"];
        _busy = control["ANEN"];
        _triggered = control["ANTC"];
        _clock = control["ANCK"];
        _mode = control["ANMD"];
        _results = [.. Enumerable.Range(0, Channels).Select(n => Registers.Claim($"AN{n}BUF"))];
        _pins = [.. Enumerable.Range(0, Channels).Select(n => ports.PinOf(PinFunction.ADIN0 + n))];
        _end = CreateAlarm("end", FinishChannel);
        _trigger = CreateAlarm("trigger", OnTrigger);

        control.Source = () => PresentControl(control.Value);
        control.Writing += Disturb;
        control.Written += OnControlWritten;
        _line.Requested.Register.Writing += Disturb;
        _line.IsSourceActive = () => Scheduler.Clock.IsRunning && (_busy.IsSet || (_triggered.IsSet && timer.IsActive));
        foreach (var pin in _pins)
            pin.DriveChanging += Disturb;
        timer.Changed += AwaitTrigger;
        Scheduler.ClockChanged += CheckStop;
    }

    /// <summary>The values of ANMD.</summary>
    private enum Mode
    {
        Once,
        Sweep,
        Repeat,
        RepeatSweep,
    }

    private bool Sweeps => (Mode)_mode.Value is Mode.Sweep or Mode.RepeatSweep;

    private bool Repeats => (Mode)_mode.Value is Mode.Repeat or Mode.RepeatSweep;

    private int ConversionCycles =>
        ClocksPerConversion * AdcAssumptions.Clocks.Value[_clock.Value] / Prescaler.BoscPerCycle;

    /// <summary>The conversions that would have ended while the converter was dormant.</summary>
    private long MissedConversions =>
        Scheduler.Cycle < State.EndCycle ? 0 : 1 + ((Scheduler.Cycle - State.EndCycle) / ConversionCycles);

    private int ChannelAfter(long conversions) =>
        Sweeps ? (int)(conversions % (_lastChannel.Value + 1)) : State.Channel;

    /// <summary>
    /// During a sweep AN1CH shows the channel, which must move on even while the converter is dormant.
    /// </summary>
    private int PresentControl(int stored) =>
        State.IsDormant && Sweeps ? _channel.Bits.Set(stored, ChannelAfter(MissedConversions)) : stored;

    private void OnControlWritten(RegisterWrite write)
    {
        var wasBusy = _busy.WasSetBefore(write);
        if (!_triggered.WasSetBefore(write))
            State.LastTrigger = _timer.Count;
        if (_busy.IsSet && !wasBusy)
        {
            Begin();
        }
        else if (!_busy.IsSet)
        {
            _end.Cancel();
            if (wasBusy)
                State.LastTrigger = _timer.Count;
        }
        else if (ChangesConversion(write))
        {
            Log.Warn(
                AdcWarnings.Disturbed,
                "settings",
                $"mode, clock or channel changes in mid-conversion; clear {_busy} first"
            );
        }

        AwaitTrigger();
    }

    private bool ChangesConversion(RegisterWrite write)
    {
        var channelField = Sweeps ? _lastChannel : _channel;
        return _mode.ChangedIn(write) || _clock.ChangedIn(write) || channelField.ChangedIn(write);
    }

    private void AwaitTrigger() =>
        _trigger.SetAtCycle(_triggered.IsSet && !_busy.IsSet ? _timer.CycleOf(State.LastTrigger + 1) : Ticks.Never);

    private void OnTrigger()
    {
        _busy.Set(true);
        Begin();
    }

    private void Begin()
    {
        Log.RelyOn(AdcAssumptions.Conversion);
        Log.RelyOn(AdcAssumptions.Clocks);
        State.LastTrigger = _timer.Count;
        if (_clock.Value < FastestLegalClock)
        {
            Log.Warn(
                AdcWarnings.Clock,
                $"{_clock} = {_clock.Value} is too fast for the converter; use 2 (BOSC/8) or 3 (BOSC/16)"
            );
        }

        if (Sweeps && _channel.IsSet)
            Log.Warn(AdcWarnings.Channel, "first", $"a sweep begins at channel 0; write {_channel} as 0");
        BeginPass();
    }

    private void BeginPass()
    {
        State.IsUndisturbed = true;
        BeginChannel(Sweeps ? 0 : _channel.Value);
    }

    private void BeginChannel(int channel)
    {
        SampleAndHold(channel);
        if (channel < Channels)
        {
            CheckPin(channel);
        }
        else
        {
            Log.Warn(
                AdcWarnings.Channel,
                "range",
                $"there is no channel {channel}, so nothing is stored; use 0 to {Channels - 1}"
            );
        }

        State.EndCycle = Scheduler.Cycle + ConversionCycles;
        _end.SetAtCycle(State.EndCycle);
    }

    private void SampleAndHold(int channel)
    {
        State.Channel = channel;
        if (Sweeps)
            _channel.Set(channel);
        if (channel >= Channels)
            return;
        State.HeldResult = (int)Math.Clamp(ResultSteps * _pins[channel].Volts / Pin.SupplyVolts, 0, ResultSteps - 1);
        State.IsUndisturbed &= _pins[channel].IsSteady;
    }

    private void FinishChannel()
    {
        if (State.Channel < Channels)
            _results[State.Channel].Value = State.HeldResult;
        if (Sweeps && State.Channel < _lastChannel.Value)
        {
            BeginChannel(State.Channel + 1);
            return;
        }

        _line.Request();
        if (Repeats)
            RepeatPass();
        else
            BecomeIdle();
    }

    private void RepeatPass()
    {
        State.IsDormant = State.IsUndisturbed;
        BeginPass();
        if (State.IsDormant)
            _end.Cancel();
    }

    private void BecomeIdle()
    {
        if (Sweeps)
            _channel.Set(0);
        _busy.Set(false);

        // A trigger in the very cycle of the end finds the converter idle.
        var missedUpTo = _timer.Count - (_timer.PulsesNow ? 1 : 0);
        if (_triggered.IsSet && missedUpTo > State.LastTrigger)
        {
            Log.Warn(
                AdcWarnings.Disturbed,
                "trigger",
                $"timer 1 triggers the converter while it is busy; give the timer a longer period"
            );
        }

        State.LastTrigger = Math.Max(State.LastTrigger, missedUpTo);
        AwaitTrigger();
    }

    /// <summary>
    /// Something is about to change, so a dormant converter takes up the conversion that it would be in by now.
    /// </summary>
    private void Disturb()
    {
        if (State.IsDormant)
        {
            State.IsDormant = false;
            var missed = MissedConversions;
            State.EndCycle += missed * ConversionCycles;
            SampleAndHold(ChannelAfter(missed));
            _end.SetAtCycle(State.EndCycle);

            // A pass that ends in this very cycle repeats its request, so that a clearing write does not lose it.
            var conversionEndsNow = missed > 0 && Scheduler.Cycle == State.EndCycle - ConversionCycles;
            if (conversionEndsNow && (!Sweeps || State.Channel == 0))
                _line.Request();
        }

        State.IsUndisturbed = false;
    }

    private void CheckStop()
    {
        if (_busy.IsSet && !Scheduler.Clock.IsRunning)
        {
            Log.Warn(
                AdcWarnings.Disturbed,
                "stop",
                $"STOP in mid-conversion spoils the result; wait until {_busy} is 0"
            );
        }
    }

    private void CheckPin(int channel)
    {
        var pin = _pins[channel];
        var function = PinFunction.ADIN0 + channel;
        if (pin.ChipDrive != Drive.None)
        {
            Log.Warn(
                AdcWarnings.PinOutput,
                pin.Name,
                $"{function} is converted while {pin} is an output; make it an input"
            );
        }
        else if (!_ports.IsRouted(function))
        {
            Log.Warn(
                AdcWarnings.PinNotAnalog,
                pin.Name,
                $"{function} is converted while {pin} is not in its analog mode"
            );
        }

        if (pin.Analog is { Ohms: >= MaxSourceOhms and var ohms })
        {
            Log.Warn(
                AdcWarnings.Impedance,
                pin.Name,
                $"the source on {pin} has {ohms} ohms; the converter needs under {MaxSourceOhms}"
            );
        }
    }
}
