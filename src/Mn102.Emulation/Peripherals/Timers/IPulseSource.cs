using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// Pulses inside the chip, numbered from reset. A block that counts them remembers a number and asks when that will
/// come, so it does no work for the pulses in between.
/// </summary>
internal interface IPulseSource
{
    /// <summary>
    /// The answers of <see cref="CycleOf"/> have changed, or a pulse came that it could not foretell.
    /// </summary>
    event Action? Changed;

    /// <summary>The pulses so far, one in this cycle included.</summary>
    long Count { get; }

    bool PulsesNow { get; }

    /// <summary>Cycles between pulses from the next one on; 0 if none are coming, or a pin times them.</summary>
    long Period { get; }

    /// <summary>Whether more can come without the firmware doing anything.</summary>
    bool IsActive { get; }

    /// <summary>
    /// The present cycle for a pulse that has come, and <see cref="Ticks.Never"/> for one that cannot be foretold.
    /// </summary>
    long CycleOf(long pulse);
}

/// <summary>A divider of SYSCLK that runs freely from power-on.</summary>
internal sealed class Prescaler(Scheduler scheduler, int cycles) : IPulseSource
{
    /// <summary>The manual gives the timers' and the ADC's clocks in BOSC, which is twice as fast as SYSCLK.</summary>
    public const int BoscPerCycle = 2;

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
