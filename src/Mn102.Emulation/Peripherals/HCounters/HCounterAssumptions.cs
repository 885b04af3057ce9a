using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>What is assumed of the H counters, where no surviving page of the manual says.</summary>
internal static class HCounterAssumptions
{
    public static readonly Assumption<HInterval[]> Control = new(
        "h-counter-control",
        [
            new(12288),
            new(24576),
            new(49152),
            new(98304),
            new(Pin: PinFunction.VI0),
            new(Pin: PinFunction.VSYNC),
            default,
            default,
        ],
        "All of HCCNTn is this project's choice: SELR is 1024, 2048, 4096 or 8192 us at 12 MHz, VI0 or VSYNC"
    );
}
