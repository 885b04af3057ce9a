using System.Text;
using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Emulation;
using Mn102.Files;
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

    /// <summary>For a command with one image, which can then be refused before it runs.</summary>
    public void CheckFor(FirmwareImage image)
    {
        if (Coverage is not null && Analysis.Coverage.ObstacleIn(image) is { } obstacle)
            throw new InputException("--coverage", obstacle);
    }
}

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

    public IEnumerable<string> ExtremeLines =>
        !request.Extremes
            ? []
            :
            [
                WorstLatency is { } latency
                    ? $"Worst interrupt latency: {latency.Amount} cycles, {latency.Where}"
                    : "Worst interrupt latency: no interrupt was taken",
                DeepestStack is { } stack
                    ? $"Deepest stack: {stack.Amount} bytes, {stack.Where}"
                    : "Deepest stack: it was not used",
            ];

    /// <summary>Follows a machine until the result is disposed.</summary>
    public IDisposable Follow(Machine machine, string? title = null)
    {
        if (title is not null)
            _trace?.Write($"# {title.ReplaceLineEndings(" ")}\n");
        return new Follower(this, request, machine, _trace);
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
    private static Extreme? Worse(Extreme? a, Extreme? b) =>
        a is null || b is null ? a ?? b
        : a.Amount != b.Amount ? (a.Amount > b.Amount ? a : b)
        : string.CompareOrdinal(a.Where, b.Where) < 0 ? a
        : b;

    private sealed class Follower : IDisposable
    {
        private readonly RunAnalysis _analysis;
        private readonly AnalysisRequest _request;
        private readonly Machine _machine;
        private readonly ProgramMap _map;
        private readonly CodeView _code;
        private readonly ExecutionCounts? _counts;
        private readonly CallNode _calls = new("");
        private readonly Profiler? _profiler;
        private readonly Tracer? _tracer;
        private long _idleCycles,
            _stackTop;
        private Extreme? _latency,
            _stack;

        public Follower(RunAnalysis analysis, AnalysisRequest request, Machine machine, TextWriter? trace)
        {
            _analysis = analysis;
            _request = request;
            _machine = machine;
            _idleCycles = -machine.Cycles;
            _map = new ProgramMap(machine.Image);
            _code = new CodeView(machine, _map);
            _counts = request.Coverage is null ? null : new ExecutionCounts();
            _profiler = (request.Profile ?? request.Folded) is null
                ? null
                : new Profiler(
                    _calls,
                    _map,
                    machine.Instructions == 0 ? machine.Registers.Pc : Hardware.MemoryMap.ResetEntry
                );
            _tracer = trace is null ? null : new Tracer(machine, trace, request.TraceKinds, _map, _code);
            new CallTracker(machine).Stepped += OnStep;
        }

        public void Dispose()
        {
            if (_machine.Cpu.Observer is null)
                return;
            _machine.Cpu.Observer = null;
            if (_machine.Cycles + _idleCycles is > 0 and var idle)
                _calls.Child(Profile.Idle).Cycles = idle;
            lock (_analysis._merging)
            {
                if (_counts is not null)
                    AddCoverage(_counts);
                _analysis._profile.Add(_calls);
                _analysis.WorstLatency = Worse(_analysis.WorstLatency, _latency);
                _analysis.DeepestStack = Worse(_analysis.DeepestStack, _stack);
            }
        }

        private void AddCoverage(ExecutionCounts counts)
        {
            // A user's screen.s is not the built-in firmware's, even where one command runs both.
            var image = _machine.Image;
            var isBuiltIn = _request.BuiltInSource(image.Name) is not null;
            var sources = new SourceFinder(image, isBuiltIn ? _request.BuiltInSource : _ => null);
            _analysis._coverage.Add(counts, _map, _code, sources);
            if (Coverage.ObstacleIn(image) is { } obstacle)
                _analysis._warnings.Add(obstacle);
            if (!isBuiltIn && _map.Files.FirstOrDefault(file => sources.PathOf(file) is null) is { } lost)
                _analysis._warnings.Add($"genhtml will need {sources.LastKnownPathOf(lost)}, which cannot be found");
        }

        private void OnStep(in CpuStep step)
        {
            _idleCycles -= step.Cycles;
            _profiler?.Add(step);
            _tracer?.Add(step);
            if (
                _counts is not null
                && step.Operation is not null
                && _machine.Cpu.TryDecode(step.From.Pc, out var instruction)
            )
            {
                _counts.Add(step, instruction.Form.Length);
            }

            var stackPointer = _machine.Cpu.StackPointer;
            _stackTop = Math.Max(_stackTop, stackPointer);
            if (stackPointer != 0 && _stackTop - stackPointer > (_stack?.Amount ?? 0))
            {
                _stack = new Extreme(
                    _stackTop - stackPointer,
                    $"A3 = 0x{stackPointer:X6} at {_map.Describe(step.To.Pc)}"
                );
            }
            if (
                step.Operation is null
                && Tracer.LatencyOf(_machine, step) is var cycles
                && cycles > (_latency?.Amount ?? 0)
            )
            {
                _latency = new Extreme(
                    cycles,
                    $"for {step.To.Frame!.Interrupt}, taken before {_map.Describe(step.From.Pc)}"
                );
            }
        }
    }
}
