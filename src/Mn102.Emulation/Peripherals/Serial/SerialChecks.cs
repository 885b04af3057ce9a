using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>The manual's rules for using a serial interface.</summary>
internal sealed class SerialChecks(RunLog log, SerialRegisters regs, PortMultiplexer ports, SerialPins pins)
{
    private const long MaxUartBitRate = 375_000;
    private const long MaxClockedBitRate = 12_000_000;

    private string Name => regs.Control.Name;

    private bool DrivesClockPin => ports.IsRouted(pins.Clock) || ports.PinOf(pins.Clock).ChipDrive != Drive.None;

    public void CheckControl(RegisterWrite write, bool isBusy)
    {
        if (isBusy && ((write.Old ^ regs.Control.Value) & regs.FormatMask) != 0)
        {
            log.Warn(
                SerialWarnings.ChangedWhileBusy,
                Name,
                $"{Name} changes format, clock or I2CS in mid-character; wait for its end"
            );
        }

        if (!Enum.IsDefined((SerialParity)regs.ParityField.Value))
        {
            log.Warn(
                SerialWarnings.Parity,
                Name,
                $"{regs.ParityField} = {regs.ParityField.Value} is reserved and taken as none; use 0 or 4 to 7"
            );
        }

        if (!regs.Transmits.IsSet && !regs.Receives.IsSet)
            return;

        log.RelyOn(SerialAssumptions.Control);
        log.RelyOn(regs.Mode == SerialMode.I2c ? SerialAssumptions.SerialI2c : SerialAssumptions.Timing);

        // The pin clock makes a transfer clocked whatever PTL says, and working MN102H code relies on that.
        var hasWrongClock = regs.Clock switch
        {
            SerialClock.Timer1By2 => regs.RequestedMode is SerialMode.Uart or SerialMode.I2c,
            SerialClock.Pin => regs.RequestedMode is SerialMode.I2c,
            _ => false,
        };
        if (hasWrongClock)
        {
            log.Warn(
                SerialWarnings.Clock,
                Name,
                $"a UART or I2C master needs a timer divided by 8; set {regs.ClockField} to 1 or 3"
            );
        }

        if (regs.Clock == SerialClock.Pin && DrivesClockPin)
        {
            log.Warn(
                SerialWarnings.ClockPin,
                Name,
                $"{pins.Clock} is the clock input, but the chip drives {ports.PinOf(pins.Clock)}; "
                    + $"clear the pin's mode and direction bits"
            );
        }
    }

    public void CheckI2cPins()
    {
        if (!regs.OpenDrain.IsSet)
            log.Warn(SerialWarnings.I2cPushPull, Name, $"I2C needs open-drain pins; set {regs.OpenDrain}");
    }

    public void CheckStatusRead(bool stoppedUnheard)
    {
        if (stoppedUnheard)
        {
            log.Warn(
                SerialWarnings.I2cSequence,
                Name + " stop",
                $"{regs.SawStop} stays 0 unless the receiver is on; set {regs.Receives}"
            );
        }
    }

    /// <summary>Whether the character just written can be sent.</summary>
    /// <param name="timer">Null for an outside clock.</param>
    /// <param name="clock">SYSCLK.</param>
    /// <param name="isAddress">It is the first byte after an I2C start.</param>
    public bool AdmitCharacter(Timer8? timer, SystemClock clock, bool isAddress)
    {
        if (regs.IsSending.IsSet || !regs.Transmits.IsSet)
        {
            var remedy = regs.IsSending.IsSet ? $"wait until {regs.IsSending} is 0" : $"set {regs.Transmits} first";
            log.Warn(
                SerialWarnings.CharacterDropped,
                remedy,
                $"the character written to {regs.Buffer} is dropped; {remedy}"
            );
            return false;
        }

        // Firmware that only receives writes a dummy character to get clocks, and needs no data output.
        var mayOnlyReceive = regs.Mode == SerialMode.Clocked && regs.Receives.IsSet;
        if (regs.Mode == SerialMode.I2c || (!ports.IsRouted(pins.In) && !mayOnlyReceive))
            ports.WarnUnlessRouted(pins.Out, "nothing is sent");

        if (timer is null)
            return true;

        if (regs.Mode != SerialMode.Uart)
            ports.WarnUnlessRouted(pins.Clock, "no clock goes out");

        // FF is the dummy byte that a read sends. Straight after a start it means that the address was left out.
        var lacksAddress = isAddress && regs.Buffer.Value == byte.MaxValue;
        if (regs.Mode == SerialMode.I2c && (!regs.HoldsBus.IsSet || lacksAddress))
        {
            log.Warn(
                SerialWarnings.I2cSequence,
                Name + " start",
                $"an I2C transfer, a read too, begins with a start and an address; "
                    + $"set {regs.HoldsBus}, then write the address"
            );
        }

        CheckRate(timer, clock);
        return true;
    }

    public void CheckRate(Timer8 timer, SystemClock clock)
    {
        var ticksPerBit = timer.Period * regs.UnderflowsPerBit * clock.TicksPerCycle;
        if (!timer.IsRunning)
        {
            log.Warn(
                SerialWarnings.TimerStopped,
                Name,
                $"{Name} takes its bit clock from {timer}, which is stopped; start it first"
            );
        }
        else if (regs.Mode == SerialMode.Uart && ticksPerBit is > 0 and < Ticks.PerSecond / MaxUartBitRate)
        {
            log.Warn(
                SerialWarnings.Rate,
                Name,
                $"{Ticks.PerSecond / ticksPerBit} bit/s is above the UART's {MaxUartBitRate}; slow {timer} down"
            );
        }
    }

    public void CheckOutsideClock(long ticksPerBit)
    {
        if (ticksPerBit < Ticks.PerSecond / MaxClockedBitRate)
        {
            log.Warn(
                SerialWarnings.Rate,
                Name,
                $"the clock on {ports.PinOf(pins.Clock)} is above the limit of {MaxClockedBitRate} bit/s"
            );
        }
    }
}
