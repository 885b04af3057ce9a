using Mn102.Images.Contents;

namespace Mn102.Images.Elf;

/// <summary>What has been read from the ELF file of a linked program.</summary>
internal sealed record ElfFile(
    List<Segment> Segments,
    List<Symbol> Symbols,
    List<SourceLine> Lines,
    Dictionary<string, SourceFileInfo> SourceFiles,
    int Entry
);
