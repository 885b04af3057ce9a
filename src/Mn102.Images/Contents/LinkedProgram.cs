namespace Mn102.Images.Contents;

/// <summary>What an ELF file is written from: a program that was linked here, and so knows its sections.</summary>
internal sealed record LinkedProgram(
    string Name,
    IReadOnlyList<ImageSection> Sections,
    IReadOnlyList<Symbol> Symbols,
    IReadOnlyList<SourceLine> Lines,
    int? Entry
);
