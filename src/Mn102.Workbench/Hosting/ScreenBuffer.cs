using System.Buffers.Binary;
using Mn102.Emulation;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Images.Pictures;

namespace Mn102.Workbench.Hosting;

/// <summary>
/// Holds the screen, and for each of its rows the version in which it last changed, so that a page is sent only the
/// rows that it lacks. The emulation thread draws into a spare picture without the lock, and then swaps the two.
/// <para>
/// A message is the tick (a double), the width and the height (16 bits each), and then rows. A row is its 16-bit number
/// and its RGBA pixels. All are little-endian.
/// </para>
/// </summary>
internal sealed class ScreenBuffer
{
    private const int WidthOffset = 8;
    private const int HeightOffset = 10;
    private const int HeaderBytes = 12;

    private readonly Lock _lock = new();
    private Machine? _machine;
    private Picture _shown = new(0, 0);
    private Picture _spare = new(0, 0);
    private long[] _rowVersions = [];
    private long _version;
    private long _tick;

    public void Draw(Machine machine, ScreenLayers hidden)
    {
        // Another machine may have a screen of another size.
        var isNew = machine != _machine;
        var drawn = machine.Screenshot(isNew ? machine.Screenshot() : _spare, hidden);
        lock (_lock)
        {
            _machine = machine;
            _tick = machine.Scheduler.Now;
            _version++;
            if (isNew)
                _rowVersions = new long[drawn.Height];
            for (var y = 0; y < drawn.Height; y++)
            {
                if (isNew || !drawn.RowBytes(y).SequenceEqual(_shown.RowBytes(y)))
                    _rowVersions[y] = _version;
            }

            _spare = isNew ? new Picture(drawn.Width, drawn.Height) : _shown;
            _shown = drawn;
        }
    }

    /// <summary>
    /// The message for a viewer, or an empty one if nothing has been drawn since it last asked. Its next call reuses
    /// the bytes.
    /// </summary>
    public ReadOnlyMemory<byte> EncodeChanges(Viewer viewer)
    {
        lock (_lock)
        {
            if (viewer.Version == _version)
                return default;
            var rowBytes = sizeof(ushort) + (_shown.Width * sizeof(uint));
            var longest = HeaderBytes + (_shown.Height * rowBytes);
            if (viewer.Message.Length < longest)
                viewer.Message = new byte[longest];

            var message = viewer.Message;
            var length = HeaderBytes;
            BinaryPrimitives.WriteDoubleLittleEndian(message, _tick);
            BinaryPrimitives.WriteUInt16LittleEndian(message.AsSpan(WidthOffset), (ushort)_shown.Width);
            BinaryPrimitives.WriteUInt16LittleEndian(message.AsSpan(HeightOffset), (ushort)_shown.Height);
            for (var y = 0; y < _shown.Height; y++)
            {
                if (_rowVersions[y] <= viewer.Version)
                    continue;
                BinaryPrimitives.WriteUInt16LittleEndian(message.AsSpan(length), (ushort)y);
                _shown.RowBytes(y).CopyTo(message.AsSpan(length + sizeof(ushort)));
                length += rowBytes;
            }

            viewer.Version = _version;
            return message.AsMemory(0, length);
        }
    }

    /// <summary>What one page has been sent.</summary>
    internal sealed class Viewer
    {
        public long Version { get; set; }

        public byte[] Message { get; set; } = [];
    }
}
