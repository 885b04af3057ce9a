using Mn102.Hardware;
using Mn102.Images;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Linking.Scripts;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>Places the sections of all files, fills in every field and collects the image.</summary>
internal sealed class Linker(IReadOnlyList<AssemblyUnit> units, LayoutOptions options, DiagnosticList diagnostics)
{
    private readonly SourceLocation _program = SourceLocation.WholeFile(units[0].Name);
    private readonly SymbolResolver _symbols = new(units, diagnostics);
    private readonly LinkerScript _script = new();

    /// <exception cref="AssemblyException">This step or an earlier one has found errors.</exception>
    public (FirmwareImage Image, Layout Layout) Link()
    {
        var layout = Place();
        var evaluator = new Evaluator(symbol => _symbols.HintFor(symbol.Name));
        List<ImageSection> sections = [];
        foreach (var output in layout.Outputs)
        {
            var bytes = output.Write(evaluator, diagnostics);
            if (output.Size == 0 || output.Kind == SectionKind.Unallocated) continue;
            sections.Add(new ImageSection(output.Name, output.Range, (int)output.LoadAddress, output.IsLoaded ? bytes : null,
                IsCode: output.Inputs.Any(input => input.HasInstructions), IsWritable: output.Kind != SectionKind.ReadOnly));
        }

        var symbols = _symbols.Table(evaluator);
        List<Segment> segments = [.. sections.Where(section => section.Bytes is not null).OrderBy(section => section.LoadAddress)
            .Select(section => new Segment(section.LoadAddress, section.Bytes!))];
        if (segments.Count == 0 && !diagnostics.HasErrors) diagnostics.Error(_program, "the source has no code or data");
        diagnostics.ThrowIfErrors();

        var image = new FirmwareImage(units[0].Name, segments)
        {
            Sections = sections,
            Symbols = symbols,
            Lines = Lines(),
            Entry = Entry(symbols) ?? (sections.Find(section => section.IsCode)?.Range.Start ?? segments[0].Address),
        };
        foreach (var warning in options.BehindSerialLoader ? LayoutChecks.SerialLoaderWarnings(image) : [])
            diagnostics.Warn(_program, warning);
        return (image, layout);
    }

    private Layout Place()
    {
        try
        {
            foreach (var file in options.Scripts) ScriptParser.Read(file, _script);
            _symbols.CollectGlobals();
            List<Section> sections = [.. units.SelectMany(unit => unit.Sections)];
            if (!_script.Rules.Any())
                new StandardLayout(_script, options, _program).AddRulesFor(sections.FindAll(section => section.FixedAddress is null));
            _symbols.Import(_script);

            var layout = new Layout(_script, new SectionAssigner(_script, options, diagnostics).Assign(sections), _symbols, options);
            var faults = layout.Settle();
            if (LayoutChecks.MistakenOrgs(sections).ToList() is { Count: > 0 } orgs) faults = orgs;
            if (faults.Count == 0) faults.AddRange(LayoutChecks.Conflicts(layout.Outputs, _program));
            foreach (var warning in LayoutChecks.UnusedStarts(layout.Outputs.Select(output => output.Name), options))
                diagnostics.Warn(_program, warning);
            if (faults.Count == 0) return layout;
            faults.ForEach(diagnostics.Add);
        }
        catch (SourceException error)
        {
            diagnostics.Add(error);
        }

        throw new AssemblyException(diagnostics.All);
    }

    private int? Entry(List<Symbol> symbols)
    {
        var name = _script.Entry?.Name ?? "_start";
        var entry = symbols.Find(symbol => symbol.IsGlobal && symbol.Name == name)?.Address;
        if (entry is null && _script.Entry is { } named) diagnostics.Warn(named.Location, $"the entry '{name}' is not a global symbol");
        return entry;
    }

    private List<SourceLine> Lines()
    {
        var lines = new List<SourceLine>(units.Sum(unit => unit.Statements.Count));
        foreach (var statement in units.SelectMany(unit => unit.Statements))
        {
            if (!statement.IsInstruction || statement.Fragment.Section.IsDiscarded) continue;
            var line = statement.Line.Outermost();
            lines.Add(new SourceLine(new AddressRange(statement.Address, statement.Address + statement.Size), line.File.Name, line.Number));
        }

        return lines;
    }
}
