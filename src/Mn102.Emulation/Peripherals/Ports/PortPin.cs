using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Pins;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>
/// The port logic of one pin: its bits in the port's registers, and the drive that follows from them.
/// </summary>
internal sealed class PortPin
{
    private static readonly PinMode PlainPort = new(null, DriveRule.Port);
    private static readonly PinMode Reserved = new(null, DriveRule.Reserved);

    private readonly RunLog _log;
    private readonly Field _pullUp;
    private readonly Field _latch;
    private readonly Field _direction;
    private readonly Field? _otherModeField;
    private readonly Field? _forcedPullUpOff;
    private readonly Register _pcnt0;
    private readonly Register _osd1;

    public PortPin(PinDefinition definition, Pin pad, RegisterBus registers, RunLog log)
    {
        Definition = definition;
        Pad = pad;
        _log = log;
        var port = $"P{definition.Port}";
        Field BitOf(string kind) => registers.Claim(port + kind)[port + kind + definition.Bit];
        Field? ModeBits(string? name) => name is null ? null : registers.Claim(port + "MD")[name];

        _pullUp = BitOf("PUP");
        _latch = BitOf("OUT");
        _direction = BitOf("DIR");
        Input = BitOf("IN");
        ModeField = ModeBits(definition.ModeField);
        _otherModeField = ModeBits(definition.OtherModeField);

        _forcedPullUpOff = definition.Port >= PinTable.FirstQfpOnlyPort ? registers.Claim("PCNT2")["P7P8CNT"] : null;
        _pcnt0 = registers.Claim("PCNT0");
        _osd1 = registers.Claim("OSD1");
    }

    public PinDefinition Definition { get; }

    public Pin Pad { get; }

    /// <summary>The pin's bit of PnIN.</summary>
    public Field Input { get; }

    public Field? ModeField { get; }

    public int ModeValue => (ModeField?.Value ?? 0) | (_otherModeField?.Value ?? 0);

    public PinMode Mode =>
        ModeValue switch
        {
            0 => PlainPort,
            var value when value <= Definition.Modes.Length => Definition.Modes[value - 1],
            _ => Reserved,
        };

    /// <summary>The rule of the present mode, unless OSD1 has turned the pin's DAC output into a digital one.</summary>
    public DriveRule Rule => Mode.DigitalBy is { } digital && _osd1[digital].IsSet ? DriveRule.Output : Mode.Rule;

    /// <summary>Nothing drives it, and its digital input buffer is on.</summary>
    public bool IsFloatingInput => Rule != DriveRule.Analog && Pad.Level == PinLevel.Floating;

    public bool ReadsHigh => Rule != DriveRule.Analog && Pad.Level == PinLevel.High;

    /// <summary>Ports 7 and 8 are pulled up, whatever PnPUP holds, until PCNT2.P7P8CNT is set.</summary>
    public bool HasForcedPullUp => _forcedPullUpOff is { IsSet: false };

    /// <summary>Works out how the chip drives the pin now, and warns of new mistakes in its set-up.</summary>
    public void Refresh(PortState state)
    {
        var mode = Mode;
        var rule = Rule;
        var drive = PushPullDrive(mode, rule, state);
        var isOpenDrain =
            Definition.IsOpenDrain
            || rule == DriveRule.PullsLow
            || (mode.OpenDrainBy is { } field && _pcnt0[field].IsSet);
        if (isOpenDrain)
            drive = drive.WithoutHigh();

        if (mode != PlainPort)
            _log.RelyOn(PortAssumptions.PinDriveRules);
        if (Definition.IsOpenDrain && rule == DriveRule.Port && _direction.IsSet)
            _log.RelyOn(PortAssumptions.OpenDrainPorts);

        ref var known = ref state.Faults[Definition.Port, Definition.Bit];
        var faults = FindFaults(rule, drive, isOpenDrain);
        WarnOf(faults & ~known);
        known = faults;
        Pad.SetChipSide(drive, _pullUp.IsSet || HasForcedPullUp);
    }

    /// <summary>What the pin would carry if it were not open drain. The default signal drives nothing.</summary>
    private Signal PushPullDrive(PinMode mode, DriveRule rule, PortState state)
    {
        if (mode.EnabledBy is { } enable && !_pcnt0[enable].IsSet)
            return default;

        var blockOutput = mode.Output is { } function ? state.Outputs[(int)function] : default;
        return rule switch
        {
            DriveRule.Port when _direction.IsSet => Signal.Steady(_latch.IsSet),
            DriveRule.Timer when _direction.IsSet => blockOutput,
            DriveRule.Output or DriveRule.PullsLow => blockOutput,
            _ => default,
        };
    }

    private PinFaults FindFaults(DriveRule rule, Signal drive, bool isOpenDrain)
    {
        var faults = PinFaults.None;
        if (_pullUp.IsSet && !isOpenDrain && !drive.Includes(Drive.None))
            faults |= PinFaults.PullUpOnOutput;
        if (rule == DriveRule.Reserved)
            faults |= PinFaults.ReservedMode;
        if (rule == DriveRule.Analog && _direction.IsSet)
            faults |= PinFaults.AnalogOutput;
        if (Pad.Name == PinTable.ResetPin && drive.Includes(Drive.Low))
            faults |= PinFaults.ResetLow;

        var isOscillatorPin = Definition.Modes is [{ Function: PinFunction.OSDXI or PinFunction.OSDXO }];
        if (isOscillatorPin && ModeValue == 0 && _direction.IsSet && _osd1["OSCSEL"].IsSet)
            faults |= PinFaults.OscillatorAsPort;
        return faults;
    }

    private void WarnOf(PinFaults faults)
    {
        var name = Pad.Name;
        if (faults.HasFlag(PinFaults.PullUpOnOutput))
        {
            _log.Warn(
                PortWarnings.PullUpOnOutput,
                name,
                $"{name} is an output with its pull-up on; clear {_pullUp} first"
            );
        }

        if (faults.HasFlag(PinFaults.ReservedMode))
        {
            _log.Warn(
                PortWarnings.ReservedPinMode,
                name,
                $"{ModeField} = {ModeValue} is reserved, so {name} is an input; use 0, 1 or 2"
            );
        }

        if (faults.HasFlag(PinFaults.AnalogOutput))
        {
            _log.Warn(
                PortWarnings.AnalogPinOutput,
                name,
                $"{name} is the analog pin {Mode.Function} but set to output; clear {_direction}"
            );
        }

        if (faults.HasFlag(PinFaults.ResetLow))
        {
            _log.RelyOn(PortAssumptions.ResetPinOutput);
            _log.Warn(
                PortWarnings.ResetPinLow,
                $"{name} is also RST, and driving it low may reset a real chip; leave {_direction} at 0"
            );
        }

        if (faults.HasFlag(PinFaults.OscillatorAsPort))
        {
            _log.Warn(
                PortWarnings.OscillatorPinAsPort,
                name,
                $"{name} is free as a port only while OSD1.OSCSEL is 0; use another pin"
            );
        }
    }
}
