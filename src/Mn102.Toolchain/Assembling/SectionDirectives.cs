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
        reader.On(".align .p2align", AlignToPowerOfTwo);
        reader.On(".balign", () => Align(ParseAlignment(reader)));
    }

    private Scanner Scanner => _reader.Scanner;

    private ObjectFile ObjectFile => _reader.ObjectFile;

    /// <summary>The rest of <c>.org target[,fill]</c> or <c>. = target</c>.</summary>
    public static void Org(SourceReader reader)
    {
        var section = reader.ObjectFile.Section;
        var target = reader.Expressions.Parse();
        var fill = DataDirectives.OptionalFill(reader);
        section.Add(new OrgFragment(section, target, fill, reader.Location));
    }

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
    /// GNU leaves a section without flags out of the program. If it has code or data, its author cannot have meant
    /// that, so it goes into ROM.
    /// </summary>
    public void AllocateThoseWithContents()
    {
        foreach (var section in ObjectFile.Sections)
        {
            if (section.Kind == SectionKind.Unallocated && !IsToolSection(section.Name) && HasContents(section))
                section.Kind = SectionKind.ReadOnly;
        }
    }

    private static bool HasContents(Section section) =>
        section.HasInstructions || section.Fragments.Any(fragment => fragment is DataFragment { HasContents: true });

    private static SectionKind KindOf(string name, string flags)
    {
        if (IsInFamily(name, ".bss"))
            return SectionKind.Uninitialized;
        if (IsInFamily(name, ".data") || flags.Contains('w'))
            return SectionKind.Data;
        var isKnownRom = IsInFamily(name, ".text") || IsInFamily(name, ".rodata") || IsInFamily(name, ".entry");
        return isKnownRom || flags.Contains('a') ? SectionKind.ReadOnly : SectionKind.Unallocated;
    }

    /// <summary>The family .text has the sections .text, .text.startup and so on.</summary>
    private static bool IsInFamily(string name, string family) =>
        name == family || name.StartsWith(family + ".", StringComparison.Ordinal);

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

        var flags = Scanner.Accept(",") ? Scanner.ReadQuotedText() : "";
        var kind = KindOf(name, flags);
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
        ObjectFile.Section.IsExecutable |=
            flags.Contains('x') || IsInFamily(name, ".text") || name is ".init" or ".fini";
    }

    private void Push()
    {
        _pushed.Push((ObjectFile.Section, _previous));
        SwitchToNamed();
    }

    private void Pop()
    {
        if (!_pushed.TryPop(out var pushed))
            throw new SourceException(_reader.Location, ".popsection has no .pushsection before it");
        ObjectFile.Section = pushed.Current;
        _previous = pushed.Previous;
    }

    private void Origin()
    {
        var address = (int)_reader.Expressions.ParseKnown("the address", 0, MemoryMap.AddressMask);
        var name = $".origin.{address:X6}";
        if (ObjectFile.Find(name) is { } earlier)
            throw new SourceException(_reader.Location, $"0x{address:X} is already the .origin at {earlier.Location}");
        SwitchTo(ObjectFile.Open(name, SectionKind.ReadOnly, _reader.Location));
        ObjectFile.Section.FixedAddress = address;
    }

    private void AlignToPowerOfTwo()
    {
        var power = (int)_reader.Expressions.ParseKnown("the power of two", 0, MaxAlignmentPower);
        Align(1 << power);
    }

    /// <summary><c>[,fill[,most bytes to skip]]</c></summary>
    private void Align(int alignment)
    {
        var fill = DataDirectives.OptionalFill(_reader);
        var most = Scanner.Accept(",") ? _reader.Expressions.ParseKnown("the most bytes to skip", 0) : 0;
        ObjectFile.Section.Align(alignment, fill, most == 0 ? long.MaxValue : most);
    }
}
