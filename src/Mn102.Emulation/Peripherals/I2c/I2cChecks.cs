using Mn102.Emulation.Bus;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>The rules for using the I2C controller.</summary>
internal sealed class I2cChecks
{
    // Both limits are from p.299.
    private const long MaxHertz = 100_000;
    private const long BusFreeMicroseconds = 20;

    private static readonly PinFunction[][] Lines =
    [
        [PinFunction.SDA0, PinFunction.SCL0],
        [PinFunction.SDA1, PinFunction.SCL1],
    ];

    private readonly RunLog _log;
    private readonly Scheduler _scheduler;
    private readonly I2cRegisters _regs;
    private readonly PortMultiplexer _ports;

    public I2cChecks(RunLog log, Scheduler scheduler, I2cRegisters regs, PortMultiplexer ports)
    {
        _log = log;
        _scheduler = scheduler;
        _regs = regs;
        _ports = ports;
        regs.Off.GuardAccess(log, regs.Command);
        foreach (var field in (Field[])[.. regs.Channels, regs.Rate, regs.Off])
        {
            // The multiplexer acts on a write at once, so the state of the bus is noted before it.
            var wasBusy = false;
            field.Register.Writing += () => wasBusy = !regs.IsBusFree.IsSet && regs.Command.WasTouched;
            field.Register.Written += write =>
            {
                if (wasBusy && field.ChangedIn(write))
                {
                    log.Warn(
                        I2cWarnings.ChangedWhileBusy,
                        field.Bits.Name,
                        $"{field} changes during a transfer; wait until {regs.IsBusFree} is 1"
                    );
                }
            };
        }
    }

    public void CheckCommand(I2cPhase phase, int halfPeriod, bool acknowledged)
    {
        _log.RelyOn(I2cAssumptions.Model);
        if (_regs.Start.IsSet && _regs.Stop.IsSet)
        {
            _log.Warn(
                I2cWarnings.Command,
                "both",
                $"{_regs.Start} and {_regs.Stop} are both 1, which is taken as neither; set only one"
            );
        }

        if (phase is I2cPhase.Starting or I2cPhase.Low or I2cPhase.Rising or I2cPhase.High or I2cPhase.SlaveByte)
        {
            _log.Warn(
                I2cWarnings.Command,
                "early",
                $"{_regs.Command} is written in mid-byte; wait for the I2C request first"
            );
        }

        var isReading = phase == I2cPhase.Waiting && _regs.Role == I2cRole.MasterReceiver;
        if (isReading && acknowledged && (_regs.AsksForStart || _regs.AsksForStop))
        {
            _log.Warn(
                I2cWarnings.Command,
                "acknowledged",
                $"a read ends after an acknowledge, so the slave may be holding SDA; "
                    + $"read the last byte with {_regs.Refuses} = 1"
            );
        }

        if (phase is I2cPhase.Waiting or I2cPhase.SlaveWaiting)
            return;
        CheckConnection();
        if (!_regs.AsksForStart || !_scheduler.Clock.IsRunning)
            return;
        _log.RelyOn(I2cAssumptions.Timing);
        var hertz = Ticks.PerSecond / (2 * halfPeriod * _scheduler.Clock.TicksPerCycle);
        if (hertz > MaxHertz)
            _log.Warn(I2cWarnings.Rate, $"{_regs.Rate} gives {hertz} Hz on SCL, above the limit of {MaxHertz}");
    }

    public void CheckBusFreeTime(long ticks)
    {
        if (ticks < BusFreeMicroseconds * Ticks.PerMicrosecond)
        {
            _log.Warn(
                I2cWarnings.BusFreeTime,
                $"a START comes less than {BusFreeMicroseconds} us after a STOP; wait longer"
            );
        }
    }

    private void CheckConnection()
    {
        if (!_regs.Channels[0].IsSet && !_regs.Channels[1].IsSet)
        {
            _log.Warn(
                I2cWarnings.NoChannel,
                $"the controller is connected to no pins; set {_regs.Channels[0]} or {_regs.Channels[1]}"
            );
        }

        // The manual's examples select both channels and route one, so one complete channel is enough.
        var isConnected = false;
        for (var channel = 0; channel < Lines.Length; channel++)
            isConnected |= _regs.Channels[channel].IsSet && Array.TrueForAll(Lines[channel], _ports.IsRouted);
        for (var channel = 0; channel < Lines.Length; channel++)
        {
            if (!_regs.Channels[channel].IsSet)
                continue;
            foreach (var line in Lines[channel])
            {
                if (!isConnected)
                    _ports.WarnUnlessRouted(line, "the I2C controller cannot drive it");
                _ports.WarnUnlessPulledUp(line);
            }
        }
    }
}
