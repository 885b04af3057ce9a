using System.Buffers.Binary;
using Mn102.Images.Contents;
using static Mn102.Images.Elf.ElfFormat;

namespace Mn102.Images.Elf;

// The structures of a 32-bit ELF file, each with the fields that are read. They are classes, since a list of structs
// would have to be compiled at each start.

/// <summary>A structure with little-endian fields at fixed offsets.</summary>
internal abstract class ElfStructure(ReadOnlyMemory<byte> bytes)
{
    protected byte ByteAt(int offset) => bytes.Span[offset];

    protected ushort HalfAt(int offset) => BinaryPrimitives.ReadUInt16LittleEndian(bytes.Span[offset..]);

    protected uint WordAt(int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.Span[offset..]);
}

/// <summary>Where a table lies in the file.</summary>
internal sealed record ElfTable(long Offset, long Count, int EntrySize);

internal sealed class ElfFileHeader(ReadOnlyMemory<byte> bytes) : ElfStructure(bytes)
{
    public bool Is32Bit => ByteAt(4) == Class32;

    public bool IsLittleEndian => ByteAt(5) == LittleEndian;

    public int Type => HalfAt(16);

    /// <summary>Read in the file's own byte order, so that a file for any machine can be named in an error.</summary>
    public int Machine => IsLittleEndian ? HalfAt(18) : BinaryPrimitives.ReverseEndianness(HalfAt(18));

    public uint Entry => WordAt(24);

    public ElfTable ProgramHeaders => new(Offset: WordAt(28), Count: HalfAt(44), EntrySize: HalfAt(42));

    public ElfTable SectionHeaders => new(Offset: WordAt(32), Count: HalfAt(48), EntrySize: HalfAt(46));

    /// <summary>The number of the section that holds the names of the sections.</summary>
    public int NameSection => HalfAt(50);
}

internal sealed class ElfProgramHeader(ReadOnlyMemory<byte> bytes) : ElfStructure(bytes)
{
    public uint Type => WordAt(0);

    public long Offset => WordAt(4);

    public long PhysicalAddress => WordAt(12);

    public long SizeInFile => WordAt(16);
}

internal sealed class ElfSectionHeader(ReadOnlyMemory<byte> bytes) : ElfStructure(bytes)
{
    public long NameOffset => WordAt(0);

    public uint Type => WordAt(4);

    public uint Flags => WordAt(8);

    public long Offset => WordAt(16);

    public long Size => WordAt(20);

    /// <summary>For a symbol table, the number of the section that holds its names.</summary>
    public uint Link => WordAt(24);

    public bool IsLoaded => (Flags & AllocatedFlag) != 0 && Type != NoBitsSection && Size > 0;
}

internal sealed class ElfSymbol(ReadOnlyMemory<byte> bytes) : ElfStructure(bytes)
{
    public long NameOffset => WordAt(0);

    public long Value => WordAt(4);

    public uint Size => WordAt(8);

    public SymbolKind Kind => (SymbolKind)(ByteAt(12) & 0xF);

    public bool IsGlobal => ByteAt(12) >> 4 != 0;

    public int Section => HalfAt(14);
}
