using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Adc;

internal sealed class AdcState
{
    [SavedAs("Channel")]
    public int Channel;

    [SavedAs("Held")]
    public int Held;

    /// <summary>The cycle at which the conversion in progress ends.</summary>
    [SavedAs("End")]
    public long End;

    /// <summary>
    /// The last underflow of timer 1 that was taken as a trigger, or came before triggers were asked for.
    /// </summary>
    [SavedAs("Trigger")]
    public long Trigger;

    /// <summary>No input or setting has changed since the present pass over the channels began.</summary>
    [SavedAs("IsUndisturbed")]
    public bool IsUndisturbed;

    /// <summary>
    /// A repeating conversion can only give the same results again, so it is not run until something changes.
    /// </summary>
    [SavedAs("IsDormant")]
    public bool IsDormant;
}

/// <summary>The 12-channel, 8-bit converter (manual chapter 6).</summary>
internal sealed class AnalogConverter : Peripheral<AdcState>
{
    private const int Channels = 12,
        ClocksPerConversion = 12,
        Codes = 256,
        FastestLegalClock = 2;
    private const double MaxSourceOhms = 8000;

    private readonly Field _lastChannel,
        _channel,
        _busy,
        _triggered,
        _clock,
        _mode;
    private readonly Register[] _results;
    private readonly Pin[] _pins;
    private readonly PortMultiplexer _ports;
    private readonly IPulseSource _timer;
    private readonly InterruptLine _line;
    private readonly Alarm _end,
        _trigger;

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

        control.Source = () =>
            State.IsDormant && Sweeps
                ? _channel.Bits.Set(control.Value, ChannelAfter(MissedConversions))
                : control.Value;
        control.Writing += Disturb;
        control.Written += OnControlWritten;
        _line.Requested.Register.Writing += Disturb;
        _line.IsSourceActive = () => Scheduler.Clock.IsRunning && (_busy.IsSet || (_triggered.IsSet && timer.IsActive));
        foreach (var pin in _pins)
            pin.Reshaping += Disturb;
        timer.Changed += AwaitTrigger;
        Scheduler.ClockChanged += () =>
        {
            if (_busy.IsSet && !Scheduler.Clock.IsRunning)
            {
                Log.Warn(
                    AdcWarnings.Disturbed,
                    "stop",
                    $"STOP in mid-conversion spoils the result; wait until {_busy} is 0"
                );
            }
        };
    }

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

    private long MissedConversions =>
        Scheduler.Cycle < State.End ? 0 : 1 + ((Scheduler.Cycle - State.End) / ConversionCycles);

    private int ChannelAfter(long conversions) =>
        Sweeps ? (int)(conversions % (_lastChannel.Value + 1)) : State.Channel;

    private void OnControlWritten(RegisterWrite write)
    {
        var wasBusy = _busy.WasSetBefore(write);
        if (!_triggered.WasSetBefore(write))
            State.Trigger = _timer.Count;
        if (_busy.IsSet && !wasBusy)
        {
            Begin();
        }
        else if (!_busy.IsSet)
        {
            _end.Cancel();
            if (wasBusy)
                State.Trigger = _timer.Count;
        }
        else if (
            _mode.ChangedIn(write)
            || _clock.ChangedIn(write)
            || (Sweeps ? _lastChannel : _channel).ChangedIn(write)
        )
        {
            Log.Warn(
                AdcWarnings.Disturbed,
                "settings",
                $"mode, clock or channel changes in mid-conversion; clear {_busy} first"
            );
        }

        AwaitTrigger();
    }

    private void AwaitTrigger() =>
        _trigger.SetAtCycle(_triggered.IsSet && !_busy.IsSet ? _timer.CycleOf(State.Trigger + 1) : Ticks.Never);

    private void OnTrigger()
    {
        _busy.Set(true);
        Begin();
    }

    private void Begin()
    {
        Log.RelyOn(AdcAssumptions.Conversion);
        Log.RelyOn(AdcAssumptions.Clocks);
        State.Trigger = _timer.Count;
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
        Hold(channel);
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
        _end.SetAtCycle(State.End = Scheduler.Cycle + ConversionCycles);
    }

    private void Hold(int channel)
    {
        State.Channel = channel;
        if (Sweeps)
            _channel.Set(channel);
        if (channel >= Channels)
            return;
        State.Held = (int)Math.Clamp(Codes * _pins[channel].Volts / Pin.SupplyVolts, 0, Codes - 1);
        State.IsUndisturbed &= _pins[channel].IsSteady;
    }

    private void FinishChannel()
    {
        if (State.Channel < Channels)
            _results[State.Channel].Value = State.Held;
        if (Sweeps && State.Channel < _lastChannel.Value)
        {
            BeginChannel(State.Channel + 1);
            return;
        }

        _line.Request();
        if (Repeats)
        {
            State.IsDormant = State.IsUndisturbed;
            BeginPass();
            if (State.IsDormant)
                _end.Cancel();
            return;
        }

        if (Sweeps)
            _channel.Set(0);
        _busy.Set(false);

        // A trigger in the very cycle of the end finds the converter idle.
        var missedUpTo = _timer.Count - (_timer.PulsesNow ? 1 : 0);
        if (_triggered.IsSet && missedUpTo > State.Trigger)
        {
            Log.Warn(
                AdcWarnings.Disturbed,
                "trigger",
                $"timer 1 triggers the converter while it is busy; give the timer a longer period"
            );
        }

        State.Trigger = Math.Max(State.Trigger, missedUpTo);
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
            State.End += missed * ConversionCycles;
            Hold(ChannelAfter(missed));
            _end.SetAtCycle(State.End);
            if (Scheduler.Cycle == State.End - ConversionCycles && missed > 0 && (!Sweeps || State.Channel == 0))
                _line.Request();
        }

        State.IsUndisturbed = false;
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
