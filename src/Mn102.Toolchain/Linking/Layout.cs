using Mn102.Hardware.Input;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Linking.Scripts;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>How much of a memory region is taken.</summary>
internal sealed class RegionUse(MemoryRegion region, long start, long length)
{
    public MemoryRegion Region => region;

    public long Start { get; } = start;

    public long Length => length;

    public long Next { get; set; } = start;

    public long Used => Next - Start;

    /// <summary>How far the last section here is loaded from where it runs; the next keeps that distance unless told otherwise.</summary>
    public long LoadOffset { get; set; }

    public bool Contains(long address) => address >= Start && address <= Start + length;

    public override string ToString() => $"{region.Name} (0x{Start:X6}-0x{Start + length - 1:X6})";
}

/// <summary>Runs a script, again and again until nothing moves, since a value may depend on what is placed further down.</summary>
internal sealed class Layout(LinkerScript script, List<OutputSection> outputs, SymbolResolver symbols, LayoutOptions options)
{
    private const int MaxPasses = 20;

    private readonly List<SourceException> _faults = [];
    private readonly Dictionary<string, ScriptValue> _values = [];
    private readonly HashSet<string> _assignedThisPass = [];
    private long _loadOffsetOutsideRegions;

    public IReadOnlyList<OutputSection> Outputs => outputs;

    public List<RegionUse> Regions { get; } = [];

    /// <summary>The location counter.</summary>
    public long Dot { get; private set; }

    /// <summary>Returns what is wrong with the final layout.</summary>
    public List<SourceException> Settle()
    {
        List<long> before = [];
        for (var pass = 0; pass < MaxPasses; pass++)
        {
            RunOnce();
            List<long> after = [.. outputs.SelectMany(output => (long[])[output.Address, output.LoadAddress, output.Size]),
                .. _values.Values.Select(value => value.Value)];
            if (after.SequenceEqual(before)) return _faults;
            before = after;
        }

        return [new SourceException(script.Steps[0].Location, "the layout does not settle; a value in the script depends on itself")];
    }

    /// <summary>Notes something that is wrong in this pass, and may be right in the next. Returns a value to go on with.</summary>
    public long Fault(SourceLocation location, string cause)
    {
        _faults.Add(new SourceException(location, cause));
        return 0;
    }

    public bool IsDefined(string name) => _assignedThisPass.Contains(name) || symbols.FindInProgram(name) is not null;

    public ScriptValue ValueOf(string name, SourceLocation location)
    {
        if (name == ".") return new(Dot, IsAddress: true);
        if (!_assignedThisPass.Contains(name) && symbols.FindInProgram(name) is { } symbol
            && new Evaluator().TryEvaluate(symbol.Value!) is { } value)
        {
            return new(value.Value, IsAddress: value.Section is not null);
        }

        return _values.TryGetValue(name, out var earlier)
            ? earlier
            : new(Fault(location, $"'{name}' is not defined{symbols.HintFor(name)}"));
    }

    public RegionUse RegionNamed(string name, SourceLocation location) => Regions.Find(use => use.Region.Name == name)
        ?? throw new SourceException(location,
            $"there is no memory region '{name}'{Spelling.Hint(name, Regions.Select(use => use.Region.Name))}");

    public OutputSection OutputNamed(string name, SourceLocation location) => outputs.Find(output => output.Name == name)
        ?? throw new SourceException(location,
            $"there is no output section '{name}'{Spelling.Hint(name, outputs.Select(output => output.Name))}");

    private void RunOnce()
    {
        _faults.Clear();
        _assignedThisPass.Clear();
        Regions.Clear();
        Dot = _loadOffsetOutsideRegions = 0;
        foreach (var region in script.Regions) Regions.Add(new RegionUse(region, region.Origin(this).Value, region.Length(this).Value));

        var byRule = outputs.ToDictionary<OutputSection, ScriptStep>(output => output.Rule, ReferenceEqualityComparer.Instance);
        foreach (var step in script.Steps)
        {
            if (byRule.TryGetValue(step, out var output)) Place(output);
            else Run(step, within: null);
        }

        foreach (var use in Regions.Where(use => use.Used > use.Length))
            Fault(use.Region.Location, $"{use.Region.Contents} {use.Used - use.Length} bytes too large for {use}");
    }

    private void Run(ScriptStep step, OutputSection? within)
    {
        if (step is Assertion assertion && assertion.Condition(this).Value == 0) Fault(step.Location, assertion.Message);
        if (step is not Assignment assignment || (assignment.IsProvided && symbols.FindInProgram(assignment.Name) is not null)) return;

        var value = assignment.Value(this);
        if (within is not null && !value.IsAddress) value = new(within.Address + value.Value, IsAddress: true);
        if (assignment.Name != ".")
        {
            _values[assignment.Name] = value;
            _assignedThisPass.Add(assignment.Name);
            symbols.SetFromScript(assignment.Name, value.Value);
        }
        else if (within is not null && value.Value < Dot)
        {
            Fault(step.Location, $"the address cannot go back from 0x{Dot:X} to 0x{value.Value:X} inside {within.Name}");
        }
        else
        {
            Dot = value.Value;
        }
    }

    private void Place(OutputSection output)
    {
        var (rule, kind, dotBefore) = (output.Rule, output.Kind, Dot);
        long? given = options.SectionStarts.TryGetValue(rule.Name, out var start) ? start : rule.Address?.Invoke(this).Value;
        var region = rule.Region is not null ? RegionNamed(rule.Region, rule.Location)
            : given is null ? Regions.Find(use => use.Region.Accepts(kind))
            : null;
        var askedAlignment = Math.Max(1, rule.Alignment?.Invoke(this).Value ?? 1);
        var alignment = output.Inputs.Select(input => (long)input.Alignment).Append(askedAlignment).Max();

        Dot = output.LoadAddress = output.Address =
            given ?? (kind == SectionKind.Unallocated ? 0 : Section.AlignUp(region?.Next ?? Dot, alignment));
        PlaceContents(output);
        output.Size = Dot - output.Address;
        if (kind == SectionKind.Unallocated)
        {
            Dot = dotBefore;
            return;
        }

        if (region is not null && !region.Contains(output.Address) && given is not null)
            Fault(rule.Location, $"{rule.Name} at 0x{output.Address:X} lies outside {region}");
        else if (region is not null) region.Next = Dot;
        PlaceLoadImage(output, region, askedAlignment, hasGivenAddress: given is not null);
    }

    private void PlaceLoadImage(OutputSection output, RegionUse? region, long alignment, bool hasGivenAddress)
    {
        var rule = output.Rule;
        if (rule.LoadAddress is not null)
        {
            output.LoadAddress = rule.LoadAddress(this).Value;
        }
        else if (rule.LoadRegion is not null)
        {
            var store = RegionNamed(rule.LoadRegion, rule.Location);
            if (store != region) output.LoadAddress = Section.AlignUp(store.Next, alignment);
            if (store != region && output is { IsLoaded: true, Size: > 0 }) store.Next = output.LoadAddress + output.Size;
        }
        else if (!hasGivenAddress)
        {
            output.LoadAddress += region?.LoadOffset ?? _loadOffsetOutsideRegions;
        }

        if (output.Size == 0) return;
        if (region is null) _loadOffsetOutsideRegions = output.LoadAddress - output.Address;
        else region.LoadOffset = output.LoadAddress - output.Address;
    }

    private void PlaceContents(OutputSection output)
    {
        byte[]? fill = null;
        void FillGapFrom(long start)
        {
            if (fill is not null && Dot > start) output.Fillers.Add((start, Dot - start, fill));
        }

        output.Fillers.Clear();
        foreach (var step in output.Rule.Steps)
        {
            var start = Dot;
            if (step is FillChange change) fill = change.Pattern;
            Run(step, output);
            FillGapFrom(start);

            if (step is Datum datum)
            {
                var value = datum.Value(this).Value;
                if (!FieldRange.EitherSign(datum.Size).Holds(value)) Fault(step.Location, $"{value} does not fit in {8 * datum.Size} bits");
                output.Fillers.Add((Dot, datum.Size, [.. Enumerable.Range(0, datum.Size).Select(index => (byte)(value >> (8 * index)))]));
                Dot += datum.Size;
            }

            foreach (var input in output.Taken.GetValueOrDefault(step) ?? [])
            {
                start = Dot;
                Dot = input.Address = Section.AlignUp(Dot, input.Alignment);
                FillGapFrom(start);
                Dot += input.Size;
            }
        }
    }
}
