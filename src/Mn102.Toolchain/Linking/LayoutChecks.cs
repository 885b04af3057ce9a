using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Images;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>What can be wrong with where sections have come to lie, beyond what the script itself notices.</summary>
internal static class LayoutChecks
{
    /// <summary>
    /// Sections that are not part of the program may overlap, so their sizes need a bound of their own.
    /// </summary>
    private const long MaxTotalSize = 64 << 20;

    /// <summary>
    /// People expect <c>.org</c> to take an address. The overflow that follows would only puzzle them.
    /// </summary>
    public static IEnumerable<SourceException> MistakenOrgs(IEnumerable<Section> sections) =>
        from section in sections
        where
            section.FixedAddress is null
            && section.Address <= MemoryMap.AddressMask
            && MemoryMap.Rom.Contains((int)section.Address)
        from org in section
            .Fragments.OfType<OrgFragment>()
            .Where(org => MemoryMap.Rom.Contains((int)org.Target))
            .Take(1)
        select new SourceException(
            org.Location,
            org.Target < section.Address
                ? $".org counts from the start of {section.Name}; write .origin for an address"
                : $".org counts from the start of {section.Name}; write 0x{org.Target - section.Address:X} for this address, or .origin"
        );

    public static IEnumerable<string> UnusedStarts(IEnumerable<string> sections, LayoutOptions options) =>
        options
            .SectionStarts.Keys.Except(sections)
            .Select(name => $"there is no section '{name}' to give an address{Spelling.Hint(name, sections)}");

    public static IEnumerable<SourceException> Conflicts(IReadOnlyList<OutputSection> outputs, SourceLocation program)
    {
        static bool Fits(long start, long size) =>
            start is >= 0 and <= MemoryMap.AddressMask && size >= 0 && size <= MemoryMap.Everything.End - start;
        var outside = outputs.FirstOrDefault(output =>
            output.Size != 0
            && !(Fits(output.Address, output.Size) && (!output.IsLoaded || Fits(output.LoadAddress, output.Size)))
        );
        if (outside is not null || outputs.Sum(output => output.Size) > MaxTotalSize)
        {
            yield return new(
                outside?.Rule.Location ?? program,
                outside is null
                    ? $"the sections take more than {MaxTotalSize >> 20} MB"
                    : $"{outside.Name}, {outside.Size} bytes at 0x{outside.Address:X}, does not fit the 24-bit address space"
            );
            yield break;
        }

        var used = outputs.Where(output => output.Size > 0 && output.Kind != SectionKind.Unallocated).ToList();
        if (
            (
                Overlap(used, output => output.Range)
                ?? Overlap(used.Where(output => output.IsLoaded), output => output.LoadRange)
            ) is
            { } overlap
        )
        {
            yield return overlap;
        }
    }

    /// <summary>For a layout that has no memory regions to notice it.</summary>
    public static IEnumerable<SourceException> ChipOverflows(
        IEnumerable<OutputSection> outputs,
        SourceLocation program
    ) =>
        from output in outputs
        from memory in new[] { (Name: "ROM", Range: MemoryMap.Rom), (Name: "RAM", Range: MemoryMap.Ram) }
        let excess = output.Range.End - memory.Range.End
        where output.Kind != SectionKind.Unallocated && memory.Range.Contains(output.Range.Start) && excess > 0
        select new SourceException(
            program,
            $"{output.Name} is {excess} bytes too large for {memory.Name} ({memory.Range})"
        );

    /// <summary>The rules of the flash parts' serial loader (manual pp.324, 327).</summary>
    public static IEnumerable<string> SerialLoaderWarnings(FirmwareImage image)
    {
        if (image.Segments.Any(segment => segment.Range.Overlaps(MemoryMap.SerialLoader)))
            yield return $"the program has bytes in the serial loader's area, {MemoryMap.SerialLoader}";
        if (!image.HasByteAt(MemoryMap.UserResetEntry))
        {
            yield return $"there is no code at the reset entry, 0x{MemoryMap.UserResetEntry:X}; "
                + "if alignment has moved it, put the two entries in a section named .entry";
        }

        var home = image.Segments.FirstOrDefault(segment => segment.Range.Contains(MemoryMap.UserInterruptEntry));
        if (
            home is null
            || !InstructionDecoder.TryDecode(
                home.Bytes.AsSpan(MemoryMap.UserInterruptEntry - home.Address),
                out var first
            )
            || first.Form.Operation != Operation.Jump
        )
        {
            yield return $"the interrupt entry, 0x{MemoryMap.UserInterruptEntry:X}, must hold a jump to the handler";
        }
    }

    private static SourceException? Overlap(
        IEnumerable<OutputSection> outputs,
        Func<OutputSection, AddressRange> rangeOf
    )
    {
        var ordered = outputs.OrderBy(output => rangeOf(output).Start).ToList();
        return ordered
            .Zip(ordered.Skip(1))
            .Where(pair => rangeOf(pair.First).Overlaps(rangeOf(pair.Second)))
            .Select(pair => new SourceException(
                pair.Second.Rule.Location,
                $"{pair.Second.Name} ({rangeOf(pair.Second)}) overlaps {pair.First.Name} ({rangeOf(pair.First)})"
            ))
            .FirstOrDefault();
    }
}
