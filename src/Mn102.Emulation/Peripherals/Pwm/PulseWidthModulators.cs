using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Pwm;

internal sealed class PwmState
{
    [SavedAs("Clock")]
    public GatedClock Clock;
}

/// <summary>
/// The seven 8-bit modulators on one counter (manual chapter 10). Their outputs are formulas, so they never set an
/// alarm.
/// </summary>
internal sealed class PulseWidthModulators : Peripheral<PwmState>
{
    private const int Channels = 7,
        CyclesPerStep = 16,
        Steps = 256,
        Period = CyclesPerStep * Steps;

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

        // Firmware may select a pin and pull it up in either order, so the pins are judged a period after a change.
        _pinCheck = CreateAlarm("pinCheck", CheckPins);
        ports.RoutingChanged += () =>
        {
            for (var channel = 0; channel < Channels && !_pinCheck.IsSet; channel++)
            {
                if (ports.IsRouted(PinFunction.PWM0 + channel))
                    _pinCheck.SetAtCycle(Scheduler.Cycle + Period);
            }
        };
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

    private void DriveOutput(int channel)
    {
        var clock = Scheduler.Clock;
        var phase = State.Clock.At(Scheduler.Cycle) % Period;
        var low = CyclesPerStep * (_values[channel].Value + 1);
        _ports.SetOutput(
            PinFunction.PWM0 + channel,
            !clock.IsRunning || _off.IsSet || low >= Period
                ? Signal.Steady(isHigh: phase >= low)
                : Signal.Alternating(
                    true,
                    clock.TickOf(Scheduler.Cycle - phase),
                    low * clock.TicksPerCycle,
                    Period * clock.TicksPerCycle
                )
        );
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
