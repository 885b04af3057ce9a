namespace Mn102.Images.Elf;

/// <summary>The numbers of 32-bit ELF that reading and writing share.</summary>
internal static class ElfFormat
{
    public const int Mn10200Machine = 90,
        OldMn10200Machine = 0xDEAD;
    public const int HeaderSize = 52,
        ProgramHeaderSize = 32,
        SectionHeaderSize = 40,
        SymbolSize = 16;
    public const int Class32 = 1,
        LittleEndian = 1,
        CurrentVersion = 1,
        RelocatableFile = 1,
        ExecutableFile = 2,
        LoadSegment = 1;
    public const int ProgramSection = 1,
        SymbolTableSection = 2,
        StringTableSection = 3,
        NoBitsSection = 8;
    public const int WritableFlag = 1,
        AllocatedFlag = 2,
        CodeFlag = 4,
        CompressedFlag = 0x800;
    public const int CompressionHeaderSize = 12,
        ZlibCompression = 1;
    public const int UndefinedSection = 0,
        FirstReservedSection = 0xFF00,
        AbsoluteSection = 0xFFF1;

    public static ReadOnlySpan<byte> Magic => [0x7F, (byte)'E', (byte)'L', (byte)'F'];
}
