using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Adc;

/// <summary>The state of the <see cref="AnalogConverter"/>.</summary>
internal sealed class AdcState
{
    /// <summary>The channel that is being converted.</summary>
    [SavedAs("Channel")]
    public int Channel;

    /// <summary>The result of that conversion. It is sampled at the start, and stored in ANnBUF at the end.</summary>
    [SavedAs("Held")]
    public int HeldResult;

    /// <summary>The cycle at which that conversion ends.</summary>
    [SavedAs("End")]
    public long EndCycle;

    /// <summary>
    /// The number of the last underflow of timer 1 that has been dealt with. It started a conversion, or it came while
    /// the converter was not waiting for one.
    /// </summary>
    [SavedAs("Trigger")]
    public long LastTrigger;

    /// <summary>No input or setting has changed since the present pass over the channels began.</summary>
    [SavedAs("IsUndisturbed")]
    public bool IsUndisturbed;

    /// <summary>
    /// A repeating conversion could only give the same results again, so it is not run until something changes.
    /// </summary>
    [SavedAs("IsDormant")]
    public bool IsDormant;
}
