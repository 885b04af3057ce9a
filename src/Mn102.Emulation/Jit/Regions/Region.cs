namespace Mn102.Emulation.Jit.Regions;

/// <summary>
/// Runs from an entry and returns the <see cref="BudgetCounter"/>; the rest of the outcome is in the workspace.
/// </summary>
internal delegate long RegionCode(long workspace, long memory, long counter, long pc);

/// <summary>
/// One 64-bit number that compiled code counts with: the cycles left of its budget, and below them the instructions
/// executed. One addition updates both.
/// </summary>
internal static class BudgetCounter
{
    private const int Shift = 22;

    public static long Of(int cyclesLeft) => (long)cyclesLeft << Shift;

    public static long Cost(int cycles) => 1 - Of(cycles);

    public static int CyclesLeft(long counter) => (int)(counter >> Shift);

    public static int Instructions(long counter) => (int)counter & ((1 << Shift) - 1);
}

/// <summary>Guest code that becomes one host method: as a rule a routine, with the small ones that it calls.</summary>
internal sealed class Region(uint routine)
{
    public uint Routine => routine;

    /// <summary>The graph, which belongs to the compiling thread once it is built, and is dropped afterwards.</summary>
    public List<Node> Nodes { get; } = [];

    /// <summary>Where the graph was grown from.</summary>
    public List<Node> Seeds { get; } = [];

    /// <summary>
    /// Whether A3 pointed into plain RAM when the region was formed, so that accesses through it can share checks.
    /// </summary>
    public bool HasPlainStack { get; init; }

    /// <summary>The address of every byte of its code.</summary>
    public HashSet<int> Bytes { get; } = [];

    /// <summary>
    /// Pages that it accesses at fixed addresses without a check, each with whether it stores to them.
    /// </summary>
    public Dictionary<int, bool> DataPages { get; } = [];

    public int Size { get; set; }

    public uint[] Entries { get; set; } = [];

    public RegionCode? Code { get; set; }
}
