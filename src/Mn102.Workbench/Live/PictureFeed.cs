using System.Buffers.Binary;
using Mn102.Emulation;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Images.Pictures;

namespace Mn102.Workbench.Live;

/// <summary>
/// The screen, and for each of its rows when it last changed, so that a viewer gets only the rows that it lacks. A
/// message is the tick (a double), the width and the height (16 bits each), and then rows: each a 16-bit number and
/// RGBA pixels. All are little-endian.
/// </summary>
internal sealed class PictureFeed
{
    private const int HeaderBytes = 12;

    private readonly Lock _swapping = new();
    private Machine? _machine;
    private Picture _shown = new(0, 0),
        _spare = new(0, 0);
    private long[] _rowVersions = [];
    private long _version,
        _tick;

    public void Draw(Machine machine, ScreenLayers hidden)
    {
        // Another machine may have a screen of another size.
        var isNew = machine != _machine;
        var drawn = machine.Screenshot(isNew ? machine.Screenshot() : _spare, hidden);
        lock (_swapping)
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

            (_shown, _spare) = (drawn, isNew ? new Picture(drawn.Width, drawn.Height) : _shown);
        }
    }

    /// <summary>
    /// Empty if nothing has been drawn since the viewer last asked. It is good until the viewer asks again.
    /// </summary>
    public ReadOnlyMemory<byte> NewsFor(Viewer viewer)
    {
        lock (_swapping)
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
            BinaryPrimitives.WriteInt32LittleEndian(
                message.AsSpan(sizeof(double)),
                _shown.Width | (_shown.Height << 16)
            );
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
