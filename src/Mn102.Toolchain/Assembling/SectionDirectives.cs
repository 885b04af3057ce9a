using System.Numerics;
using Mn102.Hardware;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>The directives that choose a section, or a place in it.</summary>
internal sealed class SectionDirectives
{
    public const int MaxAlignmentPower = 16;

    private readonly SourceReader _reader;
    private readonly Stack<(Section Current, Section Previous)> _pushed = [];
    private Section _previous;

    public SectionDirectives(SourceReader reader)
    {
        _reader = reader;
        _previous = reader.ObjectFile.Section;
        reader.On(".text", () => SwitchToStandard(".text", SectionKind.ReadOnly));
        reader.On(".data", () => SwitchToStandard(".data", SectionKind.Data));
        reader.On(".bss", () => SwitchToStandard(".bss", SectionKind.Uninitialized));
        reader.On(".section", SwitchToNamed);
        reader.On(".pushsection", Push);
        reader.On(".popsection", Pop);
        reader.On(".previous", () => SwitchTo(_previous));
        reader.On(".origin", Origin);
        reader.On(".org", () => Org(reader));
        reader.On(".align .p2align", () =>
            Align(1 << (int)reader.Expressions.ParseKnown("the power of two", 0, MaxAlignmentPower))
        );
        reader.On(".balign", () => Align(ParseAlignment(reader)));
    }

    private Scanner Scanner => _reader.Scanner;

    private ObjectFile ObjectFile => _reader.ObjectFile;

    public static void Org(SourceReader reader) =>
        reader.ObjectFile.Section.Add(
            new OrgFragment(
                reader.ObjectFile.Section,
                reader.Expressions.Parse(),
                DataDirectives.OptionalFill(reader),
                reader.Location
            )
        );

    /// <summary>An alignment in bytes.</summary>
    public static int ParseAlignment(SourceReader reader)
    {
        var location = reader.Scanner.Location;
        var bytes = Math.Max(1, (int)reader.Expressions.ParseKnown("the alignment", 0, 1 << MaxAlignmentPower));
        return BitOperations.IsPow2(bytes)
            ? bytes
            : throw new SourceException(location, $"the alignment {bytes} is not a power of two");
    }

    /// <summary>
    /// GNU leaves a section without flags out of the program. That is what is meant only if it holds nothing but
    /// labels.
    /// </summary>
    public void AllocateThoseWithContents()
    {
        foreach (
            var section in ObjectFile.Sections.Where(section =>
                section.Kind == SectionKind.Unallocated && !IsToolSection(section.Name)
            )
        )
        {
            if (
                section.HasInstructions
                || section.Fragments.Any(fragment => fragment is DataFragment { HasContents: true })
            )
            {
                section.Kind = SectionKind.ReadOnly;
            }
        }
    }

    private static bool IsToolSection(string name) =>
        name is ".comment"
        || name.StartsWith(".debug", StringComparison.Ordinal)
        || name.StartsWith(".stab", StringComparison.Ordinal)
        || name.StartsWith(".note", StringComparison.Ordinal);

    private void SwitchTo(Section section)
    {
        _previous = ObjectFile.Section;
        ObjectFile.Section = section;
    }

    private void SwitchToStandard(string name, SectionKind kind)
    {
        if (!Scanner.AtEnd && _reader.Expressions.ParseKnown("the subsection") != 0)
        {
            throw new SourceException(
                _reader.Location,
                $"subsections are not supported; name a section, such as {name}.more"
            );
        }
        SwitchTo(ObjectFile.Open(name, kind, _reader.Location));
    }

    /// <summary><c>.section name[,"flags"[,@type[,entry size]]]</c></summary>
    private void SwitchToNamed()
    {
        var name = Scanner.Next == '"' ? Scanner.ReadQuotedText() : Scanner.ReadName();
        while (Scanner.Accept("-"))
            name += "-" + Scanner.ReadWord().ToString();
        bool IsIn(string family) => name == family || name.StartsWith(family + ".", StringComparison.Ordinal);

        var flags = Scanner.Accept(",") ? Scanner.ReadQuotedText() : "";
        var kind =
            IsIn(".bss") ? SectionKind.Uninitialized
            : IsIn(".data") || flags.Contains('w') ? SectionKind.Data
            : IsIn(".text") || IsIn(".rodata") || IsIn(".entry") || flags.Contains('a') ? SectionKind.ReadOnly
            : SectionKind.Unallocated;
        if (Scanner.Accept(","))
        {
            if (Scanner.Accept("@nobits") || Scanner.Accept("%nobits"))
                kind = SectionKind.Uninitialized;
            else if (!Scanner.Accept("@progbits") && !Scanner.Accept("%progbits"))
                throw Scanner.Expected("@progbits or @nobits");
            if (Scanner.Accept(","))
                _reader.Expressions.ParseKnown("the entry size");
        }

        SwitchTo(ObjectFile.Open(name, kind, _reader.Location));
        ObjectFile.Section.IsExecutable |= flags.Contains('x') || IsIn(".text") || name is ".init" or ".fini";
    }

    private void Push()
    {
        _pushed.Push((ObjectFile.Section, _previous));
        SwitchToNamed();
    }

    private void Pop() =>
        (ObjectFile.Section, _previous) = _pushed.TryPop(out var pushed)
            ? pushed
            : throw new SourceException(_reader.Location, ".popsection has no .pushsection before it");

    private void Origin()
    {
        var address = (int)_reader.Expressions.ParseKnown("the address", 0, MemoryMap.AddressMask);
        var name = $".origin.{address:X6}";
        if (ObjectFile.Find(name) is { } earlier)
            throw new SourceException(_reader.Location, $"0x{address:X} is already the .origin at {earlier.Location}");
        SwitchTo(ObjectFile.Open(name, SectionKind.ReadOnly, _reader.Location));
        ObjectFile.Section.FixedAddress = address;
    }

    /// <summary><c>[,fill[,most bytes to skip]]</c></summary>
    private void Align(int alignment)
    {
        var fill = DataDirectives.OptionalFill(_reader);
        var most = Scanner.Accept(",") ? _reader.Expressions.ParseKnown("the most bytes to skip", 0) : 0;
        ObjectFile.Section.Align(alignment, fill, most == 0 ? long.MaxValue : most);
    }
}
