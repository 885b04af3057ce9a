using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

internal enum SectionKind
{
    /// <summary>Code and constants, in ROM.</summary>
    ReadOnly,

    /// <summary>In RAM, with its first contents kept in ROM.</summary>
    Data,

    /// <summary>In RAM, with no contents.</summary>
    Uninitialized,

    /// <summary>Not part of the program. It lies at 0, so that <c>.org</c> can put labels at any address.</summary>
    Unallocated,
}

/// <summary>
/// A run of fragments. Only the size of a fragment can depend on addresses, never a position within one.
/// </summary>
internal sealed class Section
{
    private readonly List<Fragment> _fragments = [];
    private DataFragment? _lastData;

    public Section(ObjectFile objectFile, string name, SectionKind kind, SourceLocation location)
    {
        ObjectFile = objectFile;
        Name = name;
        Kind = kind;
        Location = location;
    }

    public ObjectFile ObjectFile { get; }

    public string Name { get; }

    public SectionKind Kind { get; set; }

    /// <summary>Its first mention.</summary>
    public SourceLocation Location { get; }

    /// <summary>From <c>.origin</c>.</summary>
    public int? FixedAddress { get; set; }

    public bool HasInstructions { get; set; }

    /// <summary>It has the flag x, by which ld chooses a memory region and a place for it.</summary>
    public bool IsExecutable { get; set; }

    /// <summary>A linker script has dropped it.</summary>
    public bool IsDiscarded { get; set; }

    public IReadOnlyList<Fragment> Fragments => _fragments;

    /// <summary>The fragment to which bytes are added. A new one is started after a branch or padding.</summary>
    public DataFragment LastData
    {
        get
        {
            if (_lastData is null)
            {
                _lastData = new DataFragment(this) { Index = _fragments.Count };
                _fragments.Add(_lastData);
            }

            return _lastData;
        }
    }

    /// <summary>Where the next byte goes: the value of <c>.</c>.</summary>
    public FragmentAddress Here => new(LastData, LastData.Size);

    /// <summary>The largest alignment asked for; both ends of the section have it.</summary>
    public int Alignment { get; private set; } = 1;

    /// <summary>With the padding at its end.</summary>
    public long Size { get; private set; }

    /// <summary>0 until the linker has placed it.</summary>
    public long Address { get; set; }

    /// <summary>Its contents, once it has been linked.</summary>
    public ReadOnlyMemory<byte> Bytes { get; set; }

    public static long AlignUp(long value, long alignment) => (value + alignment - 1) / alignment * alignment;

    /// <summary>Adds a fragment whose size the layout decides.</summary>
    public void Add(Fragment fragment)
    {
        fragment.Index = _fragments.Count;
        _fragments.Add(fragment);
        _lastData = null;
    }

    public void Align(int alignment, byte fill, long maxPadding = long.MaxValue)
    {
        if (alignment == 1)
            return;

        // A section at a fixed address stays there, and its padding counts from address 0.
        if (FixedAddress is null)
            Alignment = Math.Max(Alignment, alignment);
        Add(new AlignFragment(this, alignment, fill, maxPadding));
    }

    /// <summary>Gives every fragment its offset, at the sizes that they have now.</summary>
    public void LayOut()
    {
        long next = 0;
        foreach (var fragment in _fragments)
        {
            fragment.Offset = next;
            next += fragment.Size;
        }

        Size = AlignUp(next, Alignment);
    }
}
