using Mn102.Emulation;

namespace Mn102.Debugging.Inspection;

/// <summary>What to debug.</summary>
/// <param name="Create">Reads the firmware afresh, and gives a machine that is ready to run.</param>
internal sealed record DebugTarget(Func<Machine> Create)
{
    public const long DefaultHistoryBytes = 64 << 20;

    /// <summary>The text of a source file that is not on disk, or null.</summary>
    public Func<string, string?> BuiltInSource { get; init; } = _ => null;

    /// <summary>False for an image from someone who must not get to see the files that it names.</summary>
    public bool ReadsSourceFromDisk { get; init; } = true;

    public long HistoryBytes { get; init; } = DefaultHistoryBytes;
}
