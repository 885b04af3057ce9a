using Mn102.Images.Binary;

namespace Mn102.Images.Dwarf;

/// <summary>The sections that source lines are read from. One that the file lacks is empty.</summary>
internal sealed record DwarfSections
{
    public ReadOnlyMemory<byte> Info { get; init; }

    public ReadOnlyMemory<byte> Abbreviations { get; init; }

    public ReadOnlyMemory<byte> Lines { get; init; }

    public ReadOnlyMemory<byte> Strings { get; init; }

    public ReadOnlyMemory<byte> LineStrings { get; init; }

    /// <summary>Reads a value of one of the forms of DWARF 5, section 7.5.6. Blocks are passed over.</summary>
    public (string Text, long Number) ReadForm(ByteReader bytes, long form, int addressSize) =>
        form switch
        {
            0x08 => (bytes.Text(), 0), // string
            0x0E => (TextAt(Strings, bytes.Number(4)), 0), // strp
            0x1F => (TextAt(LineStrings, bytes.Number(4)), 0), // line_strp
            0x01 => ("", bytes.Number(addressSize)), // addr
            0x0B or 0x0C or 0x11 or 0x25 or 0x29 => ("", bytes.Number(1)), // data1, flag, ref1, strx1, addrx1
            0x05 or 0x12 or 0x26 or 0x2A => ("", bytes.Number(2)), // data2, ref2, strx2, addrx2
            0x27 or 0x2B => ("", bytes.Number(3)), // strx3, addrx3
            0x06 or 0x13 or 0x17 or 0x28 or 0x2C => ("", bytes.Number(4)), // data4, ref4, sec_offset, strx4, addrx4
            0x07 or 0x14 or 0x20 => ("", bytes.Number(8)), // data8, ref8, ref_sig8
            0x0F or 0x15 or 0x1A or 0x1B or 0x22 or 0x23 => ("", bytes.Leb128()), // udata, ref_udata and the indexes
            0x0D => ("", bytes.Leb128(isSigned: true)), // sdata
            0x19 or 0x21 => ("", 0), // flag_present and implicit_const take no bytes
            0x1E => Skip(bytes, 16), // data16
            0x0A => Skip(bytes, bytes.Number(1)), // block1
            0x03 => Skip(bytes, bytes.Number(2)), // block2
            0x04 => Skip(bytes, bytes.Number(4)), // block4
            0x09 or 0x18 => Skip(bytes, bytes.Leb128()), // block, exprloc
            _ => throw new InvalidDataException(),
        };

    private static (string Text, long Number) Skip(ByteReader bytes, long count)
    {
        bytes.Skip(count);
        return ("", 0);
    }

    private static string TextAt(ReadOnlyMemory<byte> section, long offset)
    {
        var texts = new ByteReader(section);
        texts.Skip(offset);
        return texts.Text();
    }
}
