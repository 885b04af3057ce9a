using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Debugging.Analysis;

/// <summary>What to find out about runs, and the files to write it to.</summary>
internal sealed record AnalysisRequest
{
    public string? Trace { get; init; }

    public TraceKinds TraceKinds { get; init; } = TraceKinds.All;

    public string? Coverage { get; init; }

    public string? Profile { get; init; }

    public string? Folded { get; init; }

    public bool Extremes { get; init; }

    public Func<string, string?> BuiltInSource { get; init; } = _ => null;

    public string?[] Files => [Trace, Coverage, Profile, Folded];

    public bool IsEmpty => !Extremes && Array.TrueForAll(Files, file => file is null);

    /// <summary>
    /// Refuses an image that cannot give what is asked for, so that a command can fail before it runs.
    /// </summary>
    public void CheckFor(FirmwareImage image)
    {
        if (Coverage is not null && Analysis.Coverage.ObstacleIn(image) is { } obstacle)
            throw new InputException("--coverage", obstacle);
    }
}
