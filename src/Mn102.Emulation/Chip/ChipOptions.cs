using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Chip;

/// <summary>The part of a machine's options that concerns the chip and not the board.</summary>
/// <param name="Model">The part number.</param>
/// <param name="Registers">The register map, with any corrections.</param>
/// <param name="Jit">Null to interpret only.</param>
/// <param name="WatchdogCycles">The watchdog's period, in place of the assumed one.</param>
/// <param name="WaitStates">What an access to a register costs.</param>
internal sealed record ChipOptions(
    ChipModel Model,
    RegisterMap Registers,
    JitSettings? Jit,
    int? WatchdogCycles,
    WaitStates WaitStates
);
