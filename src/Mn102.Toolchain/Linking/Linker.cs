using Mn102.Hardware;
using Mn102.Images;
using Mn102.Images.Contents;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Linking;

/// <summary>
/// Makes an image of object files whose branches have been relaxed.
/// <para>
/// There is always a script: the user's, the <see cref="StandardLayout"/> or the <see cref="GnuLayout"/>. The
/// <see cref="SymbolResolver"/> ties names to their definitions, the <see cref="SectionAssigner"/> gives each section
/// to an output section, and the <see cref="Layout"/> gives those their addresses. Then every fragment writes its
/// bytes.
/// </para>
/// </summary>
internal sealed class Linker(IReadOnlyList<ObjectFile> objectFiles, LayoutOptions options, DiagnosticList diagnostics)
{
    private readonly SourceLocation _program = SourceLocation.WholeFile(objectFiles[0].Name);
    private readonly SymbolResolver _symbols = new(objectFiles, diagnostics);
    private readonly LinkerScript _script = new();

    /// <exception cref="AssemblyException">This step or an earlier one has found errors.</exception>
    public (FirmwareImage Image, Layout Layout) Link()
    {
        var layout = PlaceSections();
        var evaluator = new Evaluator(symbol => _symbols.HintFor(symbol.Name));
        var sections = WriteSections(layout, evaluator);
        _symbols.WarnOfMovedLabels(evaluator);
        var (symbols, wideConstants) = _symbols.Table(evaluator);
        var segments = sections
            .Where(section => section.Bytes is not null)
            .OrderBy(section => section.LoadAddress)
            .Select(section => new Segment(section.LoadAddress, section.Bytes!))
            .ToList();
        if (segments.Count == 0 && !diagnostics.HasErrors)
            diagnostics.Error(_program, "the source has no code or data");
        diagnostics.ThrowIfErrors();

        var image = new FirmwareImage(objectFiles[0].Name, segments)
        {
            Sections = sections,
            Symbols = symbols,
            WideConstants = wideConstants,
            Lines = Lines(),
            Entry = Entry(symbols) ?? (sections.Find(section => section.IsCode)?.Range.Start ?? segments[0].Address),
        };
        foreach (var warning in options.BehindSerialLoader ? LayoutChecks.SerialLoaderWarnings(image) : [])
            diagnostics.Warn(_program, warning);
        return (image, layout);
    }

    private List<ImageSection> WriteSections(Layout layout, Evaluator evaluator)
    {
        List<ImageSection> sections = [];
        foreach (var output in layout.Outputs)
        {
            // Sections that stay out of the image are written too, to find their errors.
            var bytes = output.Write(evaluator, diagnostics);
            if (output.Size > 0 && output.Kind != SectionKind.Unallocated)
                sections.Add(output.ToImageSection(bytes));
        }

        return sections;
    }

    private Layout PlaceSections()
    {
        try
        {
            foreach (var file in options.Scripts)
                ScriptParser.Read(file, _script, options.ScriptFinder);
            _symbols.CollectGlobals();
            List<Section> sections = [.. objectFiles.SelectMany(objectFile => objectFile.Sections)];
            var usesGnuLayout = options.FollowsGnuLayout && !_script.Rules.Any();
            CompleteScript(sections);
            _symbols.Import(_script);

            var assigner = new SectionAssigner(_script, options, usesGnuLayout ? null : diagnostics);
            var layout = new Layout(_script, assigner.Assign(sections), _symbols, options);
            var faults = layout.Settle();
            if (LayoutChecks.MistakenOrgs(sections).ToList() is { Count: > 0 } orgs)
                faults = orgs;
            if (faults.Count == 0 && LayoutChecks.FirstConflict(layout.Outputs, _program) is { } conflict)
                faults.Add(conflict);
            if (faults.Count == 0 && usesGnuLayout && !options.ForBareCore)
                faults.AddRange(LayoutChecks.ChipOverflows(layout.Outputs, _program));
            foreach (var warning in LayoutChecks.UnusedStarts(layout.Outputs.Select(output => output.Name), options))
                diagnostics.Warn(_program, warning);
            if (faults.Count == 0)
                return layout;
            faults.ForEach(diagnostics.Add);
        }
        catch (SourceException error)
        {
            diagnostics.Add(error);
        }

        throw new AssemblyException(diagnostics.All);
    }

    /// <summary>Adds a layout if the user's scripts have none, and the names from other programs.</summary>
    private void CompleteScript(List<Section> sections)
    {
        var outsideNames = options.OutsideSymbols.Select(Provide);
        if (_script.Rules.Any())
        {
            _script.Steps.InsertRange(0, outsideNames);
            return;
        }

        var movable = sections.FindAll(section => section.FixedAddress is null);
        if (options.FollowsGnuLayout)
            ScriptParser.Read(GnuLayout.Script(options), _script, options.ScriptFinder);
        else
            new StandardLayout(_script, options, _program).AddRulesFor(movable);

        // The first to provide a name wins, and the other program's _end must not become this one's.
        _script.Steps.AddRange(outsideNames);
    }

    private Assignment Provide(Symbol symbol) =>
        new(symbol.Name, _ => new ScriptValue(symbol.Address), _program, IsProvided: true) { IsAlwaysListed = true };

    private int? Entry(List<Symbol> symbols)
    {
        int? Find(string name) => symbols.Find(symbol => symbol.IsGlobal && symbol.Name == name)?.Address;
        if ((options.Entry ?? _script.Entry?.Name) is not { } name)
            return Find("_start");
        if (Find(name) is { } address)
            return address;
        if (NumberLiteral.Parse(name) is >= 0 and <= MemoryMap.AddressMask and var number)
            return (int)number;

        var location = options.Entry is null ? _script.Entry!.Value.Location : _program;
        var cause = char.IsAsciiDigit(name[0])
            ? $"the entry '{name}' is not a 24-bit address"
            : $"the entry '{name}' is not a global symbol{_symbols.HintFor(name)}";
        diagnostics.Warn(location, cause);
        return null;
    }

    private List<SourceLine> Lines()
    {
        var lines = new List<SourceLine>(objectFiles.Sum(objectFile => objectFile.Statements.Count));
        foreach (var statement in objectFiles.SelectMany(objectFile => objectFile.Statements))
        {
            if (!statement.IsInstruction || statement.Fragment.Section.IsDiscarded)
                continue;
            var line = statement.Line.Outermost();
            var range = new AddressRange(statement.Address, statement.Address + statement.Size);
            lines.Add(new SourceLine(range, line.File.Name, line.Number));
        }

        return lines;
    }
}
