using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>
/// The state of an <see cref="HCounter"/>. It includes the settings that have been in force since
/// <see cref="SyncedTick"/>, because the time since then must be counted by those even when the registers have changed.
/// </summary>
internal sealed class HCounterState
{
    /// <summary>The edges of the present interval up to <see cref="SyncedTick"/>.</summary>
    [SavedAs("Count")]
    public long Count;

    /// <summary>When the count was last brought up to date.</summary>
    [SavedAs("SyncedTick")]
    public long SyncedTick;

    /// <summary>When a pin last ended an interval. Used only for a warning.</summary>
    [SavedAs("LastResetTick")]
    public long LastResetTick = -Ticks.PerSecond;

    /// <summary>The speed of SYSCLK.</summary>
    [SavedAs("Clock")]
    public SystemClock Clock;

    /// <summary>The count of cycles that times the intervals. It stands still while PCNT0.HCNTOFF is 1.</summary>
    [SavedAs("Divider")]
    public GatedClock Divider;

    /// <summary>The length of an interval. It is 0 if a pin ends the intervals, or nothing does.</summary>
    [SavedAs("IntervalCycles")]
    public int IntervalCycles;

    /// <summary>The block is on and SYSCLK runs.</summary>
    [SavedAs("IsCounting")]
    public bool IsCounting;

    /// <summary>Rising edges are counted, and not falling ones.</summary>
    [SavedAs("CountsRises")]
    public bool CountsRises;

    /// <summary>The level of the pin at <see cref="SyncedTick"/>.</summary>
    [SavedAs("WasHigh")]
    public bool WasHigh;

    /// <summary>The pin's mode keeps its edges from the counter. The intervals go on ending all the same.</summary>
    [SavedAs("IsCutOff")]
    public bool IsCutOff;
}
