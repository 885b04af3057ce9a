using System.Text;

namespace Mn102.Images.Binary;

/// <summary>Builds little-endian binary data. As in ELF, a half has 16 bits and a word 32.</summary>
internal sealed class ByteWriter
{
    private readonly List<byte> _bytes = [];

    public int Length => _bytes.Count;

    public byte[] ToArray() => [.. _bytes];

    public ByteWriter Bytes(params ReadOnlySpan<byte> bytes)
    {
        _bytes.AddRange(bytes);
        return this;
    }

    public ByteWriter Halves(params ReadOnlySpan<int> values)
    {
        foreach (var value in values)
            Bytes((byte)value, (byte)(value >> 8));
        return this;
    }

    public ByteWriter Words(params ReadOnlySpan<int> values)
    {
        foreach (var value in values)
            Halves(value, value >> 16);
        return this;
    }

    public ByteWriter Text(string text) => Bytes(Encoding.UTF8.GetBytes(text)).Bytes(0);

    /// <summary>A block that starts with its own length.</summary>
    public ByteWriter Counted(ByteWriter block) => Words(block.Length).Bytes(block.ToArray());

    public ByteWriter Align(int boundary) => Bytes(new byte[-Length & (boundary - 1)]);

    /// <summary>The signed form serves for unsigned values too, at worst a byte longer.</summary>
    public ByteWriter Leb128(long value)
    {
        for (; value is < -0x40 or > 0x3F; value >>= 7)
            _bytes.Add((byte)(value | 0x80));
        return Bytes((byte)(value & 0x7F));
    }
}
