using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Power;

internal sealed class WatchdogState
{
    /// <summary>The count when the watchdog was last paused or restarted.</summary>
    [SavedAs("Count")]
    public long Count;

    /// <summary>The chip is in HALT or STOP.</summary>
    [SavedAs("IsPaused")]
    public bool IsPaused;
}

/// <summary>
/// Raises a nonmaskable interrupt, not a reset, unless software keeps clearing it (manual p.42). While it runs, its
/// count is not stored: it follows from the time left until the overflow alarm.
/// </summary>
internal sealed class Watchdog : Peripheral<WatchdogState>
{
    private readonly Field _disabled;
    private readonly InterruptLine _line;
    private readonly PortMultiplexer _ports;
    private readonly Alarm _overflow;
    private readonly Alarm _flagCheck;
    private readonly int? _chosenPeriod;

    public Watchdog(ChipServices chip, InterruptController interrupts, PortMultiplexer ports, int? period)
        : base(chip, savedAs: "Watchdog")
    {
        _line = interrupts["WD"];
        _ports = ports;
        _chosenPeriod = period;
        _overflow = CreateAlarm("overflow", Overflow);
        _flagCheck = CreateAlarm("flagCheck", () => WarnIfFlagSet("is still set a watchdog period after STOP"));
        _disabled = Registers.Claim("CPUM")["NWDEN"];
        _disabled.Register.Written += write =>
        {
            if (!_disabled.ChangedIn(write))
                return;
            Log.RelyOn(PowerAssumptions.WatchdogControl);
            Restart(count: 0);
        };
        _line.Requested.Register.Written += _ =>
        {
            if (!_line.Requested.IsSet)
                _flagCheck.Cancel();
            ShowFlag();
        };
    }

    /// <summary>In SYSCLK cycles.</summary>
    public int Period => _chosenPeriod ?? Log.Assume(PowerAssumptions.WatchdogPeriod);

    public void Pause()
    {
        var isRunning = _overflow.DueCycle != Ticks.Never;
        var cyclesLeft = _overflow.DueCycle - Scheduler.Cycle;
        var count = isRunning ? Period - cyclesLeft : 0;
        State.IsPaused = true;
        Restart(count);
    }

    public void Resume()
    {
        State.IsPaused = false;
        Restart(State.Count);
    }

    public void PrepareForStop() => WarnIfFlagSet("is set on entering STOP");

    /// <summary>The counter has timed the oscillator's restart, and overflowed without an interrupt (p.43).</summary>
    public void FinishStop()
    {
        State.Count = 0;
        _line.Requested.Set(true);
        _flagCheck.SetAtCycle(Scheduler.Cycle + Period);
        ShowFlag();
    }

    public override void Start() => Restart(count: 0);

    private void Restart(long count)
    {
        State.Count = count;
        _overflow.SetAtCycle(_disabled.IsSet || State.IsPaused ? Ticks.Never : Scheduler.Cycle + Period - count);
    }

    private void Overflow()
    {
        Restart(count: 0);
        _line.Request();
        ShowFlag();
    }

    private void ShowFlag()
    {
        if (_ports.IsRouted(PinFunction.WDOUT))
            Log.RelyOn(PowerAssumptions.StatusPins);
        _ports.SetOutput(PinFunction.WDOUT, Signal.Steady(_line.Requested.IsSet));
    }

    private void WarnIfFlagSet(string when)
    {
        if (_line.Requested.IsSet)
        {
            Log.Warn(
                PowerWarnings.WatchdogFlagAtStop,
                when,
                $"{_line.Requested} {when}; clear it before STOP and again after waking"
            );
        }
    }
}
