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
    private const int MaxNameLength = 1024,
        MaxSymbols = 1 << 20;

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
        var header = reader.Slice(0, HeaderSize, "the ELF header").Span;
        reader.CheckKind(header);
        return reader.ReadSymbols(reader.ReadSections(header), highest: uint.MaxValue);
    }

    private List<Section> ReadSections(ReadOnlySpan<byte> header) =>
        Table(U32(header, 32), U16(header, 48), U16(header, 46), SectionHeaderSize, "the section header table")
            .ConvertAll(entry => Section.Parse(entry.Span));

    private ElfFile Read()
    {
        var header = Slice(0, HeaderSize, "the ELF header").Span;
        CheckKind(header);
        if (U16(header, 16) == RelocatableFile)
            throw Error("an object file, not a linked program; link it first");
        var programHeaders = Table(
            U32(header, 28),
            U16(header, 44),
            U16(header, 42),
            ProgramHeaderSize,
            "the program header table"
        );
        var sections = ReadSections(header);
        var dwarf = new DwarfLineReader(FindDwarf(sections, nameTable: U16(header, 50)));
        var entry = (int)(U32(header, 24) & MemoryMap.AddressMask);
        return new ElfFile(
            ReadSegments(programHeaders, sections),
            ReadSymbols(sections),
            dwarf.Read(),
            dwarf.SourceFiles,
            entry
        );
    }

    private void CheckKind(ReadOnlySpan<byte> header)
    {
        int machine = header[5] == LittleEndian ? U16(header, 18) : BinaryPrimitives.ReadUInt16BigEndian(header[18..]);
        if (machine is not (Mn10200Machine or OldMn10200Machine))
        {
            var known = machine switch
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
            throw Error($"an ELF file for machine {machine}{known}, not for the MN102 (machine 90 or 0xDEAD)");
        }

        if (header[4] != Class32 || header[5] != LittleEndian)
            throw Error("an MN102 ELF file must be 32-bit and little-endian");
    }

    private List<Segment> ReadSegments(List<Entry> programHeaders, List<Section> sections)
    {
        var segments = new SegmentCollector(_file);
        var firstContent = sections.Where(section => section.IsLoaded).MinBy(section => section.Offset)?.Offset;
        foreach (var entry in programHeaders)
        {
            var header = entry.Span;
            long offset = U32(header, 4),
                physicalAddress = U32(header, 12),
                size = U32(header, 16);
            if (U32(header, 0) != LoadSegment || size == 0)
                continue;
            var content = Slice(offset, size, $"the segment for 0x{physicalAddress:X6}");

            // A linker may map the file's own headers in front of the first section. They are not part of the program.
            var skipped = offset == 0 ? (int)Math.Min(firstContent ?? 0, size) : 0;
            segments.Add(physicalAddress + skipped, content[skipped..]);
        }

        return segments.Finish();
    }

    private List<Symbol> ReadSymbols(List<Section> sections, long highest = MemoryMap.AddressMask)
    {
        if (sections.Find(section => section.Type == SymbolTableSection) is not { } table)
            return [];
        if (table.Link >= sections.Count)
            throw Error("the symbol table names a string table that does not exist");
        var names = Slice(sections[(int)table.Link].Offset, sections[(int)table.Link].Size, "the string table").Span;

        List<Symbol> symbols = [];
        long letters = 0;
        if (table.Size / SymbolSize > MaxSymbols)
            throw Error($"more than the limit of {MaxSymbols} symbols");
        foreach (var entry in Table(table.Offset, table.Size / SymbolSize, SymbolSize, SymbolSize, "the symbol table"))
        {
            var symbol = entry.Span;
            long nameOffset = U32(symbol, 0),
                address = U32(symbol, 4);
            var section = U16(symbol, 14);
            var kind = (SymbolKind)(symbol[12] & 0xF);
            if (section == UndefinedSection || kind > SymbolKind.Function || address > highest)
                continue;
            if (nameOffset >= names.Length)
                throw Error("a symbol's name lies outside the string table");

            var name = names.Slice((int)nameOffset, Math.Min(MaxNameLength, names.Length - (int)nameOffset));
            if (name.IndexOf((byte)0) is var end and >= 0)
                name = name[..end];
            if (name.IsEmpty)
                continue;
            if ((letters += name.Length) > FileLimits.Any << 20)
                throw Error($"the symbols' names are over the limit of {FileLimits.Any} MB");
            symbols.Add(
                new Symbol(
                    Encoding.UTF8.GetString(name),
                    (int)address,
                    IsGlobal: symbol[12] >> 4 != 0,
                    section == AbsoluteSection
                )
                {
                    Kind = kind,
                    Size = (int)(U32(symbol, 8) & MemoryMap.AddressMask),
                }
            );
        }

        return symbols;
    }

    private DwarfSections FindDwarf(List<Section> sections, int nameTable)
    {
        var names = Contents(sections.ElementAtOrDefault(nameTable));
        ReadOnlyMemory<byte> Named(string name)
        {
            var wanted = Encoding.ASCII.GetBytes(name + "\0");
            return Contents(
                sections.Find(section =>
                    section.Name < names.Length && names.Span[(int)section.Name..].StartsWith(wanted)
                )
            );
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
    private ReadOnlyMemory<byte> Contents(Section? section)
    {
        if (section is null || (long)section.Offset + section.Size > _bytes.Length)
            return default;
        var stored = _bytes.AsMemory((int)section.Offset, (int)section.Size);
        if ((section.Flags & CompressedFlag) == 0)
            return stored;
        if (stored.Length < CompressionHeaderSize || U32(stored.Span, 0) != ZlibCompression)
            return default;
        try
        {
            using var unpacked = new ZLibStream(
                new MemoryStream(stored[CompressionHeaderSize..].ToArray()),
                CompressionMode.Decompress
            );
            return UserFiles.ReadToEnd(_file, unpacked);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return default;
        }
    }

    private List<Entry> Table(long offset, long count, int entrySize, int neededSize, string what)
    {
        if (count == 0)
            return [];
        if (entrySize < neededSize)
            throw Error($"{what} has entries of {entrySize} bytes, expected {neededSize}");
        var table = Slice(offset, count * entrySize, what);
        List<Entry> entries = [];
        for (var start = 0; start < table.Length; start += entrySize)
            entries.Add(new Entry(table.Slice(start, entrySize)));
        return entries;
    }

    private ReadOnlyMemory<byte> Slice(long offset, long size, string what) =>
        offset + size <= _bytes.Length
            ? _bytes.AsMemory((int)offset, (int)size)
            : throw Error($"truncated: {what} ends at byte {offset + size}, but the file has only {_bytes.Length}");

    private InputException Error(string cause) => new(_file, cause);

    private static ushort U16(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt16LittleEndian(bytes[offset..]);

    private static uint U32(ReadOnlySpan<byte> bytes, int offset) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes[offset..]);

    /// <summary>A class, since a list of structs would have to be compiled at each start.</summary>
    private sealed class Entry(ReadOnlyMemory<byte> bytes)
    {
        public ReadOnlySpan<byte> Span => bytes.Span;
    }

    private sealed record Section(uint Name, uint Type, uint Flags, uint Offset, uint Size, uint Link)
    {
        public bool IsLoaded => (Flags & AllocatedFlag) != 0 && Type != NoBitsSection && Size > 0;

        public static Section Parse(ReadOnlySpan<byte> header) =>
            new(
                Name: U32(header, 0),
                Type: U32(header, 4),
                Flags: U32(header, 8),
                Offset: U32(header, 16),
                Size: U32(header, 20),
                Link: U32(header, 24)
            );
    }
}
