using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals;

internal sealed class CpuStallState
{
    [SavedAs("Cycles")]
    public long Cycles;
}

/// <summary>
/// Cycles taken from the CPU by DMA or wait states. They are paid at the next instruction boundary, which comes to the
/// same as stopping in mid-instruction.
/// </summary>
internal sealed class CpuStall(ChipServices chip) : Peripheral<CpuStallState>(chip, savedAs: "CpuStall")
{
    public long Cycles => State.Cycles;

    public void Add(int cycles) => State.Cycles += cycles;

    public long Take(long atMost)
    {
        var taken = Math.Min(State.Cycles, atMost);
        State.Cycles -= taken;
        return taken;
    }
}
