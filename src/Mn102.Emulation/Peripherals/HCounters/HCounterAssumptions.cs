using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>What is assumed of the H counters, where no surviving page of the manual says.</summary>
internal static class HCounterAssumptions
{
    /// <summary>The value is indexed by SELR.</summary>
    public static readonly Assumption<HInterval[]> Control = new(
        "h-counter-control",
        [
            new(Cycles: 12288),
            new(Cycles: 24576),
            new(Cycles: 49152),
            new(Cycles: 98304),
            new(Pin: PinFunction.VI0),
            new(Pin: PinFunction.VSYNC),
            default,
            default,
        ],
        "The whole layout of HCCNTn is this project's choice. At 12 MHz, SELR ends an interval 0: every 1024 us; "
            + "1: every 2048 us; 2: every 4096 us; 3: every 8192 us; 4: at an edge of VI0; 5: at an edge of VSYNC"
    );
}
