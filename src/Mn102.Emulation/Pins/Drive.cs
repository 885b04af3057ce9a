using Mn102.Emulation.State;

namespace Mn102.Emulation.Chip;

/// <summary>What one party does to a pin, weakest first.</summary>
public enum Drive : byte
{
    /// <summary>Nothing: an input, or a released open-drain output.</summary>
    [SavedAs("None")]
    None,

    /// <summary>A resistor to ground. The chip's own pull-up is stronger.</summary>
    [SavedAs("PullDown")]
    PullDown,

    /// <summary>A resistor to the supply.</summary>
    [SavedAs("PullUp")]
    PullUp,

    /// <summary>An output at the supply voltage.</summary>
    [SavedAs("High")]
    High,

    /// <summary>An output at ground.</summary>
    [SavedAs("Low")]
    Low,
}
