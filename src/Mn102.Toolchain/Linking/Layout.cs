using Mn102.Hardware;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sections;

namespace Mn102.Toolchain.Linking;

/// <summary>Decides where sections go: code and constants in ROM, then the first contents of the data; data and variables in RAM.</summary>
internal sealed class Layout(AddressRange rom, AddressRange ram)
{
    /// <summary>A section of this name comes first in ROM, at the reset entry.</summary>
    private const string EntrySection = ".entry";
    private const int WordAlignment = 2;

    public static Layout ForChip { get; } = new(MemoryMap.Rom, MemoryMap.Ram);

    /// <summary>The same starting points, with all the room above them.</summary>
    public static Layout ForBareCore { get; } =
        new(MemoryMap.Rom with { End = MemoryMap.Everything.End }, MemoryMap.Ram with { End = MemoryMap.Rom.Start });

    /// <summary>Places the sections at their present sizes.</summary>
    public Placement Place(IReadOnlyList<Section> sections)
    {
        long PlaceAll(SectionKind kind, long address) => Section.AlignUp(
            sections.Where(section => section.Kind == kind).OrderBy(section => section.Name != EntrySection)
                .Aggregate(address, (next, section) => section.PlaceAt(next)),
            WordAlignment);

        var dataLoad = PlaceAll(SectionKind.ReadOnly, rom.Start);
        var dataEnd = PlaceAll(SectionKind.Data, ram.Start);
        foreach (var section in sections.Where(section => section.Kind == SectionKind.Data))
            section.LoadAddress = dataLoad + section.Address - ram.Start;
        return new Placement(rom, ram, dataLoad, dataEnd, PlaceAll(SectionKind.Uninitialized, dataEnd));
    }
}

/// <summary>The outcome of one try at a layout.</summary>
internal sealed record Placement(AddressRange Rom, AddressRange Ram, long DataLoad, long DataEnd, long VariablesEnd)
{
    /// <summary>What start-up code needs to copy the data and clear the variables.</summary>
    public (string Name, Number Value)[] Symbols =>
    [
        ("__data_load", new(DataLoad)), ("__data_start", new(Ram.Start)), ("__data_end", new(DataEnd)),
        ("__bss_start", new(DataEnd)), ("__bss_end", new(VariablesEnd)), ("__stack_top", new(Ram.End)),
    ];

    /// <summary>What does not fit, or null.</summary>
    public string? Overflow =>
        DataLoad + DataEnd - Ram.Start - Rom.End is var overRom and > 0 ? $"the program is {overRom} bytes too large for ROM ({Rom})"
        : VariablesEnd - Ram.End is var overRam and > 0 ? $"the variables are {overRam} bytes too large for RAM ({Ram})"
        : null;
}
