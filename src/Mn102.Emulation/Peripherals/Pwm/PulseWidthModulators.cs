using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Pwm;

internal sealed class PwmState
{
    /// <summary>The count of cycles that all channels share. It stands still while PCNT2.PWMOFF is 1.</summary>
    [SavedAs("Clock")]
    public GatedClock Clock;
}

/// <summary>
/// The seven 8-bit modulators, which share one counter (manual chapter 10). Each output is low for PWMn + 1 of the 256
/// steps in a period. It goes to its pin as a periodic signal, so its edges need no alarms.
/// </summary>
internal sealed class PulseWidthModulators : Peripheral<PwmState>
{
    private const int Channels = 7;
    private const int CyclesPerStep = 16;
    private const int Steps = 256;
    private const int Period = CyclesPerStep * Steps;

    private readonly PortMultiplexer _ports;
    private readonly Field[] _values;
    private readonly Field _off;
    private readonly Alarm _pinCheck;

    public PulseWidthModulators(ChipServices chip, PortMultiplexer ports)
        : base(chip, savedAs: "PulseWidthModulators")
    {
        _ports = ports;
        _values = new Field[Channels];
        for (var n = 0; n < Channels; n++)
            _values[n] = Registers.Claim($"PWM{n}")[$"PWM{n}"];
        _off = Registers.Claim("PCNT2")["PWMOFF"];
        _off.Register.Written += write =>
        {
            if (!_off.ChangedIn(write))
                return;
            State.Clock.Set(!_off.IsSet, Scheduler.Cycle);
            DriveOutputs();
        };

        // Frozen outputs keep their levels, whatever is written meanwhile.
        foreach (var (channel, value) in _values.Index())
        {
            value.Register.Written += _ =>
            {
                if (!_off.IsSet)
                    DriveOutput(channel);
            };
        }

        Scheduler.ClockChanged += () =>
        {
            if (!_off.IsSet)
                DriveOutputs();
        };

        _pinCheck = CreateAlarm("pinCheck", CheckPins);
        ports.RoutingChanged += SchedulePinCheck;
    }

    public override void Start()
    {
        State.Clock = GatedClock.StartingAt(Scheduler.Cycle, !_off.IsSet);
        DriveOutputs();
    }

    private void DriveOutputs()
    {
        for (var channel = 0; channel < Channels; channel++)
            DriveOutput(channel);
    }

    private void DriveOutput(int channel) => _ports.SetOutput(PinFunction.PWM0 + channel, OutputSignal(channel));

    private Signal OutputSignal(int channel)
    {
        var clock = Scheduler.Clock;
        var cyclesIntoPeriod = State.Clock.At(Scheduler.Cycle) % Period;
        var lowCycles = CyclesPerStep * (_values[channel].Value + 1);
        if (!clock.IsRunning || _off.IsSet || lowCycles >= Period)
            return Signal.Steady(isHigh: cyclesIntoPeriod >= lowCycles);

        return Signal.Alternating(
            isHigh: true,
            start: clock.TickOf(Scheduler.Cycle - cyclesIntoPeriod),
            width: lowCycles * clock.TicksPerCycle,
            period: Period * clock.TicksPerCycle
        );
    }

    /// <summary>Firmware may select a pin and pull it up in either order, so the check waits for a period.</summary>
    private void SchedulePinCheck()
    {
        for (var channel = 0; channel < Channels && !_pinCheck.IsSet; channel++)
        {
            if (_ports.IsRouted(PinFunction.PWM0 + channel))
                _pinCheck.SetAtCycle(Scheduler.Cycle + Period);
        }
    }

    private void CheckPins()
    {
        for (var function = PinFunction.PWM0; function < PinFunction.PWM0 + Channels; function++)
        {
            if (!_ports.IsRouted(function))
                continue;
            Log.RelyOn(PwmAssumptions.Waveform);
            _ports.WarnUnlessPulledUp(function);
            if (_off.IsSet)
            {
                Log.Warn(
                    BusWarnings.BlockOff,
                    "pwm",
                    $"{_ports.PinOf(function)} carries {function}, which is frozen; clear {_off}"
                );
            }
        }
    }
}
