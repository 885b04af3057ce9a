using Mn102.Emulation.Bus;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>The manual's rules for using the timers.</summary>
internal static class TimerChecks
{
    /// <summary>The three test registers are somewhere among the timers' addresses (p.314).</summary>
    public static void GuardTestRegisters(RegisterBus registers, RunLog log)
    {
        int AddressOf(string name) => registers.Claim(name).Definition.Address;
        var bytesPerTimer16 = AddressOf("TM5MD") - AddressOf("TM4MD");
        var area = new AddressRange(AddressOf("TM0BC"), AddressOf("TM5MD") + bytesPerTimer16);
        registers.AllowGapsIn(area, address =>
            log.Warn(
                TimerWarnings.TestRegister,
                $"0x{address:X6} is none of the timers' known registers, and may be a factory test register; "
                    + $"leave it alone"
            )
        );
    }

    public static void CheckPinClock(RunLog log, Scheduler scheduler, Pin pin, ref long lastEdge)
    {
        var shortest = scheduler.Clock.TicksPerCycle * Prescaler.FastestTimerClock;
        if (scheduler.Now - lastEdge < shortest)
        {
            log.Warn(
                TimerWarnings.ClockTooFast,
                pin.Name,
                $"the clock on {pin} is faster than BOSC/4, so a real timer would miss edges"
            );
        }

        lastEdge = scheduler.Now;
    }

    public static void CheckSynchronous(RunLog log, Scheduler scheduler, Pin pin)
    {
        var clock = scheduler.Clock;
        var ticksPerBosc = clock.TicksPerCycle / Prescaler.BoscPerCycle;
        if ((scheduler.Now - clock.StartTick) % ticksPerBosc != 0)
        {
            log.Warn(
                TimerWarnings.ClockAsynchronous,
                pin.Name,
                $"the clock on {pin} is not in step with BOSC, as timers 4 and 5 want it"
            );
        }
    }

    public static void CheckMode(
        RunLog log,
        Timer16Registers regs,
        RegisterWrite write,
        bool drivesPin,
        bool buffersLoaded
    )
    {
        var name = regs.Mode.Name;
        var starts = regs.Enabled.IsSet && !regs.Enabled.WasSetBefore(write);
        var releases = regs.Released.IsSet && !regs.Released.WasSetBefore(write);
        if (!starts && !releases)
            return;

        log.RelyOn(TimerAssumptions.Timer16Modes);
        log.RelyOn(TimerAssumptions.Timer16Matches);
        if (starts && !regs.Released.WasSetBefore(write))
        {
            log.Warn(
                TimerWarnings.Start,
                name,
                $"{regs.Enabled} is set before {regs.Released} was; set NLD first, or a count may be lost"
            );
        }

        var changedBits = write.Old ^ regs.Mode.Value;
        var startBits = regs.Enabled.Bits.Mask | regs.Released.Bits.Mask;
        if ((changedBits & ~startBits) != 0)
        {
            log.Warn(
                TimerWarnings.ModeChanged,
                name,
                $"{name} changes mode in a write that sets NLD or EN; write the mode with both at 0 first"
            );
        }

        if (!Enum.IsDefined(regs.Source))
        {
            log.Warn(
                TimerWarnings.ReservedSource,
                name,
                $"{regs.SourceField} = {regs.SourceField.Value} is reserved, and counts nothing; use 0 to 5"
            );
        }

        if (starts || regs.Triggered.IsSet)
            CheckReadyToRun(log, regs, drivesPin, buffersLoaded);
    }

    public static void CheckCompareWrite(
        RunLog log,
        Timer16Registers regs,
        Register register,
        RegisterWrite write,
        bool drivesPin
    )
    {
        if (regs.Captures)
        {
            log.Warn(
                TimerWarnings.CaptureWrite,
                register.Name,
                $"{register} ignores writes in a capture mode; set {regs.FunctionField} to 0 first"
            );
        }

        if (!regs.Enabled.IsSet)
            return;
        if (regs.Function == Timer16Function.Compare && drivesPin && register.Value != write.Old)
        {
            log.Warn(
                TimerWarnings.UnbufferedPwm,
                regs.Mode.Name,
                $"{register} changes during PWM with a single buffer, which can lose a pulse and an interrupt; "
                    + $"set {regs.FunctionField} to 1"
            );
        }

        CheckCompareRange(log, regs);
    }

    private static void CheckReadyToRun(RunLog log, Timer16Registers regs, bool drivesPin, bool buffersLoaded)
    {
        var name = regs.Mode.Name;
        var mayCountDown = regs.IsEncoder || regs.Direction != Timer16Direction.Up;
        if ((regs.Captures || drivesPin) && mayCountDown)
        {
            log.Warn(
                TimerWarnings.Direction,
                name,
                $"PWM and capture need a timer that counts up; set {regs.DirectionField} to 0"
            );
        }

        if (regs.Function == Timer16Function.BufferedCompare && !buffersLoaded)
        {
            log.Warn(
                TimerWarnings.BuffersNotLoaded,
                name,
                $"{name} selects double buffering, but the first period has no values; "
                    + $"write to {regs.LoadA} and {regs.LoadB} before starting"
            );
        }

        CheckCompareRange(log, regs);
    }

    private static void CheckCompareRange(RunLog log, Timer16Registers regs)
    {
        if (!regs.Captures && regs.Loops.IsSet && regs.B.Value >= regs.A.Value && regs.B.Value != Counter16.Top)
        {
            log.Warn(TimerWarnings.CompareRange, regs.B.Name, $"{regs.B} is not below {regs.A}, so output A stays low");
        }
    }
}
