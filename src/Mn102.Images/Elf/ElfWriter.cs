using Mn102.Hardware.Input;
using Mn102.Images.Binary;
using Mn102.Images.Contents;
using Mn102.Images.Dwarf;
using static Mn102.Images.Elf.ElfFormat;

namespace Mn102.Images.Elf;

/// <summary>
/// Writes a linked program with its symbols and DWARF source lines. Each loaded section is a segment of its own.
/// <para>The file is the ELF header, the program headers, the contents of all sections, and the section headers.</para>
/// </summary>
internal sealed class ElfWriter
{
    private const int ReadableSegment = 4;
    private const int WritableSegment = 2;
    private const int CodeSegment = 1;
    private const int GlobalBinding = 0x10;
    private const int TableAlignment = 4;

    private readonly LinkedProgram _program;
    private readonly int _contentsStart;
    private readonly ByteWriter _programHeaders = new();
    private readonly ByteWriter _contents = new();
    private readonly ByteWriter _sectionHeaders = new();
    private readonly ByteWriter _sectionNames = new();
    private int _sectionCount;

    private ElfWriter(LinkedProgram program)
    {
        _program = program;
        var segmentCount = program.Sections.Count(section => section.Bytes is not null);
        _contentsStart = HeaderSize + (ProgramHeaderSize * segmentCount);
    }

    /// <summary>Where in the file the next contents go.</summary>
    private int NextOffset => _contentsStart + _contents.Length;

    /// <param name="program">What to write.</param>
    /// <param name="folder">What the names of its source files are relative to.</param>
    public static byte[] Write(LinkedProgram program, string folder) => new ElfWriter(program).Write(folder);

    private byte[] Write(string folder)
    {
        const int OwnSections = 8;
        if (_program.Sections.Count > FirstReservedSection - OwnSections)
            throw new InputException(_program.Name, "too many sections for ELF");

        // Section 0 and name 0 are empty.
        _sectionHeaders.Bytes(new byte[SectionHeaderSize]);
        _sectionNames.Text("");
        foreach (var section in _program.Sections)
            AddProgram(section);
        foreach (var (name, bytes) in DwarfWriter.Sections(_program, folder))
            Add(name, ProgramSection, bytes);
        AddSymbols();

        // The table of names holds its own.
        const string NameTable = ".shstrtab";
        Add(NameTable, StringTableSection, new ByteWriter().Bytes(_sectionNames.ToArray()).Text(NameTable).ToArray());
        _contents.Align(TableAlignment);

        return FileHeader()
            .Bytes(_programHeaders.ToArray())
            .Bytes(_contents.ToArray())
            .Bytes(_sectionHeaders.ToArray())
            .ToArray();
    }

    private ByteWriter FileHeader()
    {
        const int IdentificationSize = 16;
        return new ByteWriter()
            .Bytes(Magic)
            .Bytes(Class32, LittleEndian, CurrentVersion)
            .Align(IdentificationSize)
            .Halves(ExecutableFile, Mn10200Machine)
            .Words(CurrentVersion, _program.Entry ?? 0)
            .Words(HeaderSize, NextOffset) // where the program headers and the section headers start
            .Words(0) // no flags
            .Halves(HeaderSize)
            .Halves(ProgramHeaderSize, _programHeaders.Length / ProgramHeaderSize)
            .Halves(SectionHeaderSize, _sectionCount + 1)
            .Halves(_sectionCount); // the last section holds the names
    }

    private void AddProgram(ImageSection section)
    {
        var address = section.Range.Start;
        var size = section.Range.Length;
        var type = section.Bytes is null ? NoBitsSection : ProgramSection;
        var flags = AllocatedFlag | (section.IsWritable ? WritableFlag : 0) | (section.IsCode ? CodeFlag : 0);
        AddHeader(section.Name, type, size, flags, address);
        if (section.Bytes is null)
            return;

        const int Alignment = 1;
        var access = ReadableSegment | (section.IsWritable ? WritableSegment : 0) | (section.IsCode ? CodeSegment : 0);
        _programHeaders.Words(LoadSegment, NextOffset, address, section.LoadAddress, size, size, access, Alignment);
        _contents.Bytes(section.Bytes);
    }

    private void AddSymbols()
    {
        // ELF wants the private symbols first.
        var symbols = _program
            .Symbols.Where(symbol => symbol.IsGlobal || symbol.Name is not ['.', 'L', ..])
            .OrderBy(symbol => symbol.IsGlobal)
            .ToList();
        var sections = _program.Sections.Index().OrderBy(section => section.Item.Range.Start).ToArray();
        var starts = Array.ConvertAll(sections, section => section.Item.Range.Start);
        int SectionOf(Symbol symbol)
        {
            var found = Array.BinarySearch(starts, symbol.Address);
            var before = found < 0 ? ~found - 1 : found;
            var isInSection = !symbol.IsConstant && before >= 0 && symbol.Address <= sections[before].Item.Range.End;
            return isInSection ? sections[before].Index + 1 : AbsoluteSection;
        }

        var table = new ByteWriter().Bytes(new byte[SymbolSize]);
        var names = new ByteWriter().Text("");
        foreach (var symbol in symbols)
        {
            var bindingAndKind = (byte)((symbol.IsGlobal ? GlobalBinding : 0) | (int)symbol.Kind);
            table.Words(names.Length, symbol.Address, symbol.Size).Bytes(bindingAndKind, 0).Halves(SectionOf(symbol));
            names.Text(symbol.Name);
        }

        _contents.Align(TableAlignment);
        var firstGlobal = 1 + symbols.Count(symbol => !symbol.IsGlobal);
        var nameSection = _sectionCount + 2;
        AddHeader(
            ".symtab",
            SymbolTableSection,
            table.Length,
            link: nameSection,
            info: firstGlobal,
            entrySize: SymbolSize
        );
        _contents.Bytes(table.ToArray());
        Add(".strtab", StringTableSection, names.ToArray());
    }

    private void Add(string name, int type, byte[] bytes)
    {
        AddHeader(name, type, bytes.Length);
        _contents.Bytes(bytes);
    }

    /// <summary>The header of the section whose contents come next.</summary>
    private void AddHeader(
        string name,
        int type,
        int size,
        int flags = 0,
        int address = 0,
        int link = 0,
        int info = 0,
        int entrySize = 0
    )
    {
        var nameOffset = _sectionNames.Length;
        var alignment = entrySize > 0 ? TableAlignment : 1;
        _sectionHeaders.Words(nameOffset, type, flags, address, NextOffset, size, link, info, alignment, entrySize);
        _sectionNames.Text(name);
        _sectionCount++;
    }
}
