using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>A divider of SYSCLK that runs freely from power-on.</summary>
internal sealed class Prescaler(Scheduler scheduler, int cycles) : IPulseSource
{
    /// <summary>The manual gives the timers' and the ADC's clocks in BOSC, which is twice as fast as SYSCLK.</summary>
    public const int BoscPerCycle = 2;

    /// <summary>The cycles in a period of BOSC/4, which is the fastest clock that a timer can count.</summary>
    public const int FastestTimerClock = 4 / BoscPerCycle;

    /// <summary>Never raised: the pulses come at fixed cycles.</summary>
    public event Action? Changed
    {
        add { }
        remove { }
    }

    public long Count => scheduler.Cycle / cycles;

    public bool PulsesNow => scheduler.Cycle % cycles == 0;

    public long Period => cycles;

    public bool IsActive => scheduler.Clock.IsRunning;

    public long CycleOf(long pulse) => Math.Max(pulse * cycles, scheduler.Cycle);
}
