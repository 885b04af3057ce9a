using Mn102.Images.Contents;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>A statement and the bytes that it gave, which are a whole fragment if Length is null.</summary>
internal readonly record struct EmittedStatement(
    WrittenLine Line,
    Fragment Fragment,
    int Offset,
    int? Length,
    bool IsInstruction
)
{
    public int Address => (int)(Fragment.Address + Offset);

    public int Size => Length ?? (int)Fragment.Size;
}

/// <summary>
/// A variable from <c>.comm</c> or <c>.lcomm</c>, which gets its place once everything has been read.
/// </summary>
internal sealed record CommonVariable(string Name, int Size, int Alignment, SourceLocation Location);

/// <summary>
/// What the assembler makes of one source file and its includes, and hands to the linker. It exists only in memory.
/// <para>
/// An object file has a <see cref="SymbolTable"/> and <see cref="Objects.Section"/>s. A section is a list of
/// <see cref="Fragment"/>s: runs of bytes, and between them the branches and padding whose size depends on addresses.
/// A field that waits for an address is a <see cref="Fixup"/>, which holds an <see cref="Expression"/>.
/// </para>
/// </summary>
internal sealed class ObjectFile
{
    private readonly OrderedDictionary<string, Section> _sections = [];

    public ObjectFile(string name)
    {
        Name = name;
        Section = Open(".text", SectionKind.ReadOnly, SourceLocation.WholeFile(name));
        Section.IsExecutable = true;
    }

    public string Name { get; }

    public SymbolTable Symbols { get; } = new();

    /// <summary>In the order of their first use.</summary>
    public IReadOnlyList<Section> Sections => _sections.Values;

    /// <summary>The section being added to.</summary>
    public Section Section { get; set; }

    /// <summary>Every instruction; for a listing, every statement.</summary>
    public List<EmittedStatement> Statements { get; } = [];

    /// <summary>Variables that all files share.</summary>
    public List<CommonVariable> Commons { get; } = [];

    /// <summary>An include file could not be read.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>A <c>.file</c> directive names a C or C++ source.</summary>
    public bool IsCompilerOutput { get; set; }

    public Section? Find(string name) => _sections.GetValueOrDefault(name);

    /// <summary>The section of that name, which is made if there is none yet.</summary>
    public Section Open(string name, SectionKind kindIfNew, SourceLocation location)
    {
        if (Find(name) is { } section)
            return section;
        section = new Section(this, name, kindIfNew, location);
        _sections.Add(name, section);
        return section;
    }

    /// <summary>Gives a variable its place at the end of a section.</summary>
    public void Reserve(CommonVariable variable, string sectionName)
    {
        var section = Open(sectionName, SectionKind.Uninitialized, variable.Location);
        section.Align(variable.Alignment, fill: 0);
        Symbols.DefineLabel(variable.Name, section.Here, variable.Location);
        section.LastData.Fill(variable.Size, 0);
        var attributes = Symbols.Attributes(variable.Name);
        attributes.Kind = SymbolKind.Object;
        attributes.Size = new Number(variable.Size);
    }
}
