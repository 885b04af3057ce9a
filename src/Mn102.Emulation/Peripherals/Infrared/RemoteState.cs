using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>The state of the <see cref="RemoteReceiver"/>.</summary>
internal sealed class RemoteState
{
    /// <summary>The receiver's own count of cycles, which stands still while PCNT0.RMCOFF is 1.</summary>
    [SavedAs("Clock")]
    public GatedClock Clock;

    /// <summary>The noise filter's last four samples, with the latest in bit 0.</summary>
    [SavedAs("Samples")]
    public int Samples = 0b1111;

    /// <summary>The level that the filter puts out.</summary>
    [SavedAs("IsHigh")]
    public bool IsHigh = true;

    /// <summary>A gap is being timed: there has been an active edge, and no trailer since.</summary>
    [SavedAs("IsTiming")]
    public bool IsTiming;

    /// <summary>The count of <see cref="Clock"/> at which the gap had the length <see cref="GapCount"/>.</summary>
    [SavedAs("CountedAt")]
    public long CountedAt;

    /// <summary>The length of the gap at that time, in units of TS.</summary>
    [SavedAs("Count")]
    public int GapCount;

    /// <summary>The length of TS.</summary>
    [SavedAs("Unit")]
    public int CyclesPerTs = 1;

    /// <summary>The bits that have been shifted in of the present byte.</summary>
    [SavedAs("Bits")]
    public int BitsReceived;

    /// <summary>The active edges since the last trailer.</summary>
    [SavedAs("EdgesInFrame")]
    public int EdgesInFrame;

    /// <summary>
    /// The firmware has touched the receiver. Until then there are no warnings, because the pin may have another use.
    /// </summary>
    [SavedAs("IsInUse")]
    public bool IsInUse;

    /// <summary>RMTC has been written since the last active edge. Used only for a warning.</summary>
    [SavedAs("DividerIsUnsettled")]
    public bool DividerIsUnsettled;

    /// <summary>The gaps since the last pause that were neither a leader nor a bit. Used only for a warning.</summary>
    [SavedAs("MisfitGaps")]
    public int MisfitGaps;

    /// <summary>When the last active edge came, to tell a pause by.</summary>
    [SavedAs("LastEdgeTick")]
    public long LastEdgeTick;
}
