using System.Text;

namespace Mn102.Images.Binary;

/// <summary>Reads little-endian binary data, and throws <see cref="InvalidDataException"/> at its end.</summary>
internal sealed class ByteReader(ReadOnlyMemory<byte> bytes)
{
    private const int MaxTextLength = 4096;

    private ReadOnlyMemory<byte> _rest = bytes;

    public int Remaining => _rest.Length;

    public ByteReader Take(long count) => new(Advance(count));

    public byte Byte() => Advance(1).Span[0];

    public long Number(int size)
    {
        long value = 0;
        for (var i = 0; i < size; i++)
            value |= (long)Byte() << (8 * i);
        return value;
    }

    /// <summary>LEB128.</summary>
    public long Leb128(bool isSigned = false)
    {
        long value = 0;
        for (var shift = 7; ; shift += 7)
        {
            var next = Byte();
            value |= (long)(next & 0x7F) << (shift - 7);
            if (next < 0x80)
                return isSigned && next >= 0x40 ? value | (-1L << shift) : value;
        }
    }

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
