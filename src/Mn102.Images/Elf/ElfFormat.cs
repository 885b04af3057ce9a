namespace Mn102.Images.Elf;

/// <summary>The numbers of 32-bit ELF that reading and writing share.</summary>
internal static class ElfFormat
{
    public const int Mn10200Machine = 90;
    public const int OldMn10200Machine = 0xDEAD;
    public const int HeaderSize = 52;
    public const int ProgramHeaderSize = 32;
    public const int SectionHeaderSize = 40;
    public const int SymbolSize = 16;

    // Values in the file header and the program headers.
    public const int Class32 = 1;
    public const int LittleEndian = 1;
    public const int CurrentVersion = 1;
    public const int RelocatableFile = 1;
    public const int ExecutableFile = 2;
    public const int LoadSegment = 1;

    // The types of sections, and their flags.
    public const int ProgramSection = 1;
    public const int SymbolTableSection = 2;
    public const int StringTableSection = 3;
    public const int NoBitsSection = 8;
    public const int WritableFlag = 1;
    public const int AllocatedFlag = 2;
    public const int CodeFlag = 4;
    public const int CompressedFlag = 0x800;
    public const int CompressionHeaderSize = 12;
    public const int ZlibCompression = 1;

    // Section numbers with a meaning of their own.
    public const int UndefinedSection = 0;
    public const int FirstReservedSection = 0xFF00;
    public const int AbsoluteSection = 0xFFF1;

    public static ReadOnlySpan<byte> Magic => [0x7F, (byte)'E', (byte)'L', (byte)'F'];
}
