using System.Runtime.InteropServices;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>
/// Keeps the bitmaps of rows, since most rows stay the same from field to field. A bitmap is found by the row's words
/// and format. The patterns need not be in the key: they lie in ROM, where firmware cannot change them.
/// </summary>
internal sealed class BitmapCache(TextCodes text, TileCodes tiles, Memory memory)
{
    /// <summary>Enough for the rows of several full screens.</summary>
    private const int MaxDots = 4 << 20;

    private readonly Dictionary<Key, RowBitmap> _bitmaps = [];

    /// <summary>
    /// The last answer for each layer. It saves a look-up, since a row's lines are asked for one after another.
    /// </summary>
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
        var key = layer == Layer.Text ? TextKey(row, settings.Text, isBlinkDark) : TileKey(row, settings.Tiles);
        if (_bitmaps.TryGetValue(key, out var bitmap))
            return bitmap;

        if (_dots > MaxDots)
            Clear();
        bitmap = layer == Layer.Text ? DrawText(row, settings.Text, isBlinkDark) : DrawTiles(row, settings.Tiles);
        _bitmaps[key] = bitmap;
        _dots += Math.Max(bitmap.Width, TextCodes.CellWidth) * bitmap.Height;
        return bitmap;
    }

    private static Key TextKey(OsdRow row, TextFormat format, bool isBlinkDark) =>
        new(new Words(row.Words), row.Placement.DotWidth)
        {
            Text = format,
            InheritedColor = row.InheritedColor,
            IsBlinkDark = isBlinkDark && format.Blinks,
        };

    private static Key TileKey(OsdRow row, TileFormat format) =>
        new(new Words(row.Words), row.Placement.DotWidth) { Tiles = format };

    private RowBitmap DrawText(OsdRow row, TextFormat format, bool isBlinkDark)
    {
        var cells = text.Cells(row, format.IsCaptionMode);
        return TextPainter.Draw(cells, row.Placement.DotWidth, format, isBlinkDark, memory);
    }

    private RowBitmap DrawTiles(OsdRow row, TileFormat format)
    {
        var runs = Array.ConvertAll(row.Words, word => tiles.Decode(word));
        return TilePainter.Draw(runs, row.Placement.DotWidth, format, memory);
    }

    private readonly record struct Latest(OsdRow? Row, OsdSettings? Settings, bool IsBlinkDark, RowBitmap Bitmap);

    private sealed record Key(Words Words, int DotWidth)
    {
        public TextFormat Text { get; init; }

        public TileFormat Tiles { get; init; }

        public ushort? InheritedColor { get; init; }

        public bool IsBlinkDark { get; init; }
    }

    /// <summary>An array that compares by its contents.</summary>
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
