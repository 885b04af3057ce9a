using Mn102.Emulation.State;

namespace Mn102.Emulation.Chip;

/// <summary>What a digital input would see on a pin.</summary>
public enum PinLevel : byte
{
    /// <summary>Nothing drives or pulls it.</summary>
    [SavedAs("Floating")]
    Floating,

    /// <summary>Below half the supply.</summary>
    [SavedAs("Low")]
    Low,

    /// <summary>At half the supply or above.</summary>
    [SavedAs("High")]
    High,
}
