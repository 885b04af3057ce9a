using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Sections;

/// <summary>What reading one source file, with its includes, has produced.</summary>
internal sealed class AssemblyUnit
{
    private readonly List<Section> _sections = [];

    public AssemblyUnit() => _sections.Add(Section = new Section(".text", SectionKind.ReadOnly));

    public SymbolTable Symbols { get; } = new();

    /// <summary>In the order of their first use.</summary>
    public IReadOnlyList<Section> Sections => _sections;

    /// <summary>The section being added to.</summary>
    public Section Section { get; private set; }

    /// <summary>Where each instruction starts and ends, and where it was written.</summary>
    public List<(Place Start, Place End, SourceLocation Location)> Instructions { get; } = [];

    /// <summary>Bytes that <c>.space</c> has reserved so far.</summary>
    public long ReservedBytes { get; set; }

    public void SwitchTo(string name, SectionKind kindIfNew)
    {
        if (_sections.Find(section => section.Name == name) is not { } section) _sections.Add(section = new Section(name, kindIfNew));
        Section = section;
    }
}
