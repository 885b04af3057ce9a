namespace Mn102.Hardware.Registers;

internal enum Evidence
{
    /// <summary>Address, layout and reset value were all read in the manual.</summary>
    Read,

    /// <summary>At least one of them is a deduction or a guess.</summary>
    Inferred,

    /// <summary>Changed by the user's corrections file.</summary>
    Corrected,
}

/// <summary>Bits <paramref name="High"/> down to <paramref name="Low"/> of a word.</summary>
internal sealed record BitField(string Name, int High, int Low)
{
    public int Mask { get; } = ((2 << (High - Low)) - 1) << Low;

    public int Get(int word) => (word & Mask) >> Low;

    public bool IsSet(int word) => (word & Mask) != 0;

    public int Set(int word, int value) => (word & ~Mask) | ((value << Low) & Mask);

    public override string ToString() => High == Low ? $"{Name}[{Low}]" : $"{Name}[{High}:{Low}]";
}

/// <summary>A named word divided into fields: a register, or a code word of the OSD.</summary>
internal abstract record WordLayout(string Name)
{
    /// <summary>Highest first.</summary>
    public IReadOnlyList<BitField> Fields { get; init; } = [];

    public Evidence Evidence { get; init; }

    /// <summary>The manual page that describes it, or should.</summary>
    public int? Page { get; init; }

    public BitField this[string field] =>
        FindField(field) ?? throw new KeyNotFoundException($"{Name} has no field {field}.");

    public BitField? FindField(string name)
    {
        foreach (var field in Fields)
        {
            if (field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return field;
        }

        return null;
    }
}

/// <summary>The access width that the manual asks for.</summary>
internal enum AccessWidth
{
    Any,
    Byte,
    Word,
}

internal sealed record RegisterDefinition(string Name, string Block) : WordLayout(Name)
{
    public int Address { get; init; }

    public int Bits { get; init; }

    public int Bytes => Bits / 8;

    /// <summary>Null when it is unknown or depends on the pins.</summary>
    public int? Reset { get; init; }

    public bool ResetFollowsPins { get; init; }

    public int Writable { get; init; }

    public int Readable { get; init; }

    public AccessWidth Access { get; init; }
}

/// <summary>A kind of word in OSD VRAM, recognised by the value of its ID field.</summary>
internal sealed record CodeWordDefinition(string Name) : WordLayout(Name)
{
    public int Id { get; init; }

    public BitField IdField => this["ID"];

    /// <summary>The word with its ID in place and every other field 0.</summary>
    public int Blank => IdField.Set(0, Id);

    public bool Matches(int word) => IdField.Get(word) == Id;
}
