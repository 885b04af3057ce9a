using System.Text;
using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Images;

namespace Mn102.Debugging.Analysis;

/// <summary>How often each instruction of one run was executed, and how often it branched.</summary>
internal sealed class ExecutionCounts
{
    private readonly Dictionary<int, (long Runs, long Jumps)> _counts = [];

    public (long Runs, long Jumps) this[int address] => _counts.GetValueOrDefault(address);

    public void Add(in CpuStep step, int length)
    {
        ref var count = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(
            _counts,
            step.From.Pc,
            out _
        );
        count = (count.Runs + 1, count.Jumps + (step.To.Pc == step.From.Pc + length ? 0 : 1));
    }
}

/// <summary>Lines, branches and functions over any number of runs, in lcov's tracefile format.</summary>
internal sealed class Coverage
{
    private readonly SortedDictionary<string, FileCoverage> _files = new(StringComparer.Ordinal);

    public bool IsEmpty => _files.Count == 0;

    /// <summary>Why an image can have no coverage, and what to do about it; null if it can.</summary>
    public static string? ObstacleIn(FirmwareImage image) =>
        image.Lines.Count > 0
            ? null
            : $"{image.Name} has no source lines to cover; write its source with 'mn102 disasm', and run that";

    public void Add(ExecutionCounts counts, ProgramMap map, CodeView code, SourceFinder sources)
    {
        var files = map.Files.ToDictionary(name => name, name => FileNamed(sources.LastKnownPathOf(name)));
        foreach (var group in map.Lines.GroupBy(line => (line.File, line.Line)))
        {
            var file = files[group.Key.File];
            var number = group.Key.Line;
            var instructions = group
                .SelectMany(line => code.From(line.Range.Start).TakeWhile(each => line.Range.Contains(each.Address)))
                .ToList();

            // Code may be entered in the middle of a line.
            var entries = group
                .Where(line => map.IsLineStart(line.Range.Start))
                .Sum(line => counts[line.Range.Start].Runs);
            file.Lines[number] =
                file.Lines.GetValueOrDefault(number)
                + (entries > 0 ? entries : instructions.Max(each => counts[each.Address].Runs));
            foreach (var (index, branch) in instructions.Where(each => each.Form is { IsConditional: true }).Index())
            {
                var before = file.Branches.GetValueOrDefault((number, index));
                var now = counts[branch.Address];
                file.Branches[(number, index)] = (before.Runs + now.Runs, before.Jumps + now.Jumps);
            }
        }

        foreach (var function in map.Functions)
        {
            if (map.LineAt(function.Address) is not { } line)
                continue;
            var known = files[line.File].Functions;
            known[function.Name] = (
                line.Line,
                known.GetValueOrDefault(function.Name).Runs + counts[function.Address].Runs
            );
        }
    }

    public string ToLcov()
    {
        var text = new StringBuilder();
        void Write(string line) => text.Append(line.ReplaceLineEndings(" ")).Append('\n');
        foreach (var (path, file) in _files)
        {
            Write($"SF:{path}");
            foreach (var (name, function) in file.Functions)
                Write($"FN:{function.Line},{name}");
            foreach (var (name, function) in file.Functions)
                Write($"FNDA:{function.Runs},{name}");
            Write($"FNF:{file.Functions.Count}");
            Write($"FNH:{file.Functions.Values.Count(function => function.Runs > 0)}");
            foreach (var ((line, index), (runs, jumps)) in file.Branches)
            {
                Write($"BRDA:{line},{index},0,{(runs == 0 ? "-" : jumps)}");
                Write($"BRDA:{line},{index},1,{(runs == 0 ? "-" : runs - jumps)}");
            }

            Write($"BRF:{2 * file.Branches.Count}");
            Write(
                $"BRH:{file.Branches.Values.Sum(branch => Math.Sign(branch.Jumps) + Math.Sign(branch.Runs - branch.Jumps))}"
            );
            foreach (var (line, runs) in file.Lines)
                Write($"DA:{line},{runs}");
            Write($"LF:{file.Lines.Count}");
            Write($"LH:{file.Lines.Values.Count(runs => runs > 0)}");
            Write("end_of_record");
        }

        return text.ToString();
    }

    private FileCoverage FileNamed(string path) =>
        _files.TryGetValue(path, out var known) ? known : _files[path] = new FileCoverage();

    private sealed class FileCoverage
    {
        public SortedDictionary<int, long> Lines { get; } = [];

        public SortedDictionary<(int Line, int Index), (long Runs, long Jumps)> Branches { get; } = [];

        public SortedDictionary<string, (int Line, long Runs)> Functions { get; } = new(StringComparer.Ordinal);
    }
}
