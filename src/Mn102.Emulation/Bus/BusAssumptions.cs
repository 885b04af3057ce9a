using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Bus;

/// <summary>What is assumed of the register bus, where no surviving page of the manual says.</summary>
internal static class BusAssumptions
{
    public static readonly Assumption<WaitStates> WaitStates = new(
        "wait-states",
        new WaitStates(TvRegisters: 0, CoreRegisters: 0),
        "Register accesses cost no wait cycles, whatever EXWMD and MEMMD1 hold"
    );

    public static readonly Assumption DroppedByteWrite = new(
        "dropped-byte-write",
        "A byte write to a TV peripheral changes nothing"
    );

    public static readonly Assumption WriteOnlyValue = new("write-only-value", "A write-only register reads 0");

    public static readonly Assumption PowerGates = new(
        "power-gates",
        "RMCOFF, HCNTOFF and I2COFF freeze their block while they are 1, and leave its registers accessible"
    );
}
