using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// The state of a <see cref="Timer8"/>. Each timer of a chain keeps its own copy of the whole chain's count, and shows
/// one byte of it.
/// </summary>
internal sealed class Timer8State
{
    /// <summary>The count of the whole chain when the timer was last synced.</summary>
    [SavedAs("Value")]
    public long Value;

    /// <summary>The TMnBR registers of the whole chain, as one number.</summary>
    [SavedAs("Reload")]
    public long Reload;

    /// <summary>The number of the timer that is the chain's lowest byte, and whose source clocks the chain.</summary>
    [SavedAs("Lowest")]
    public int Lowest;

    /// <summary>The bit of <see cref="Value"/> at which this timer's own byte starts.</summary>
    [SavedAs("Shift")]
    public int Shift;

    /// <summary>This timer is the chain's highest byte, so it requests the interrupt and toggles its output.</summary>
    [SavedAs("IsTop")]
    public bool IsTop = true;

    /// <summary>
    /// The period of the prescaler that clocks the chain. It is 0 if the chain is stopped or counts edges.
    /// </summary>
    [SavedAs("Divisor")]
    public int CyclesPerCount;

    /// <summary>The chain is running, and counts the rising edges on a pin.</summary>
    [SavedAs("CountsEdges")]
    public bool CountsEdges;

    /// <summary>The number of the prescaler's pulse at which the chain held <see cref="Value"/>.</summary>
    [SavedAs("SyncedPulse")]
    public long SyncedPulse;

    /// <summary>The underflows from reset up to the last sync.</summary>
    [SavedAs("Underflows")]
    public long Underflows;

    /// <summary>The cycle of the last of those underflows.</summary>
    [SavedAs("LastUnderflowCycle")]
    public long LastUnderflowCycle = -1;

    /// <summary>When the pin last rose. Used only to warn of a clock that is too fast.</summary>
    [SavedAs("LastEdgeTick")]
    public long LastEdgeTick = -Ticks.PerSecond;

    /// <summary>The flip-flop behind TMnIO, which each underflow toggles.</summary>
    [SavedAs("Output")]
    public bool Output;

    /// <summary>TMnS has changed since LD was last 1. Used only for a warning.</summary>
    [SavedAs("SourceChangedSinceLoad")]
    public bool SourceChangedSinceLoad;
}
