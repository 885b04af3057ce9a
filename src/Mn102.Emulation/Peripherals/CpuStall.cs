using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals;

internal sealed class CpuStallState
{
    /// <summary>The cycles that the CPU still has to wait.</summary>
    [SavedAs("Cycles")]
    public long Cycles;
}

/// <summary>
/// Cycles taken from the CPU by DMA or wait states. The CPU waits for them at the next instruction boundary, which has
/// the same effect as stopping in mid-instruction.
/// </summary>
internal sealed class CpuStall(ChipServices chip) : Peripheral<CpuStallState>(chip, savedAs: "CpuStall")
{
    public long Cycles => State.Cycles;

    public void Add(int cycles) => State.Cycles += cycles;

    /// <summary>Removes up to so many cycles, for the caller to spend, and returns how many it removed.</summary>
    public long Take(long atMost)
    {
        var taken = Math.Min(State.Cycles, atMost);
        State.Cycles -= taken;
        return taken;
    }
}
