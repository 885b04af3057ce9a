using Mn102.Hardware;
using Mn102.Images.Contents;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>Bytes that come from the script: a pattern, repeated to fill the size.</summary>
internal readonly record struct Filler(long Address, long Size, byte[] Pattern);

/// <summary>
/// One section of the linked program: a rule of the script, the sections that it has taken, and where they have come to
/// lie.
/// </summary>
internal sealed class OutputSection(OutputRule rule) : IPlacedSection
{
    public OutputRule Rule => rule;

    public string Name => rule.Name;

    /// <summary>What each selection of the rule has taken.</summary>
    public Dictionary<ScriptStep, List<Section>> Taken { get; } = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<Section> Inputs => rule.Steps.SelectMany(step => Taken.GetValueOrDefault(step) ?? []);

    /// <summary>Data from the script, and the gaps with their fill patterns.</summary>
    public List<Filler> Fillers { get; } = [];

    public long Address { get; set; }

    public long LoadAddress { get; set; }

    /// <summary>The rule's, or the one that it takes over from the section before.</summary>
    public string? LoadRegion { get; set; }

    public long Size { get; set; }

    /// <summary>
    /// It had a size in some pass so far. The present size would not do for choosing a region, because the size can in
    /// turn depend on the region.
    /// </summary>
    public bool HasHadContents { get; set; }

    public long Alignment { get; set; } = 1;

    /// <summary>
    /// The letters by which a memory region may accept it. Without inputs, ld goes by its first statement.
    /// </summary>
    public string Attributes
    {
        get
        {
            if (Inputs.Any())
                return MemoryRegion.AttributesOf(Kind, Inputs.Any(input => input.IsExecutable));
            if (!HasHadContents)
                return "";
            var startsWithData = rule.Steps.Find(step => step is Datum or Assignment) is Datum;
            var kind = IsLoaded && !startsWithData ? SectionKind.Data : Kind;
            return MemoryRegion.AttributesOf(kind, isExecutable: false);
        }
    }

    public SectionKind Kind
    {
        get
        {
            var kinds = Inputs.Where(input => input.Size > 0).Select(input => input.Kind).ToHashSet();
            if (kinds.Count == 1 && kinds.Contains(SectionKind.Unallocated))
                return SectionKind.Unallocated;
            if (rule.IsNoLoad)
                return SectionKind.Uninitialized;
            if (kinds.Contains(SectionKind.Data))
                return SectionKind.Data;
            if (kinds.Contains(SectionKind.ReadOnly) || rule.Steps.Exists(step => step is Datum))
                return SectionKind.ReadOnly;
            return SectionKind.Uninitialized;
        }
    }

    public bool IsLoaded => Kind is SectionKind.ReadOnly or SectionKind.Data;

    public AddressRange Range => new((int)Address, (int)(Address + Size));

    public AddressRange LoadRange => new((int)LoadAddress, (int)(LoadAddress + Size));

    public byte[] Write(Evaluator evaluator, DiagnosticList diagnostics)
    {
        var bytes = new byte[Size];
        foreach (var (address, size, pattern) in Fillers)
        {
            for (var i = 0; i < size; i++)
                bytes[address - Address + i] = pattern[i % pattern.Length];
        }

        foreach (var input in Inputs)
        {
            var own = bytes.AsMemory((int)(input.Address - Address), (int)input.Size);
            Write(input, own.Span, evaluator, diagnostics);
            input.Bytes = own;
        }

        return bytes;
    }

    public ImageSection ToImageSection(byte[] bytes) =>
        new(
            Name,
            Range,
            (int)LoadAddress,
            IsLoaded ? bytes : null,
            IsCode: Inputs.Any(input => input.HasInstructions),
            IsWritable: Kind != SectionKind.ReadOnly
        );

    private static void Write(Section input, Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics)
    {
        foreach (var fragment in input.Fragments)
        {
            try
            {
                fragment.Write(bytes.Slice((int)fragment.Offset, (int)fragment.Size), evaluator, diagnostics);
            }
            catch (SourceException error)
            {
                diagnostics.Add(error);
            }
        }

        if (input.Kind == SectionKind.Uninitialized && bytes.ContainsAnyExcept((byte)0))
        {
            diagnostics.Error(
                input.Location,
                $"section {input.Name} holds no contents, but has code or data in it; use .space there"
            );
        }
    }
}
