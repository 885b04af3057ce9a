using System.Text;
using Mn102.Debugging.Code;
using Mn102.Hardware;
using Mn102.Images;

namespace Mn102.Debugging.Analysis;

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
        foreach (var pieces in map.Lines.GroupBy(line => (line.File, line.Line)))
        {
            var file = files[pieces.Key.File];
            var instructions = pieces.SelectMany(piece => InstructionsIn(piece.Range, code)).ToList();
            var entries = pieces
                .Select(piece => piece.Range.Start)
                .Where(map.IsLineStart)
                .Sum(start => counts[start].Runs);

            // A line that was never entered at its start may still have been entered in the middle.
            var runs = entries > 0 ? entries : instructions.Max(each => counts[each.Address].Runs);
            file.AddLine(pieces.Key.Line, runs);
            foreach (var (index, branch) in instructions.Where(each => each.Form is { IsConditional: true }).Index())
                file.AddBranch(pieces.Key.Line, index, counts[branch.Address]);
        }

        foreach (var function in map.Functions)
        {
            if (map.LineAt(function.Address) is { } line)
                files[line.File].AddFunction(function.Name, line.Line, counts[function.Address].Runs);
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

            var waysTaken = file.Branches.Values.Sum(each => Math.Sign(each.Jumps) + Math.Sign(each.Runs - each.Jumps));
            Write($"BRF:{2 * file.Branches.Count}");
            Write($"BRH:{waysTaken}");
            foreach (var (line, runs) in file.Lines)
                Write($"DA:{line},{runs}");
            Write($"LF:{file.Lines.Count}");
            Write($"LH:{file.Lines.Values.Count(runs => runs > 0)}");
            Write("end_of_record");
        }

        return text.ToString();
    }

    private static IEnumerable<CodeLine> InstructionsIn(AddressRange range, CodeView code) =>
        code.From(range.Start).TakeWhile(each => range.Contains(each.Address));

    private FileCoverage FileNamed(string path)
    {
        _files.TryAdd(path, new FileCoverage());
        return _files[path];
    }

    private sealed class FileCoverage
    {
        public SortedDictionary<int, long> Lines { get; } = [];

        public SortedDictionary<(int Line, int Index), (long Runs, long Jumps)> Branches { get; } = [];

        public SortedDictionary<string, (int Line, long Runs)> Functions { get; } = new(StringComparer.Ordinal);

        public void AddLine(int line, long runs) => Lines[line] = Lines.GetValueOrDefault(line) + runs;

        public void AddBranch(int line, int index, (long Runs, long Jumps) count)
        {
            var before = Branches.GetValueOrDefault((line, index));
            Branches[(line, index)] = (before.Runs + count.Runs, before.Jumps + count.Jumps);
        }

        public void AddFunction(string name, int line, long runs) =>
            Functions[name] = (line, Functions.GetValueOrDefault(name).Runs + runs);
    }
}
