using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>The state of a <see cref="Timer16"/>.</summary>
internal sealed class Timer16State
{
    /// <summary>The counter as it was when the timer was last synced.</summary>
    [SavedAs("Counter")]
    public Counter16 Counter;

    /// <summary>
    /// The pulses that are being counted. Null while the timer is stopped, or while its pins clock it.
    /// </summary>
    [SavedAs("Source")]
    public Timer16Source? Source;

    /// <summary>The number of the last pulse of that source which <see cref="Counter"/> has counted.</summary>
    [SavedAs("SyncedPulse")]
    public long SyncedPulse;

    /// <summary>Outputs that are not periodic yet, and so need an alarm for their next edge.</summary>
    [SavedAs("UnsettledOutputs")]
    public CounterEvents UnsettledOutputs;

    /// <summary>When the clock pin last rose. Used only to warn of a clock that is too fast.</summary>
    [SavedAs("LastEdgeTick")]
    public long LastEdgeTick = -Ticks.PerSecond;

    /// <summary>TMnCAX has been written since reset. Used only for a warning.</summary>
    [SavedAs("LoadedA")]
    public bool LoadedA;

    /// <summary>The same for TMnCBX.</summary>
    [SavedAs("LoadedB")]
    public bool LoadedB;

    /// <summary>
    /// The outputs are being updated after an edge on a pin. Edges that this causes on the timer's own pins are not
    /// counted, or an encoder that is wired to itself would never finish.
    /// </summary>
    [SavedAs("IsInEdge")]
    public bool IsHandlingEdge;
}
