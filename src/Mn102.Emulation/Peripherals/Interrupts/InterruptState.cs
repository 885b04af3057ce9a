using Mn102.Emulation.State;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>
/// The state of the <see cref="InterruptController"/>. Each array is indexed by group number, and each mask has one bit
/// for each group.
/// </summary>
internal sealed class InterruptState
{
    public const long NoRequest = -1;
    public const int NoLevel = int.MaxValue;

    /// <summary>When the source of each group last made a request, or <see cref="NoRequest"/>.</summary>
    [SavedAs("LastRequestTick")]
    public readonly long[] LastRequestTick = [.. Enumerable.Repeat(NoRequest, InterruptGroup.Count)];

    /// <summary>The cycle since which each group has been waiting to be accepted.</summary>
    [SavedAs("WaitingSince")]
    public readonly long[] WaitingSince = new long[InterruptGroup.Count];

    /// <summary>The address of the stack frame of each group in <see cref="NotCleared"/>.</summary>
    [SavedAs("Frames")]
    public readonly int[] Frames = new int[InterruptGroup.Count];

    /// <summary>
    /// Nonmaskable events that have not been accepted yet. Software cannot see this, only their flags.
    /// </summary>
    [SavedAs("PendingNonmaskable")]
    public ulong PendingNonmaskable;

    /// <summary>Maskable groups whose IE bit is 1.</summary>
    [SavedAs("Enabled")]
    public ulong Enabled;

    /// <summary>Maskable groups that are both requested and enabled.</summary>
    [SavedAs("Detected")]
    public ulong Detected;

    /// <summary>The group in <see cref="Detected"/> that would be accepted first.</summary>
    [SavedAs("BestGroup")]
    public int MostUrgentGroup;

    /// <summary>The level of <see cref="MostUrgentGroup"/>, or <see cref="NoLevel"/> if no group is detected.</summary>
    [SavedAs("BestLevel")]
    public int MostUrgentLevel = NoLevel;

    /// <summary>Accepted groups whose handler has not cleared the request yet. Used only for a warning.</summary>
    [SavedAs("NotCleared")]
    public ulong NotCleared;
}
