using Mn102.Hardware;
using Mn102.Images;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>Tries layouts until no fragment changes its size, then fills in every field and collects the image.</summary>
internal sealed class Linker(AssemblyUnit unit, Layout layout, ErrorList errors)
{
    /// <summary>
    /// Branches only grow, two steps at most. Only an <c>.org</c> that chases its own end can need more passes than that.
    /// </summary>
    private readonly int _maxPasses = 10 + (2 * unit.Sections.Sum(section => section.Fragments.Count));

    /// <summary>Null if there were errors.</summary>
    public FirmwareImage? Link(string name)
    {
        var wholeFile = new SourceLocation(name, 0, 0);
        var (evaluator, fault) = Settle();
        if (fault is not null)
        {
            errors.Add(new SourceException(wholeFile, fault));
            return null;
        }

        List<Segment> segments = [];
        foreach (var section in unit.Sections.Where(section => section.Size > 0))
        {
            var bytes = Write(section, evaluator);
            if (section.Kind != SectionKind.Uninitialized)
            {
                segments.Add(new Segment((int)section.LoadAddress, bytes));
            }
            else if (bytes.AsSpan().ContainsAnyExcept((byte)0))
            {
                errors.Add(new SourceException(wholeFile,
                    $"section {section.Name} holds no contents, but has code or data in it; use .space there"));
            }
        }

        if (segments.Count == 0) errors.Add(new SourceException(wholeFile, "the source has no code or data"));
        var symbols = Symbols(evaluator);
        return errors.IsEmpty
            ? new FirmwareImage(name, [.. segments.OrderBy(segment => segment.Address)]) { Symbols = symbols, Lines = Lines() }
            : null;
    }

    private static int AddressOf(Place place) => (int)(place.Fragment.Address + place.Offset);

    private (Evaluator Evaluator, string? Fault) Settle()
    {
        for (var pass = 0; ; pass++)
        {
            var placement = layout.Place(unit.Sections);
            foreach (var (name, value) in placement.Symbols) unit.Symbols.Provide(name, value);

            var evaluator = new Evaluator(unit.Symbols);
            var changed = false;
            foreach (var fragment in unit.Sections.SelectMany(section => section.Fragments))
                errors.Try(() => changed |= fragment.Adjust(evaluator));
            if (!changed) return (evaluator, placement.Overflow);
            if (pass == _maxPasses) return (evaluator, "the layout does not settle; an .org depends on what follows it");
        }
    }

    private byte[] Write(Section section, Evaluator evaluator)
    {
        var bytes = new byte[section.Size];
        foreach (var fragment in section.Fragments)
        {
            errors.Try(() =>
                fragment.Write(bytes.AsSpan((int)(fragment.Address - section.Address), (int)fragment.Size), evaluator, errors));
        }

        return bytes;
    }

    /// <summary>Every name whose value could be an address.</summary>
    private List<Symbol> Symbols(Evaluator evaluator)
    {
        List<Symbol> symbols = [];
        foreach (var symbol in unit.Symbols.Defined)
        {
            errors.Try(() =>
            {
                if (evaluator.Evaluate(symbol.Value!) is { Value: >= 0 and <= MemoryMap.AddressMask and var address, Section: var home })
                    symbols.Add(new Symbol(symbol.Name, (int)address, unit.Symbols.IsGlobal(symbol.Name), IsConstant: home is null));
            });
        }

        return symbols;
    }

    private List<SourceLine> Lines() => unit.Instructions.ConvertAll(instruction =>
        new SourceLine(new AddressRange(AddressOf(instruction.Start), AddressOf(instruction.End)), instruction.Location.File,
            instruction.Location.Line));
}
