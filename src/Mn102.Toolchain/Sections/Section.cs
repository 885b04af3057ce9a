using Mn102.Toolchain.Expressions;

namespace Mn102.Toolchain.Sections;

internal enum SectionKind
{
    /// <summary>Code and constants, in ROM.</summary>
    ReadOnly,

    /// <summary>In RAM, with its first contents kept in ROM.</summary>
    Data,

    /// <summary>In RAM, with no contents.</summary>
    Uninitialized,
}

/// <summary>A run of fragments. Only the size of a fragment can depend on addresses, never a position within one.</summary>
internal sealed class Section
{
    private readonly List<Fragment> _fragments = [];

    public Section(string name, SectionKind kind)
    {
        (Name, Kind) = (name, kind);
        _fragments.Add(Open = new DataFragment(this));
    }

    public string Name { get; }

    public SectionKind Kind { get; }

    public IReadOnlyList<Fragment> Fragments => _fragments;

    /// <summary>The last fragment, to which bytes are added.</summary>
    public DataFragment Open { get; private set; }

    public Place Here => new(Open, Open.Size);

    /// <summary>The largest alignment asked for; both ends of the section have it.</summary>
    public int Alignment { get; set; } = 1;

    public long Address { get; private set; }

    public long Size { get; private set; }

    /// <summary>Where the image holds the bytes: the address itself, but for data that start-up code copies.</summary>
    public long LoadAddress { get; set; }

    public static long AlignUp(long value, int alignment) => (value + alignment - 1) / alignment * alignment;

    /// <summary>Adds a fragment whose size the layout decides.</summary>
    public void Add(Fragment fragment)
    {
        _fragments.Add(fragment);
        _fragments.Add(Open = new DataFragment(this));
    }

    /// <summary>Gives every fragment its address, and returns the first address past the section.</summary>
    public long PlaceAt(long lowest)
    {
        var next = LoadAddress = Address = AlignUp(lowest, Alignment);
        foreach (var fragment in _fragments)
        {
            fragment.Address = next;
            next += fragment.Size;
        }

        Size = AlignUp(next - Address, Alignment);
        return Address + Size;
    }
}
