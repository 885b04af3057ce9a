using Mn102.Files;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>
/// Runs a linker script, which gives every section its address and the script's symbols their values. It follows the
/// rules of GNU ld.
/// <para>
/// A pass goes through the script from top to bottom, and moves the location counter (<c>.</c>, here <see cref="Dot"/>)
/// past each section that it places. A value may depend on something further down, so passes are repeated until
/// nothing moves. What is wrong in a pass is only noted, as a fault, and those of the last pass are the errors.
/// </para>
/// <para>
/// A section has two addresses: where it runs, and its load address, where its bytes lie in the image. They differ for
/// data that start-up code copies from ROM to RAM. Either can be given outright, or be the next free address of a
/// memory region.
/// </para>
/// </summary>
internal sealed class Layout(
    LinkerScript script,
    List<OutputSection> outputs,
    SymbolResolver symbols,
    LayoutOptions options
) : IScriptContext
{
    private const int MaxPasses = 20;

    private readonly List<SourceException> _faults = [];
    private readonly Dictionary<string, ScriptValue> _values = [];
    private readonly HashSet<string> _assignedThisPass = [];
    private readonly HashSet<string> _usedByScript = [];

    /// <summary>
    /// ld places sections in one pass and gives symbols their values in another. An empty section moves the location
    /// counter only in the first, so the two counters can differ. This is the first one, from an empty section up to
    /// the next section with contents. It is null while the two agree.
    /// </summary>
    private long? _dotBehindEmptySection;

    /// <summary>Takes the sections that no declared region does.</summary>
    private RegionUse _elsewhere = RegionUse.Everything();

    /// <summary>The output section whose assignment is being worked out; null for any other expression.</summary>
    private OutputSection? _within;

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
            var after = PositionsAndValues();
            if (after.SequenceEqual(before))
                return _faults;
            before = after;
        }

        const string Cause = "the layout does not settle; a value in the script depends on itself";
        return [new SourceException(script.Steps[0].Location, Cause)];
    }

    public long Fault(SourceLocation location, string cause)
    {
        _faults.Add(new SourceException(location, cause));
        return 0;
    }

    public bool IsDefined(string name) =>
        symbols.FindInProgram(name) is not null
        || (_assignedThisPass.Contains(name) && (symbols.IsWanted(name) || _usedByScript.Contains(name)));

    public bool HasSymbol(string name) => _values.ContainsKey(name) || symbols.FindInProgram(name) is not null;

    public ScriptValue Constant(long value) => new(value, IsAddress: _within is null && !script.HasSaneExpressions);

    public ScriptValue Address(long address) => ScriptValue.In(_within, address);

    public long? SegmentStart(string name) => name == "text-segment" ? options.TextSegment : null;

    public ScriptValue ValueOf(string name, SourceLocation location)
    {
        if (name == ".")
            return Address(Dot);
        _usedByScript.Add(name);
        if (!_assignedThisPass.Contains(name) && ValueInProgram(name) is { } value)
            return value;
        if (!_values.TryGetValue(name, out var known))
            return new(Fault(location, $"'{name}' is not defined{symbols.HintFor(name)}"));
        return known.Section is null ? Constant(known.Value) : known;
    }

    public long RegionStart(string name, SourceLocation location) => RegionNamed(name, location).Start;

    public long RegionLength(string name, SourceLocation location) => RegionNamed(name, location).Length;

    public IPlacedSection OutputNamed(string name, SourceLocation location)
    {
        if (outputs.Find(output => output.Name == name) is { } found)
            return found;
        var hint = Spelling.Hint(name, outputs.Select(output => output.Name));
        throw new SourceException(location, $"there is no output section '{name}'{hint}");
    }

    private ScriptValue? ValueInProgram(string name)
    {
        var symbol = symbols.FindInProgram(name);
        if (symbol is null || new Evaluator().TryEvaluate(symbol.Value!) is not { } value)
            return null;
        if (value.Section is null)
            return Constant(value.Value);
        return ScriptValue.In(outputs.Find(output => output.Inputs.Contains(value.Section)), value.Value);
    }

    private RegionUse RegionNamed(string name, SourceLocation location)
    {
        var declared = script.RegionAliases.GetValueOrDefault(name, name);
        if (Regions.Find(use => use.Region.Name == declared) is { } found)
            return found;
        var hint = Spelling.Hint(declared, Regions.Select(use => use.Region.Name));
        throw new SourceException(location, $"there is no memory region '{declared}'{hint}");
    }

    /// <summary>All that a pass decides. The layout has settled when two passes give the same.</summary>
    private List<long> PositionsAndValues() =>
        [
            .. outputs.SelectMany(output => (long[])[output.Address, output.LoadAddress, output.Size]),
            .. _values.Values.Select(value => value.Value),
        ];

    private void RunOnce()
    {
        _faults.Clear();
        Regions.Clear();
        _elsewhere = RegionUse.Everything();
        _dotBehindEmptySection = null;
        Dot = 0;
        foreach (var region in script.Regions)
            Regions.Add(new RegionUse(region, region.Origin(this).Value, region.Length(this).Value));

        // This must follow the regions, because DEFINED in a region asks about the assignments of the pass before.
        _assignedThisPass.Clear();
        var byRule = outputs.ToDictionary<OutputSection, ScriptStep>(
            output => output.Rule,
            ReferenceEqualityComparer.Instance
        );
        OutputSection? previous = null;
        foreach (var step in script.Steps)
        {
            if (byRule.TryGetValue(step, out var output))
            {
                output.LoadRegion = LoadRegionOf(output, previous);
                PlaceSection(output);
                previous = output;
            }
            else
            {
                RunBetweenSections(step);
            }
        }

        foreach (var use in Regions.Where(use => use.Used > use.Length))
            Fault(use.Region.Location, $"{use.Region.Contents} {use.Used - use.Length} bytes too large for {use}");
    }

    /// <summary>An assignment between sections also sets where the next goes, if that one has no region.</summary>
    private void RunBetweenSections(ScriptStep step)
    {
        if (step is Assignment { Name: "." } move && _dotBehindEmptySection is not null)
            _dotBehindEmptySection = EvaluateAddress(move.Value);
        Run(step, within: null);
        if (step is Assignment)
            _elsewhere.Next = _dotBehindEmptySection ?? Dot;
    }

    /// <summary>Works out where a section goes, with the location counter that ld uses for placing sections.</summary>
    private long? EvaluateAddress(ScriptExpression? address)
    {
        var dot = Dot;
        Dot = _dotBehindEmptySection ?? Dot;
        var value = address?.Invoke(this).Value;
        Dot = dot;
        return value;
    }

    private void Run(ScriptStep step, OutputSection? within)
    {
        _within = within;
        if (step is Assertion assertion && assertion.Condition(this).Value == 0)
            Fault(step.Location, assertion.Message);
        if (step is Assignment assignment && !GivesWay(assignment))
            Assign(assignment);
        _within = null;
    }

    /// <summary>PROVIDE has no effect on a name that is defined already.</summary>
    private bool GivesWay(Assignment assignment) =>
        assignment.IsProvided
        && (_assignedThisPass.Contains(assignment.Name) || symbols.FindInProgram(assignment.Name) is not null);

    private void Assign(Assignment assignment)
    {
        var earlierFaults = _faults.Count;
        var value = assignment.Value(this);
        if (_faults.Count > earlierFaults && assignment.IsProvided && !symbols.IsWanted(assignment.Name))
        {
            // A script may provide a name in terms of one that is missing, as long as nothing uses it.
            _faults.RemoveRange(earlierFaults, _faults.Count - earlierFaults);
            return;
        }

        // Inside an output section, a plain number is an offset from the section's start.
        if (_within is not null && !value.IsAddress)
            value = Address(_within.Address + value.Value);
        if (assignment.Name != ".")
        {
            _values[assignment.Name] = value;
            _assignedThisPass.Add(assignment.Name);
            symbols.SetFromScript(assignment.Name, value.Value);
        }
        else if (_within is not null && value.Value < Dot)
        {
            Fault(
                assignment.Location,
                $"the address cannot go back from 0x{Dot:X} to 0x{value.Value:X} inside {_within.Name}"
            );
        }
        else
        {
            Dot = value.Value;
        }
    }

    /// <summary>
    /// A section that says nothing about its addresses is loaded behind the one before it in its region.
    /// </summary>
    private string? LoadRegionOf(OutputSection output, OutputSection? previous)
    {
        var rule = output.Rule;
        var inherits =
            rule is { LoadRegion: null, LoadAddress: null, Address: null }
            && !options.SectionStarts.ContainsKey(rule.Name)
            && previous is not null
            && NamedRegionOf(rule) == NamedRegionOf(previous.Rule);
        return inherits ? previous!.LoadRegion : rule.LoadRegion;
    }

    /// <summary>
    /// A section with neither an address nor a region of its own runs in the region where it is loaded.
    /// </summary>
    private RegionUse? NamedRegionOf(OutputRule rule)
    {
        var name = rule.Address is null ? rule.Region ?? rule.LoadRegion : rule.Region;
        return name is null ? null : RegionNamed(name, rule.Location);
    }

    private void PlaceSection(OutputSection output)
    {
        var rule = output.Rule;
        var kind = output.Kind;
        var dotBefore = Dot;
        var givenAddress = options.SectionStarts.TryGetValue(rule.Name, out var start)
            ? start
            : EvaluateAddress(rule.Address);
        var region = NamedRegionOf(rule);
        if (givenAddress is null)
            region ??= Regions.Find(use => use.Region.Accepts(output.Attributes));
        var memory = region ?? _elsewhere;

        var askedAlignment = Math.Max(1, rule.Alignment?.Invoke(this).Value ?? 1);
        var inputAlignment = rule.InputAlignment?.Invoke(this).Value;
        output.Alignment = output.Inputs.Select(input => (long)input.Alignment).Append(askedAlignment).Max();
        var alignment = givenAddress is null ? output.Alignment : askedAlignment;

        var unaligned = givenAddress ?? (kind == SectionKind.Unallocated ? 0 : memory.Next);
        output.Address = ScriptOperators.Align(unaligned, alignment);
        output.LoadAddress = output.Address;
        PlaceContents(output, inputAlignment);
        if (kind == SectionKind.Unallocated)
        {
            Dot = dotBefore;
            return;
        }

        if (rule.LoadAddress is not null)
            output.LoadAddress = rule.LoadAddress(this).Value;
        else if (output.LoadRegion is not null)
            LoadInRegion(output, region, askedAlignment, padding: output.Address - unaligned);
        else if (output.Size > 0 && output.Inputs.All(input => input.FixedAddress is null))
            LoadLike(memory.LastSection, output, alignment);

        if (output.Size == 0)
        {
            // ld drops an empty section, so that it leaves no gap. But '.' stays with any symbols that it defines.
            var hasAssignments = rule.Steps.Exists(step => step is Assignment);
            _dotBehindEmptySection = hasAssignments ? Dot : unaligned;
            if (!hasAssignments)
                Dot = dotBefore;
            return;
        }

        _dotBehindEmptySection = null;
        if (givenAddress is not null && region is not null && !region.Contains(output.Address))
        {
            Fault(rule.Location, $"{rule.Name} at 0x{output.Address:X} lies outside {region}");
            return;
        }

        memory.Next = Dot;
        if (output.LoadRegion is null)
            memory.LastSection = output;
    }

    private void LoadInRegion(OutputSection output, RegionUse? region, long alignment, long padding)
    {
        var loadRegion = RegionNamed(output.LoadRegion!, output.Rule.Location);
        if (loadRegion == region)
            return;

        var keepsPadding = output.Rule.AlignsWithInput;
        output.LoadAddress = keepsPadding
            ? loadRegion.Next + padding
            : ScriptOperators.Align(loadRegion.Next, alignment);
        if (output.Size > 0 && (output.IsLoaded || keepsPadding))
            loadRegion.Next = output.LoadAddress + output.Size;
    }

    /// <summary>
    /// A section is loaded as far from where it runs as the one before it, unless it lies below that one.
    /// </summary>
    private static void LoadLike(OutputSection? last, OutputSection output, long alignment)
    {
        if (last is null || output.Address + output.Size <= last.Address)
            return;
        output.LoadAddress = ScriptOperators.Align(output.Address + last.LoadAddress - last.Address, alignment);
    }

    /// <summary>Runs the steps between the braces of an output section, which gives it its size.</summary>
    private void PlaceContents(OutputSection output, long? inputAlignment)
    {
        byte[]? fill = null;
        void FillGapFrom(long start)
        {
            if (fill is not null && Dot > start)
                output.Fillers.Add(new Filler(start, Dot - start, fill));
        }

        Dot = output.Address;
        output.Fillers.Clear();
        foreach (var step in output.Rule.Steps)
        {
            var start = Dot;
            if (step is FillChange change)
                fill = change.Pattern(this);
            Run(step, output);
            FillGapFrom(start);

            if (step is Datum datum)
                PlaceDatum(datum, output);

            foreach (var input in output.Taken.GetValueOrDefault(step) ?? [])
            {
                start = Dot;
                Dot = ScriptOperators.Align(Dot, inputAlignment ?? input.Alignment);
                FillGapFrom(start);
                input.Address = Dot;
                Dot += input.Size;
            }
        }

        output.Size = Dot - output.Address;
        output.HasHadContents |= output.Size > 0;
    }

    private void PlaceDatum(Datum datum, OutputSection output)
    {
        var value = datum.Value(this).Value;
        if (!FieldRange.EitherSign(datum.Size).Holds(value))
            Fault(datum.Location, $"{value} does not fit in {8 * datum.Size} bits");
        byte[] bytes = [.. Enumerable.Range(0, datum.Size).Select(index => (byte)(value >> (8 * index)))];
        output.Fillers.Add(new Filler(Dot, datum.Size, bytes));
        Dot += datum.Size;
    }
}
