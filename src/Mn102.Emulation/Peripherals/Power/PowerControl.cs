using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Power;

/// <summary>
/// The speeds NORMAL and SLOW, the sleeps HALT and STOP (manual chapter 3), and the clock and status pins that show
/// them. A write to CPUM takes effect only when its instruction has finished, in <see cref="Settle"/>.
/// </summary>
internal sealed class PowerControl : Peripheral<PowerState>
{
    private readonly InterruptController _interrupts;
    private readonly Watchdog _watchdog;
    private readonly PortMultiplexer _ports;
    private readonly Alarm _oscillatorStable;
    private readonly Field _stop;
    private readonly Field _halt;
    private readonly Field _osc1;
    private readonly Field _osc0;
    private readonly Field _pllOff;
    private readonly Field _clockOutputDivider;
    private readonly Field _testBits;

    public PowerControl(ChipServices chip, InterruptController interrupts, Watchdog watchdog, PortMultiplexer ports)
        : base(chip, savedAs: "PowerControl")
    {
        _interrupts = interrupts;
        _watchdog = watchdog;
        _ports = ports;
        _oscillatorStable = CreateAlarm("oscillatorStable", FinishStop);
        var cpum = Registers.Claim("CPUM");
        var pcnt0 = Registers.Claim("PCNT0");

        _stop = cpum["STOP"];
        _halt = cpum["HALT"];
        _osc1 = cpum["OSC1"];
        _osc0 = cpum["OSC0"];
        _pllOff = pcnt0["PLLPOFF"];
        _clockOutputDivider = pcnt0["SCLKF"];
        _testBits = Registers.Claim("PCNT2")["TEST"];

        // The page of the manual that gives the access width of CPUM is lost, so any width is accepted.
        cpum.WidthWarning = null;

        cpum.Written += _ => OnModeWritten();
        pcnt0.Written += CheckPllSwitch;
        _testBits.Register.Written += _ => CheckTestBits();
        Scheduler.ClockChanged += DriveClockOutput;
        ports.RoutingChanged += DriveClockOutput;
    }

    public bool IsAsleep => State.Sleep != Sleep.Awake;

    /// <summary>Whether anything but a reset could end the sleep.</summary>
    public bool CanWake => State.Sleep == Sleep.RestartingOscillator || (IsAsleep && _interrupts.HasActiveSource);

    private bool IsNormalSelected => !_osc1.IsSet && !_osc0.IsSet;

    private Sleep SelectedSleep =>
        (_stop.IsSet, _halt.IsSet) switch
        {
            (true, _) => Sleep.Stopped,
            (false, true) => Sleep.Halted,
            (false, false) => Sleep.Awake,
        };

    private int SelectedTicksPerCycle => IsNormalSelected ? Ticks.PerNormalCycle : Ticks.PerSlowCycle;

    /// <summary>
    /// At an instruction boundary: enters the mode that was just written, and leaves a sleep that a request has ended.
    /// </summary>
    public void Settle()
    {
        if (State.HasNewMode)
            EnterMode();
        if (State.Sleep is not (Sleep.Halted or Sleep.Stopped) || !_interrupts.HasRequest)
            return;

        Log.RelyOn(PowerAssumptions.WakeRule);
        if (State.Sleep == Sleep.Halted)
        {
            Wake();
            return;
        }

        // The watchdog's counter times the restart of the oscillator.
        Log.RelyOn(PowerAssumptions.StopWait);
        State.Sleep = Sleep.RestartingOscillator;
        _oscillatorStable.SetAtTick(Scheduler.Now + ((long)_watchdog.Period * SelectedTicksPerCycle));
    }

    public override void Start() => Scheduler.SetClock(SelectedTicksPerCycle);

    private void OnModeWritten()
    {
        State.HasNewMode = true;
        Log.RelyOn(PowerAssumptions.ModeCodes);
        CheckModeCode();
        if (SelectedSleep != Sleep.Awake)
            CheckBeforeSleep();
    }

    private void CheckModeCode()
    {
        if (_stop.IsSet && _halt.IsSet)
        {
            Log.Warn(
                PowerWarnings.UndefinedPowerMode,
                "sleep",
                $"{_stop} and {_halt} are both 1, taken as STOP; set only one"
            );
        }

        if (_osc1.IsSet && !_osc0.IsSet)
        {
            Log.Warn(
                PowerWarnings.UndefinedPowerMode,
                "clock",
                $"CPUM.OSC1:OSC0 = 10 names no mode and is taken as SLOW; use 00 (NORMAL) or 11 (SLOW)"
            );
        }

        if (IsNormalSelected && _pllOff.IsSet)
        {
            Log.Warn(
                PowerWarnings.NormalWithoutPll,
                $"NORMAL mode needs the PLL; clear {_pllOff} while still in SLOW mode"
            );
        }
    }

    private void CheckBeforeSleep()
    {
        if (!_interrupts.HasEnabledGroup)
        {
            Log.Warn(
                PowerWarnings.SleepWithoutWake,
                $"no interrupt group is enabled, so only a reset can end this HALT or STOP; set an xICH's IE bit first"
            );
        }

        if (_stop.IsSet)
            _watchdog.PrepareForStop();
        _ports.CheckBeforeSleep();
    }

    private void EnterMode()
    {
        State.HasNewMode = false;

        // Only a debugger or scenario can write CPUM during a sleep, and so end it without a request.
        if (IsAsleep)
        {
            _oscillatorStable.Cancel();
            ShowStop(false);
            _watchdog.Resume();
        }

        State.Sleep = SelectedSleep;
        if (IsAsleep)
            _watchdog.Pause();
        if (_stop.IsSet)
            ShowStop(true);
        Scheduler.SetClock(_stop.IsSet ? 0 : SelectedTicksPerCycle);
    }

    private void FinishStop()
    {
        Scheduler.SetClock(SelectedTicksPerCycle);
        _watchdog.FinishStop();
        ShowStop(false);
        Wake();
    }

    private void Wake()
    {
        State.Sleep = Sleep.Awake;
        _stop.Set(false);
        _halt.Set(false);
        _watchdog.Resume();
        _interrupts.NoteWake();
    }

    private void ShowStop(bool isStopped)
    {
        if (_ports.IsRouted(PinFunction.STOP))
            Log.RelyOn(PowerAssumptions.StatusPins);
        _ports.SetOutput(PinFunction.STOP, Signal.Steady(isStopped));
    }

    private void DriveClockOutput()
    {
        if (!_ports.IsRouted(PinFunction.SYSCLK))
            return;
        var clock = Scheduler.Clock;
        var divider = Log.Assume(PowerAssumptions.ClockOutputDividers)[_clockOutputDivider.Value];
        long period = clock.TicksPerCycle * divider;
        var signal = clock.IsRunning
            ? new Signal(Drive.Low, Drive.High, clock.StartTick, period / 2, period)
            : Signal.Steady(Drive.Low);
        _ports.SetOutput(PinFunction.SYSCLK, signal);
    }

    private void CheckPllSwitch(RegisterWrite write)
    {
        if (!_pllOff.ChangedIn(write))
            return;
        Log.RelyOn(PowerAssumptions.PllSwitch);
        if (IsNormalSelected)
        {
            Log.Warn(
                PowerWarnings.PllChangedInNormal,
                $"{_pllOff} is changed in NORMAL mode, which runs on the PLL; switch to SLOW first"
            );
        }
    }

    private void CheckTestBits()
    {
        if (_testBits.IsSet)
            Log.Warn(PowerWarnings.TestBits, $"{_testBits} is for the factory and must be written as 0");
    }
}
