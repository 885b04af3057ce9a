namespace Mn102.Emulation.Bus;

/// <summary>The cycles that the CPU waits for one access, in each of the two areas of registers.</summary>
internal readonly record struct WaitStates(int TvRegisters, int CoreRegisters)
{
    public static WaitStates None => default;
}
