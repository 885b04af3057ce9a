namespace Mn102.Images.Pictures;

/// <summary>
/// A picture's bytes for StbImageSharp. That library never returns once it has skipped past the end of a stream, and
/// it takes whatever is missing there for zeros. So this stream stops at its end, and counts what was missing.
/// </summary>
internal sealed class PictureStream(byte[] bytes) : MemoryStream(bytes, writable: false)
{
    /// <summary>The decoder reads a little ahead, and a JPEG file may lack its end marker with no pixel lost.</summary>
    private const int HarmlessBytes = 16;

    private long _missingBytes;

    public bool IsCutShort => _missingBytes > HarmlessBytes;

    public override long Seek(long offset, SeekOrigin loc)
    {
        base.Seek(offset, loc);
        Position = Math.Min(Position, Length);
        return Position;
    }

    public override int ReadByte()
    {
        if (Position == Length)
            _missingBytes++;
        return base.ReadByte();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = base.Read(buffer, offset, count);
        _missingBytes += count - read;
        return read;
    }
}
