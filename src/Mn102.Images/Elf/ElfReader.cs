using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images.Contents;
using Mn102.Images.Dwarf;
using static Mn102.Images.Elf.ElfFormat;

namespace Mn102.Images.Elf;

/// <summary>Reads the loadable segments, the symbols and the source lines of a linked 32-bit ELF file.</summary>
internal sealed class ElfReader
{
    private const int MaxNameLength = 1024;
    private const int MaxSymbols = 1 << 20;

    private readonly string _file;
    private readonly byte[] _bytes;

    private ElfReader(string file, byte[] bytes)
    {
        _file = file;
        _bytes = bytes;
    }

    public static ElfFile Read(string file, byte[] bytes) => new ElfReader(file, bytes).Read();

    /// <summary>Also those that are no addresses. The file need hold no program, and may be an object file.</summary>
    public static List<Symbol> ReadSymbols(string file, byte[] bytes)
    {
        var reader = new ElfReader(file, bytes);
        var sections = reader.ReadSectionHeaders(reader.ReadHeader());
        return reader.ReadSymbols(sections, highest: uint.MaxValue);
    }

    private ElfFile Read()
    {
        var header = ReadHeader();
        if (header.Type == RelocatableFile)
            throw Error("an object file, not a linked program; link it first");
        var programHeaders = ReadTable(
            header.ProgramHeaders,
            ProgramHeaderSize,
            "the program header table",
            bytes => new ElfProgramHeader(bytes)
        );
        var sections = ReadSectionHeaders(header);
        var dwarf = new DwarfLineReader(FindDwarf(sections, header.NameSection));

        var segments = ReadSegments(programHeaders, sections);
        var symbols = ReadSymbols(sections, highest: MemoryMap.AddressMask);
        var lines = dwarf.Read();
        return new ElfFile(segments, symbols, lines, dwarf.SourceFiles, (int)(header.Entry & MemoryMap.AddressMask));
    }

    private ElfFileHeader ReadHeader()
    {
        var header = new ElfFileHeader(Slice(0, HeaderSize, "the ELF header"));
        var machine = header.Machine;
        if (machine is not (Mn10200Machine or OldMn10200Machine))
        {
            throw Error(
                $"an ELF file for machine {machine}{NameOf(machine)}, not for the MN102 (machine 90 or 0xDEAD)"
            );
        }
        if (!header.Is32Bit || !header.IsLittleEndian)
            throw Error("an MN102 ELF file must be 32-bit and little-endian");
        return header;
    }

    private static string NameOf(int machine) =>
        machine switch
        {
            3 => " (x86)",
            8 => " (MIPS)",
            20 => " (PowerPC)",
            40 => " (ARM)",
            62 => " (x86-64)",
            89 or 0xBEEF => " (MN10300)",
            183 => " (AArch64)",
            243 => " (RISC-V)",
            _ => "",
        };

    private List<ElfSectionHeader> ReadSectionHeaders(ElfFileHeader header) =>
        ReadTable(header.SectionHeaders, SectionHeaderSize, "the section header table", bytes => new ElfSectionHeader(
            bytes
        ));

    private List<Segment> ReadSegments(List<ElfProgramHeader> programHeaders, List<ElfSectionHeader> sections)
    {
        var segments = new SegmentCollector(_file);
        var firstContent = sections.Where(section => section.IsLoaded).MinBy(section => section.Offset)?.Offset;
        foreach (var segment in programHeaders)
        {
            if (segment.Type != LoadSegment || segment.SizeInFile == 0)
                continue;
            var content = Slice(segment.Offset, segment.SizeInFile, $"the segment for 0x{segment.PhysicalAddress:X6}");

            // A linker may map the file's own headers in front of the first section. They are not part of the program.
            var skipped = segment.Offset == 0 ? (int)Math.Min(firstContent ?? 0, segment.SizeInFile) : 0;
            segments.Add(segment.PhysicalAddress + skipped, content[skipped..]);
        }

        return segments.Finish();
    }

    private List<Symbol> ReadSymbols(List<ElfSectionHeader> sections, long highest)
    {
        if (sections.Find(section => section.Type == SymbolTableSection) is not { } symbolSection)
            return [];
        if (symbolSection.Link >= sections.Count)
            throw Error("the symbol table names a string table that does not exist");
        var nameSection = sections[(int)symbolSection.Link];
        var names = Slice(nameSection.Offset, nameSection.Size, "the string table").Span;
        var table = new ElfTable(symbolSection.Offset, symbolSection.Size / SymbolSize, SymbolSize);
        if (table.Count > MaxSymbols)
            throw Error($"more than the limit of {MaxSymbols} symbols");

        List<Symbol> symbols = [];
        long letters = 0;
        foreach (var symbol in ReadTable(table, SymbolSize, "the symbol table", bytes => new ElfSymbol(bytes)))
        {
            if (symbol.Section == UndefinedSection || symbol.Kind > SymbolKind.Function || symbol.Value > highest)
                continue;
            var name = NameAt(names, symbol.NameOffset);
            if (name.IsEmpty)
                continue;
            letters += name.Length;
            if (letters > FileLimits.Any << 20)
                throw Error($"the symbols' names are over the limit of {FileLimits.Any} MB");
            symbols.Add(ToSymbol(symbol, Encoding.UTF8.GetString(name)));
        }

        return symbols;
    }

    private static Symbol ToSymbol(ElfSymbol symbol, string name) =>
        new(name, (int)symbol.Value, symbol.IsGlobal, IsConstant: symbol.Section == AbsoluteSection)
        {
            Kind = symbol.Kind,
            Size = (int)(symbol.Size & MemoryMap.AddressMask),
        };

    private ReadOnlySpan<byte> NameAt(ReadOnlySpan<byte> names, long offset)
    {
        if (offset >= names.Length)
            throw Error("a symbol's name lies outside the string table");
        var name = names.Slice((int)offset, Math.Min(MaxNameLength, names.Length - (int)offset));
        var end = name.IndexOf((byte)0);
        return end < 0 ? name : name[..end];
    }

    private DwarfSections FindDwarf(List<ElfSectionHeader> sections, int nameSection)
    {
        var names = ContentsOf(sections.ElementAtOrDefault(nameSection));
        ReadOnlyMemory<byte> Named(string name)
        {
            var wanted = Encoding.ASCII.GetBytes(name + "\0");
            bool HasName(ElfSectionHeader section) =>
                section.NameOffset < names.Length && names.Span[(int)section.NameOffset..].StartsWith(wanted);
            return ContentsOf(sections.Find(HasName));
        }

        return new DwarfSections
        {
            Info = Named(".debug_info"),
            Abbreviations = Named(".debug_abbrev"),
            Lines = Named(".debug_line"),
            Strings = Named(".debug_str"),
            LineStrings = Named(".debug_line_str"),
        };
    }

    /// <summary>Nothing for a section that is missing or damaged.</summary>
    private ReadOnlyMemory<byte> ContentsOf(ElfSectionHeader? section)
    {
        if (section is null || section.Offset + section.Size > _bytes.Length)
            return default;
        var stored = _bytes.AsMemory((int)section.Offset, (int)section.Size);
        return (section.Flags & CompressedFlag) == 0 ? stored : Unpack(stored);
    }

    /// <summary>A compressed section starts with a header, whose first word names the method.</summary>
    private ReadOnlyMemory<byte> Unpack(ReadOnlyMemory<byte> stored)
    {
        if (stored.Length < CompressionHeaderSize)
            return default;
        if (BinaryPrimitives.ReadUInt32LittleEndian(stored.Span) != ZlibCompression)
            return default;
        try
        {
            var packed = new MemoryStream(stored[CompressionHeaderSize..].ToArray());
            using var unpacked = new ZLibStream(packed, CompressionMode.Decompress);
            return UserFiles.ReadToEnd(_file, unpacked);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return default;
        }
    }

    private List<T> ReadTable<T>(ElfTable table, int neededSize, string what, Func<ReadOnlyMemory<byte>, T> readEntry)
    {
        if (table.Count == 0)
            return [];
        if (table.EntrySize < neededSize)
            throw Error($"{what} has entries of {table.EntrySize} bytes, expected {neededSize}");
        var bytes = Slice(table.Offset, table.Count * table.EntrySize, what);
        List<T> entries = [];
        for (var start = 0; start < bytes.Length; start += table.EntrySize)
            entries.Add(readEntry(bytes.Slice(start, table.EntrySize)));
        return entries;
    }

    private ReadOnlyMemory<byte> Slice(long offset, long size, string what) =>
        offset + size <= _bytes.Length
            ? _bytes.AsMemory((int)offset, (int)size)
            : throw Error($"truncated: {what} ends at byte {offset + size}, but the file has only {_bytes.Length}");

    private InputException Error(string cause) => new(_file, cause);
}
