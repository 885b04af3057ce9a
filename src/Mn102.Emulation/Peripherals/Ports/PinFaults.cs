using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>The mistakes that firmware can make in setting up one pin. Each has a warning of its own.</summary>
[Flags]
internal enum PinFaults : byte
{
    [SavedAs("None")]
    None = 0,

    [SavedAs("PullUpOnOutput")]
    PullUpOnOutput = 1,

    [SavedAs("ReservedMode")]
    ReservedMode = 2,

    [SavedAs("AnalogOutput")]
    AnalogOutput = 4,

    [SavedAs("ResetLow")]
    ResetLow = 8,

    [SavedAs("OscillatorAsPort")]
    OscillatorAsPort = 16,
}
