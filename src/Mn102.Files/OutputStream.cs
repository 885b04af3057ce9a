using Microsoft.Win32.SafeHandles;

namespace Mn102.Files;

/// <summary>Writes a file, pipe or device in place. A failure at any time names it.</summary>
internal sealed class OutputStream : Stream
{
    private readonly string _path;
    private readonly int _descriptor;

    /// <summary>Null when writing to a descriptor, which is not ours to open or close.</summary>
    private readonly FileStream? _file;

    public OutputStream(string path, RealFile target)
    {
        _path = path;
        if (target.Descriptor is { } descriptor)
        {
            // Opening /dev/stdout by its name would empty the file that the shell has redirected it to.
            _descriptor = descriptor;
            return;
        }

        var mode = target.IsDevice ? FileMode.Open : FileMode.Create;
        _file = FileErrors.Attempt(path, "write", () =>
            new FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0)
        );
    }

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (_file is null)
            FileErrors.Attempt(_path, "write", () => WriteToDescriptor(buffer.AsSpan(offset, count)));
        else
            FileErrors.Attempt(_path, "write", () => _file.Write(buffer, offset, count));
    }

    public override void Flush()
    {
        // Nothing is buffered here.
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        _file?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Others write to the descriptor too, so each piece starts from its position and moves that on.</summary>
    private void WriteToDescriptor(ReadOnlySpan<byte> bytes)
    {
        using var handle = new SafeFileHandle(_descriptor, ownsHandle: false);
        using var stream = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        stream.Write(bytes);

        // A FileStream keeps its position to itself until it is asked for its handle.
        _ = stream.SafeFileHandle;
    }
}
