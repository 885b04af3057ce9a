using System.Text;

namespace Mn102.Images.Binary;

/// <summary>Reads little-endian binary data, and throws <see cref="InvalidDataException"/> at its end.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private const int MaxTextLength = 4096;

    private ReadOnlyMemory<byte> _rest = bytes;

    public int Remaining => _rest.Length;

    /// <summary>Passes over so many bytes, and gives a reader for them alone.</summary>
    public ByteReader Take(long count) => new(Advance(count));

    public void Skip(long count) => Advance(count);

    public byte Byte() => Advance(1).Span[0];

    public long Number(int size)
    {
        long value = 0;
        for (var i = 0; i < size; i++)
            value |= (long)Byte() << (8 * i);
        return value;
    }

    /// <summary>A number of seven bits a byte, lowest first, with bit 7 set in all bytes but the last.</summary>
    public long Leb128(bool isSigned = false)
    {
        long value = 0;
        var bits = 0;
        byte next;
        do
        {
            next = Byte();
            value |= (long)(next & 0x7F) << bits;
            bits += 7;
        } while (next >= 0x80);

        var isNegative = isSigned && next >= 0x40;
        return isNegative ? value | (-1L << bits) : value;
    }

    /// <summary>A string that ends in a zero byte.</summary>
    public string Text()
    {
        var length = _rest.Span[..Math.Min(Remaining, MaxTextLength)].IndexOf((byte)0);
        var text = Encoding.UTF8.GetString(Advance(length).Span);
        Advance(1);
        return text;
    }

    private ReadOnlyMemory<byte> Advance(long count)
    {
        if (count < 0 || count > _rest.Length)
            throw new InvalidDataException();
        var taken = _rest[..(int)count];
        _rest = _rest[(int)count..];
        return taken;
    }
}
