using Mn102.Hardware.Input;
using Mn102.Images.Binary;
using Mn102.Images.Contents;
using Mn102.Images.Dwarf;
using static Mn102.Images.Elf.ElfFormat;

namespace Mn102.Images.Elf;

/// <summary>
/// Writes a linked program with its symbols and DWARF source lines. Each loaded section is a segment of its own.
/// </summary>
internal sealed class ElfWriter
{
    private const int ReadableSegment = 4,
        WritableSegment = 2,
        CodeSegment = 1,
        GlobalBinding = 0x10;
    private const int TableAlignment = 4;

    private readonly LinkedProgram _program;
    private readonly int _contentsStart;
    private readonly ByteWriter _contents = new(),
        _segments = new(),
        _headers = new(),
        _sectionNames = new();
    private int _sectionCount;

    private ElfWriter(LinkedProgram program)
    {
        _program = program;
        var segmentCount = program.Sections.Count(section => section.Bytes is not null);
        _contentsStart = HeaderSize + (ProgramHeaderSize * segmentCount);
    }

    /// <param name="program">What to write.</param>
    /// <param name="folder">What the names of its source files are relative to.</param>
    public static byte[] Write(LinkedProgram program, string folder) => new ElfWriter(program).Write(folder);

    private byte[] Write(string folder)
    {
        const int OwnSections = 8;
        if (_program.Sections.Count > FirstReservedSection - OwnSections)
            throw new InputException(_program.Name, "too many sections for ELF");

        _headers.Bytes(new byte[SectionHeaderSize]);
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

        return new ByteWriter()
            .Bytes(Magic)
            .Bytes(Class32, LittleEndian, CurrentVersion)
            .Align(16)
            .Halves(ExecutableFile, Mn10200Machine)
            .Words(CurrentVersion, _program.Entry ?? 0, HeaderSize, _contentsStart + _contents.Length, 0)
            .Halves(
                HeaderSize,
                ProgramHeaderSize,
                _segments.Length / ProgramHeaderSize,
                SectionHeaderSize,
                _sectionCount + 1,
                _sectionCount
            )
            .Bytes(_segments.ToArray())
            .Bytes(_contents.ToArray())
            .Bytes(_headers.ToArray())
            .ToArray();
    }

    private void AddProgram(ImageSection section)
    {
        var offset = _contentsStart + _contents.Length;
        var address = section.Range.Start;
        var size = section.Range.Length;
        var flags = AllocatedFlag | (section.IsWritable ? WritableFlag : 0) | (section.IsCode ? CodeFlag : 0);
        AddHeader(section.Name)
            .Words(section.Bytes is null ? NoBitsSection : ProgramSection, flags, address, offset, size, 0, 0, 1, 0);
        if (section.Bytes is null)
            return;

        _contents.Bytes(section.Bytes);
        var access = ReadableSegment | (section.IsWritable ? WritableSegment : 0) | (section.IsCode ? CodeSegment : 0);
        _segments.Words(LoadSegment, offset, address, section.LoadAddress, size, size, access, 1);
    }

    private void AddSymbols()
    {
        var symbols = _program
            .Symbols.Where(symbol => symbol.IsGlobal || symbol.Name is not ['.', 'L', ..])
            .OrderBy(symbol => symbol.IsGlobal)
            .ToList();
        var homes = _program.Sections.Index().OrderBy(section => section.Item.Range.Start).ToArray();
        var starts = Array.ConvertAll(homes, section => section.Item.Range.Start);
        int SectionOf(Symbol symbol)
        {
            var found = Array.BinarySearch(starts, symbol.Address);
            var before = found < 0 ? ~found - 1 : found;
            return !symbol.IsConstant && before >= 0 && symbol.Address <= homes[before].Item.Range.End
                ? homes[before].Index + 1
                : AbsoluteSection;
        }

        ByteWriter table = new ByteWriter().Bytes(new byte[SymbolSize]),
            names = new ByteWriter().Text("");
        foreach (var symbol in symbols)
        {
            table
                .Words(names.Length, symbol.Address, symbol.Size)
                .Bytes((byte)((symbol.IsGlobal ? GlobalBinding : 0) | (int)symbol.Kind), 0)
                .Halves(SectionOf(symbol));
            names.Text(symbol.Name);
        }

        _contents.Align(TableAlignment);
        var firstGlobal = 1 + symbols.Count(symbol => !symbol.IsGlobal);
        Add(
            ".symtab",
            SymbolTableSection,
            table.ToArray(),
            link: _sectionCount + 2,
            info: firstGlobal,
            entrySize: SymbolSize
        );
        Add(".strtab", StringTableSection, names.ToArray());
    }

    private void Add(string name, int type, byte[] bytes, int link = 0, int info = 0, int entrySize = 0)
    {
        AddHeader(name)
            .Words(
                type,
                0,
                0,
                _contentsStart + _contents.Length,
                bytes.Length,
                link,
                info,
                entrySize > 0 ? TableAlignment : 1,
                entrySize
            );
        _contents.Bytes(bytes);
    }

    private ByteWriter AddHeader(string name)
    {
        _sectionCount++;
        _headers.Words(_sectionNames.Length);
        _sectionNames.Text(name);
        return _headers;
    }
}
