namespace Mn102.Emulation.Cpu;

/// <summary>
/// When code is compiled. No setting can change a run; tests use them to reach compiled code in a few cycles.
/// </summary>
internal sealed record JitSettings
{
    public static JitSettings Default { get; } = new();

    /// <summary>Compiles all code before it first runs, on the calling thread.</summary>
    public static JitSettings Eager { get; } =
        new()
        {
            IsEager = true,
            InBackground = false,
            LeastBudget = 1,
        };

    public bool IsEager { get; init; }

    public bool InBackground { get; init; } = true;

    /// <summary>
    /// Interpreted cycles before anything is done. A shorter run would be over before the JIT compiler has started.
    /// </summary>
    public int QuietCycles { get; init; } = 1_500_000;

    /// <summary>
    /// Interpreted cycles between two samples of the PC. A prime, so as not to fall in step with a loop.
    /// </summary>
    public int SampleCycles { get; init; } = 4093;

    /// <summary>The samples that make a routine hot. Each compilation of it doubles the number.</summary>
    public int HotSamples { get; init; } = 64;

    /// <summary>With fewer cycles than this before the next alarm, entering compiled code does not pay.</summary>
    public int LeastBudget { get; init; } = 24;

    /// <summary>About the most that one region holds. Nothing else is compiled meanwhile.</summary>
    public int RegionInstructions { get; init; } = 450;

    /// <summary>Past this many compiled instructions, the oldest regions are dropped.</summary>
    public int CacheInstructions { get; init; } = 40_000;
}
