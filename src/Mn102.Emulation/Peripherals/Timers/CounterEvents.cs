using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>
/// What a count clock of a <see cref="Counter16"/> can cause. OutputA and OutputB mean that the output changes.
/// </summary>
[Flags]
internal enum CounterEvents
{
    [SavedAs("None")]
    None = 0,

    [SavedAs("MatchA")]
    MatchA = 1,

    [SavedAs("MatchB")]
    MatchB = 2,

    [SavedAs("Underflow")]
    Underflow = 4,

    [SavedAs("OutputA")]
    OutputA = 8,

    [SavedAs("OutputB")]
    OutputB = 16,
}
