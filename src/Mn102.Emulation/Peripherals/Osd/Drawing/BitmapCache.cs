using System.Runtime.InteropServices;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>
/// Rows already drawn, found by what they hold: most stay the same from field to field. Patterns lie in ROM, so no
/// firmware can make them stale.
/// </summary>
internal sealed class BitmapCache(TextCodes text, TileCodes tiles, Memory memory)
{
    /// <summary>Enough for the rows of several full screens.</summary>
    private const int MaxDots = 4 << 20;

    private readonly Dictionary<Key, RowBitmap> _bitmaps = [];

    /// <summary>By layer. The lines of a row are asked for one after another.</summary>
    private readonly Latest[] _latest = new Latest[(int)Layer.Cursor + 1];

    private int _dots;

    public RowBitmap Get(Layer layer, OsdRow row, OsdSettings settings, bool isBlinkDark)
    {
        ref var latest = ref _latest[(int)layer];
        if (!ReferenceEquals(latest.Row, row) || latest.Settings != settings || latest.IsBlinkDark != isBlinkDark)
            latest = new Latest(row, settings, isBlinkDark, Find(layer, row, settings, isBlinkDark));
        return latest.Bitmap;
    }

    public void Clear()
    {
        _bitmaps.Clear();
        _dots = 0;
        Array.Clear(_latest);
    }

    private RowBitmap Find(Layer layer, OsdRow row, OsdSettings settings, bool isBlinkDark)
    {
        var words = new Words(row.Words);
        var dotWidth = row.Placement.DotWidth;
        var key =
            layer == Layer.Text
                ? new Key(
                    words,
                    dotWidth,
                    settings.Text,
                    default,
                    row.InheritedColor ?? -1,
                    isBlinkDark && settings.Text.Blinks
                )
                : new Key(words, dotWidth, default, settings.Tiles, InheritedColor: -1, IsBlinkDark: false);
        if (_bitmaps.TryGetValue(key, out var bitmap))
            return bitmap;

        if (_dots > MaxDots)
            Clear();
        bitmap = _bitmaps[key] =
            layer == Layer.Text
                ? TextPainter.Draw(
                    text.Cells(row, settings.Text.IsCaptionMode),
                    dotWidth,
                    settings.Text,
                    isBlinkDark,
                    memory
                )
                : TilePainter.Draw(
                    Array.ConvertAll(row.Words, word => tiles.Decode(word)),
                    dotWidth,
                    settings.Tiles,
                    memory
                );
        _dots += Math.Max(bitmap.Width, TextCodes.CellWidth) * bitmap.Height;
        return bitmap;
    }

    private readonly record struct Latest(OsdRow? Row, OsdSettings? Settings, bool IsBlinkDark, RowBitmap Bitmap);

    private sealed record Key(
        Words Words,
        int DotWidth,
        TextFormat Text,
        TileFormat Tiles,
        int InheritedColor,
        bool IsBlinkDark
    );

    private readonly record struct Words(ushort[] Values)
    {
        public bool Equals(Words other) => Values.AsSpan().SequenceEqual(other.Values);

        public override int GetHashCode()
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(Values.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
