using Mn102.Hardware;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Sections;

/// <summary>A piece of a section.</summary>
internal abstract class Fragment(Section section)
{
    public Section Section => section;

    /// <summary>In the layout being tried.</summary>
    public long Address { get; set; }

    /// <summary>At the present <see cref="Address"/>.</summary>
    public abstract long Size { get; }

    /// <summary>Looks at the layout that has been tried; true if the fragment has changed and another is needed.</summary>
    public virtual bool Adjust(Evaluator evaluator) => false;

    /// <summary>Fills in its <see cref="Size"/> bytes, once the layout is final.</summary>
    public abstract void Write(Span<byte> bytes, Evaluator evaluator, ErrorList errors);
}

/// <summary>Bytes of a known count, some of which may wait for an address.</summary>
internal sealed class DataFragment(Section section) : Fragment(section)
{
    private readonly List<byte> _bytes = [];
    private readonly List<Fixup> _fixups = [];

    public override long Size => _bytes.Count;

    public void Append(ReadOnlySpan<byte> bytes) => _bytes.AddRange(bytes);

    public void Add(Fixup fixup) => _fixups.Add(fixup);

    public override void Write(Span<byte> bytes, Evaluator evaluator, ErrorList errors)
    {
        _bytes.CopyTo(bytes);
        foreach (var fixup in _fixups)
        {
            try
            {
                fixup.Apply(bytes, Address, evaluator);
            }
            catch (SourceException error)
            {
                errors.Add(error);
            }
        }
    }
}

/// <summary>Padding up to a multiple of a power of two.</summary>
internal sealed class AlignFragment(Section section, int alignment, byte fill) : Fragment(section)
{
    public override long Size => Section.AlignUp(Address, alignment) - Address;

    public override void Write(Span<byte> bytes, Evaluator evaluator, ErrorList errors) => bytes.Fill(fill);
}

/// <summary>Padding up to an offset from the start of the section.</summary>
internal sealed class OrgFragment(Section section, Expression target, byte fill, SourceLocation location) : Fragment(section)
{
    private long _offset;

    public override long Size => Math.Max(0, Section.Address + _offset - Address);

    public override bool Adjust(Evaluator evaluator)
    {
        var (value, home) = evaluator.Evaluate(target);
        var offset = home is null ? value : value - Section.Address;
        if ((home is not null && home != Section) || offset is < 0 or > MemoryMap.AddressMask)
            throw new SourceException(location, $".org needs an offset within section {Section.Name}");
        if (Section.Address == MemoryMap.Rom.Start && MemoryMap.Rom.Contains((int)offset))
        {
            throw new SourceException(location,
                $".org counts from the start of {Section.Name}; write 0x{offset - Section.Address:X} for this address");
        }

        var changed = offset != _offset;
        _offset = offset;
        return changed;
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, ErrorList errors)
    {
        if (Address - Section.Address > _offset)
        {
            throw new SourceException(location,
                $".org cannot go back to 0x{_offset:X}: {Section.Name} already has 0x{Address - Section.Address:X} bytes");
        }

        bytes.Fill(fill);
    }
}
