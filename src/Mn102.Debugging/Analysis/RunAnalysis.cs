using System.Text;
using Mn102.Debugging.Code;
using Mn102.Emulation;
using Mn102.Files;

namespace Mn102.Debugging.Analysis;

/// <summary>The worst of something: how much, and where.</summary>
internal sealed record Extreme(long Amount, string Where);

/// <summary>Follows runs instruction by instruction, and adds up what they did. Disposing writes the files.</summary>
internal sealed class RunAnalysis(AnalysisRequest request) : IDisposable
{
    private readonly Lock _merging = new();
    private readonly Coverage _coverage = new();
    private readonly Profile _profile = new();
    private readonly StreamWriter? _trace = request.Trace is { } path
        ? new(UserFiles.OpenForStreaming(path), bufferSize: 1 << 16)
        : null;
    private readonly SortedSet<string> _warnings = new(StringComparer.Ordinal);
    private bool _isFinished;

    /// <summary>What is missing from the files. It is complete once every run has ended.</summary>
    public IEnumerable<string> Warnings => _warnings.Select(text => $"mn102: warning: --coverage: {text}");

    /// <summary>A trace is one stream, so runs must then take turns.</summary>
    public bool IsTracing => _trace is not null;

    /// <summary>In cycles, from a request that is enabled to the first instruction of the handler.</summary>
    public Extreme? WorstLatency { get; private set; }

    /// <summary>In bytes below the highest value that A3 has had.</summary>
    public Extreme? DeepestStack { get; private set; }

    public IEnumerable<string> ExtremeLines
    {
        get
        {
            if (!request.Extremes)
                return [];
            var latency = WorstLatency is { } worst
                ? $"{worst.Amount} cycles, {worst.Where}"
                : "no interrupt was taken";
            var stack = DeepestStack is { } deepest ? $"{deepest.Amount} bytes, {deepest.Where}" : "it was not used";
            return [$"Worst interrupt latency: {latency}", $"Deepest stack: {stack}"];
        }
    }

    /// <summary>Follows a machine until the result is disposed.</summary>
    public IDisposable Follow(Machine machine, string? title = null)
    {
        if (title is not null)
            _trace?.Write($"# {title.ReplaceLineEndings(" ")}\n");
        return new Following(this, new RunRecorder(request, machine, _trace));
    }

    public void Dispose()
    {
        if (_isFinished)
            return;
        _isFinished = true;
        using (_trace)
        {
            if (!_coverage.IsEmpty)
                Write(request.Coverage, _coverage.ToLcov);
            Write(request.Profile, _profile.ToTable);
            Write(request.Folded, _profile.ToFolded);
        }
    }

    private static void Write(string? path, Func<string> text)
    {
        if (path is not null)
            UserFiles.Write(path, Encoding.UTF8.GetBytes(text()));
    }

    /// <summary>Ties go by their text, so that the order in which parallel runs end makes no difference.</summary>
    private static Extreme? Worse(Extreme? a, Extreme? b)
    {
        if (a is null || b is null)
            return a ?? b;
        if (a.Amount != b.Amount)
            return a.Amount > b.Amount ? a : b;
        return string.CompareOrdinal(a.Where, b.Where) < 0 ? a : b;
    }

    private void Add(RunRecorder run)
    {
        lock (_merging)
        {
            if (run.Counts is { } counts)
                AddCoverage(run, counts);
            _profile.Add(run.Calls);
            WorstLatency = Worse(WorstLatency, run.WorstLatency);
            DeepestStack = Worse(DeepestStack, run.DeepestStack);
        }
    }

    private void AddCoverage(RunRecorder run, ExecutionCounts counts)
    {
        // A user's screen.s is not the built-in firmware's, even where one command runs both.
        var isBuiltIn = request.BuiltInSource(run.Image.Name) is not null;
        var sources = new SourceFinder(run.Image, isBuiltIn ? request.BuiltInSource : _ => null);
        _coverage.Add(counts, run.Map, run.Code, sources);
        if (Coverage.ObstacleIn(run.Image) is { } obstacle)
            _warnings.Add(obstacle);
        if (!isBuiltIn && run.Map.Files.FirstOrDefault(file => sources.PathOf(file) is null) is { } lost)
            _warnings.Add($"genhtml will need {sources.LastKnownPathOf(lost)}, which cannot be found");
    }

    private sealed class Following(RunAnalysis analysis, RunRecorder run) : IDisposable
    {
        public void Dispose()
        {
            if (run.Stop())
                analysis.Add(run);
        }
    }
}
