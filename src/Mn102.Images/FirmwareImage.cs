using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images.Contents;

namespace Mn102.Images;

/// <summary>A program as it is put into memory, with whatever names and source lines came with it.</summary>
public sealed class FirmwareImage
{
    internal FirmwareImage(string name, IReadOnlyList<Segment> segments)
    {
        Name = name;
        Segments = segments;
    }

    /// <summary>The file it came from, as errors should name it.</summary>
    public string Name { get; }

    /// <summary>
    /// A warning that says what is wrong, if the file looks cut short, blank, byte-swapped or made for another base
    /// address; otherwise null.
    /// </summary>
    public string? Doubt { get; internal init; }

    /// <summary>In address order, without overlaps.</summary>
    internal IReadOnlyList<Segment> Segments { get; }

    /// <summary>Known only for a program that was linked here.</summary>
    internal IReadOnlyList<ImageSection> Sections { get; init; } = [];

    internal IReadOnlyList<Symbol> Symbols { get; init; } = [];

    /// <summary>Global names whose 32 bits are no address, such as -4. Only maps and ELF files list them.</summary>
    internal IReadOnlyList<Symbol> WideConstants { get; init; } = [];

    internal IReadOnlyList<SourceLine> Lines { get; init; } = [];

    /// <summary>By the names that <see cref="Lines"/> has for the files. Known only for an ELF file.</summary>
    internal IReadOnlyDictionary<string, SourceFileInfo>? SourceFiles { get; init; }

    /// <summary>The start address that the file names, if any.</summary>
    internal int? Entry { get; init; }

    /// <summary>Reads an ELF, Intel HEX, S-record or raw file, telling which from its content.</summary>
    /// <param name="path">The file.</param>
    /// <param name="baseAddress">
    /// Where a raw image goes, by default the start of ROM; or HEX or S-records that start at 0.
    /// </param>
    /// <exception cref="InputException">The file is missing, damaged or made for another processor.</exception>
    public static FirmwareImage Load(string path, int? baseAddress = null) =>
        ImageReader.Read(path, UserFiles.ReadBytes(path), baseAddress);

    /// <summary>The address of a symbol, or null. A global symbol wins over private ones of the same name.</summary>
    public int? FindSymbol(string name) =>
        Symbols.Where(symbol => symbol.Name == name).MaxBy(symbol => symbol.IsGlobal)?.Address;

    internal bool HasByteAt(int address) => Segments.Any(segment => segment.Range.Contains(address));

    /// <summary>The address in hexadecimal, with what is known of it in brackets.</summary>
    internal string Locate(int address) =>
        Describe(address) is { } place ? $"0x{address:X6} ({place})" : $"0x{address:X6}";

    /// <summary>
    /// An address in the user's terms, such as "main+0x1C, demo.s:40"; null if nothing is known about it.
    /// </summary>
    internal string? Describe(int address)
    {
        if (Segments.FirstOrDefault(segment => segment.Range.Contains(address)) is not { } containing)
            return null;
        var nearest = Symbols
            .Where(symbol => symbol.IsLandmark && symbol.Address >= containing.Address && symbol.Address <= address)
            .MaxBy(symbol => (symbol.Address, symbol.IsGlobal));
        var name =
            nearest is null || nearest.Address == address
                ? nearest?.Name
                : $"{nearest.Name}+0x{address - nearest.Address:X}";
        var line = Lines.FirstOrDefault(line => line.Range.Contains(address));
        if (line == default)
            return name;
        return name is null ? $"{line.File}:{line.Line}" : $"{name}, {line.File}:{line.Line}";
    }
}
