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
        where section.FixedAddress is null && IsInRom(section.Address)
        from org in section.Fragments.OfType<OrgFragment>().Where(org => IsInRom(org.Target)).Take(1)
        let advice = org.Target < section.Address
            ? "write .origin for an address"
            : $"write 0x{org.Target - section.Address:X} for this address, or .origin"
        select new SourceException(org.Location, $".org counts from the start of {section.Name}; {advice}");

    public static IEnumerable<string> UnusedStarts(IEnumerable<string> sections, LayoutOptions options) =>
        options
            .SectionStarts.Keys.Except(sections)
            .Select(name => $"there is no section '{name}' to give an address{Spelling.Hint(name, sections)}");

    /// <summary>The first section that leaves the address space or overlaps another; null if none does.</summary>
    public static SourceException? FirstConflict(IReadOnlyList<OutputSection> outputs, SourceLocation program)
    {
        if (outputs.FirstOrDefault(LeavesAddressSpace) is { } outside)
        {
            return new SourceException(
                outside.Rule.Location,
                $"{outside.Name}, {outside.Size} bytes at 0x{outside.Address:X}, does not fit the 24-bit address space"
            );
        }

        if (outputs.Sum(output => output.Size) > MaxTotalSize)
            return new SourceException(program, $"the sections take more than {MaxTotalSize >> 20} MB");

        var used = outputs.Where(output => output.Size > 0 && output.Kind != SectionKind.Unallocated).ToList();
        var loaded = used.Where(output => output.IsLoaded);
        return Overlap(used, output => output.Range) ?? Overlap(loaded, output => output.LoadRange);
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

        if (!HasJumpAt(image, MemoryMap.UserInterruptEntry))
            yield return $"the interrupt entry, 0x{MemoryMap.UserInterruptEntry:X}, must hold a jump to the handler";
    }

    private static bool HasJumpAt(FirmwareImage image, int address) =>
        image.Segments.FirstOrDefault(segment => segment.Range.Contains(address)) is { } segment
        && InstructionDecoder.TryDecode(segment.Bytes.AsSpan(address - segment.Address), out var instruction)
        && instruction.Form.Operation == Operation.Jump;

    private static bool IsInRom(long address) =>
        address <= MemoryMap.AddressMask && MemoryMap.Rom.Contains((int)address);

    private static bool LeavesAddressSpace(OutputSection output)
    {
        bool FitsAt(long start) =>
            start is >= 0 and <= MemoryMap.AddressMask
            && output.Size >= 0
            && output.Size <= MemoryMap.Everything.End - start;

        if (output.Size == 0)
            return false;
        return !FitsAt(output.Address) || (output.IsLoaded && !FitsAt(output.LoadAddress));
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
