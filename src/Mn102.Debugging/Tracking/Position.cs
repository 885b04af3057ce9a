using Mn102.Hardware.Instructions;

namespace Mn102.Debugging.Tracking;

/// <summary>
/// A call or interrupt that has not returned. Frames never change, so keeping the innermost keeps the whole stack.
/// </summary>
/// <param name="Outer">The frame that was innermost before.</param>
/// <param name="Site">The calling instruction, or the one that an interrupt came before.</param>
/// <param name="ReturnAddress">Where the CPU will go on after the return.</param>
/// <param name="Slot">The value of A3 just after the return address was stacked.</param>
/// <param name="Entry">The start of the function or handler.</param>
/// <param name="Interrupt">The group's name; null for a call.</param>
internal sealed record Frame(Frame? Outer, int Site, int ReturnAddress, int Slot, int Entry, string? Interrupt = null)
{
    public int Depth { get; } = (Outer?.Depth ?? 0) + 1;

    public int InterruptDepth { get; } = (Outer?.InterruptDepth ?? 0) + (Interrupt is null ? 0 : 1);

    /// <summary>It was not seen to happen, but found by searching the stack.</summary>
    public bool IsGuessed { get; init; }
}

/// <summary>Where the CPU is, in the code and in its calls.</summary>
internal readonly record struct Position(int Pc, Frame? Frame)
{
    public int Depth => Frame?.Depth ?? 0;

    public int InterruptDepth => Frame?.InterruptDepth ?? 0;
}

/// <summary>One thing that the CPU did: an instruction, or with no operation, the entry to an interrupt.</summary>
internal readonly record struct CpuStep(Position From, Position To, Operation? Operation, int Cycles)
{
    public bool IsInterruptEntry => Operation is null;
}
