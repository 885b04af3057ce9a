using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware.Registers;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Osd;

/// <summary>
/// The reference that the product's drawing is compared with. It applies the rules for layers, transparency and
/// shutters to one dot at a time, with no bitmap, cache or vector. Sizes and bit positions are written out, so that it
/// shares little with the product.
/// </summary>
internal sealed class PlainComposer(FieldRecord field, Memory memory)
{
    private static readonly TextCodes Text = new(RegisterMap.Default);

    private readonly Dictionary<(OsdRow, bool), List<TextCell>> _cells = [];

    public OsdDot DotAt(int x, int v)
    {
        if (v > field.Lines || field.SettingsAt(v) is not { DotClockHz: > 0 } settings)
            return default;
        if (x >= settings.DotsIn(field.TicksBetweenSyncs))
            return default;

        var shutter = settings.Shutters.At(x, v);
        Layer[] topFirst = settings.GraphicsCoverText
            ? [Layer.Cursor, Layer.Graphics, Layer.Text]
            : [Layer.Cursor, Layer.Text, Layer.Graphics];
        foreach (var layer in topFirst)
        {
            if (!settings.Shows(layer) || InkOf(layer, x, v, settings, shutter) is not { } ink)
                continue;
            if (!IsKeyed(ink, settings))
                return settings.Inks[(int)ink];
        }

        if (shutter.HasFlag(ShutterEffects.Black))
            return new OsdDot(0, Ys: true);
        return settings.ShowsBackground && !shutter.HasFlag(ShutterEffects.HideBackground)
            ? settings.Inks[(int)Ink.Background]
            : default;
    }

    /// <summary>A pixel of an NTSC screenshot: the mean of four points in it.</summary>
    public Rgba PixelAt(int x, int v, Rgba programme)
    {
        var settings = field.SettingsAt(v)!;
        var red = 0;
        var green = 0;
        var blue = 0;
        for (var point = 4 * (OsdBench.Left + x); point < 4 * (OsdBench.Left + x + 1); point++)
        {
            var dot = settings.Output.AtPins(DotAt((int)(point * (long)settings.DotClockHz / 48_000_000), v));
            int Mix(byte osd, byte behind) => dot.Ys ? osd : behind * (30 - dot.HalfTone) / 30;
            var color = dot.ToRgb();
            red += Mix(color.R, programme.R);
            green += Mix(color.G, programme.G);
            blue += Mix(color.B, programme.B);
        }

        return new Rgba((byte)(red / 4), (byte)(green / 4), (byte)(blue / 4));
    }

    private static bool IsKeyed(Ink ink, OsdSettings settings)
    {
        var isInPalette = ink < Ink.Frame;
        var entry = (int)ink % 16;
        return isInPalette && ((entry == 0 && settings.Keys.First) || (entry == 15 && settings.Keys.Last));
    }

    private int BitAt(int address, int column) => (memory.WordAt(address) >> (15 - column)) & 1;

    private Ink? InkOf(Layer layer, int x, int v, OsdSettings settings, ShutterEffects shutter)
    {
        if (settings.DelaysUpperField && field.IsUpper)
            v--;
        var rows = layer == Layer.Cursor ? settings.Cursor : field.Rows(layer);
        if (rows.FindLast(row => row.Placement.Top <= v) is not { } row)
            return null;

        var place = row.Placement;
        var odd = field.IsStartField ? 0 : 1;
        if (layer == Layer.Text && settings.FixedPatternLines is { } fixedLines)
            odd = fixedLines;
        var line = place.DotHeight == 0 ? (2 * (v - place.Top)) + odd : (v - place.Top) / place.DotHeight;
        var dot = (int)Math.Floor((x - place.X - (layer == Layer.Text ? 1.0 : 0.0)) / place.DotWidth);
        if (line >= settings.CellHeight(layer))
            return null;
        if (place.IgnoresShutters)
            shutter = ShutterEffects.None;
        if (layer != Layer.Text)
            return shutter.HasFlag(ShutterEffects.HideGraphics) ? null : TileInk(row, dot, line, settings.Tiles);

        var key = (row, settings.Text.IsCaptionMode);
        if (!_cells.TryGetValue(key, out var cells))
        {
            cells = Text.Cells(row, settings.Text.IsCaptionMode);
            _cells[key] = cells;
        }

        if (!shutter.HasFlag(ShutterEffects.HideCharacters) && Foreground(cells, dot, line, settings.Text) is { } ink)
            return ink;
        if (shutter.HasFlag(ShutterEffects.HideTextBackground))
            return null;
        return Background(cells, dot, line, settings.Text.Height);
    }

    private Ink? TileInk(OsdRow row, int dot, int line, TileFormat format)
    {
        foreach (var word in row.Words)
        {
            var isTile = (word & 0x4000) != 0;
            var repeats = (word >> 10) & 15;
            var palette = (word & 0x200) == 0 ? Ink.Graphics1 : Ink.Graphics2;
            var code = word & 0x1FF;
            var width = 16 * (repeats + 1);
            if (dot >= 0 && dot < width)
            {
                if (!isTile)
                    return null;
                var tileStart = format.End - (2 * format.Planes * format.Height * (code + 1));
                var lineStart = tileStart + (2 * line * format.Planes);
                var entry = 0;
                for (var plane = 0; plane < format.Planes; plane++)
                    entry |= BitAt(lineStart + (2 * plane), dot % 16) << plane;
                return palette + (byte)entry;
            }

            dot -= width;
        }

        return null;
    }

    private Ink? Foreground(List<TextCell> cells, int dot, int line, TextFormat format)
    {
        bool IsHidden(TextStyle style) => style.Blinks && format.Blinks && field.IsBlinkDark;

        // The styles of the glyphs that have a dot here: the cell's own, and one that leans in from the left.
        IEnumerable<TextStyle> GlyphsAt(int x, int y)
        {
            var glyphLine = y - (format.IsCaptionMode ? 4 : 0);
            if (x < 0 || x >= 16 * cells.Count || glyphLine is < 0 or > 17)
                yield break;
            for (var index = x / 16; index >= Math.Max((x / 16) - 1, 0); index--)
            {
                if (cells[index] is not { Character: { } code, Style: var style } || IsHidden(style))
                    continue;
                var column = x - (16 * index) - (style.IsItalic ? (17 - glyphLine) / 4 : 0);
                var address = format.End - (36 * (code + 1)) + (2 * glyphLine);
                if (column is >= 0 and < 16 && BitAt(address, column) != 0)
                    yield return style;
            }
        }

        if (line is 23 or 24 && CellAt(cells, dot) is { Style: { IsUnderlined: true } own })
        {
            var isUnderlineHidden = IsHidden(own) && format.UnderlineBlinks;
            if (!isUnderlineHidden)
                return own.Foreground;
        }

        foreach (var style in GlyphsAt(dot, line))
            return style.Foreground;
        if (GlyphsAt(dot - 1, line - 1).Any(style => style.HasShadow))
            return Ink.Frame;
        for (var near = 0; near < 9; near++)
        {
            if (GlyphsAt(dot - 1 + (near % 3), line - 1 + (near / 3)).Any(style => style.HasOutline))
                return Ink.Frame;
        }

        return null;
    }

    private static Ink? Background(List<TextCell> cells, int dot, int line, int height)
    {
        if (CellAt(cells, dot) is not { } cell)
            return null;
        if (cell.Style.Box == BoxShadow.None)
            return cell.Style.Background;

        bool IsOutside(int x) => x < 0 || x >= 16 * cells.Count || cells[x / 16].Run != cell.Run;
        var isRaised = cell.Style.Box == BoxShadow.LitFromTopLeft;
        if (line == 0 || IsOutside(dot - 1))
            return isRaised ? Ink.BoxWhite : Ink.BoxBlack;
        if (line == height - 1 || IsOutside(dot + 1))
            return isRaised ? Ink.BoxBlack : Ink.BoxWhite;
        return cell.Style.Background;
    }

    private static TextCell? CellAt(List<TextCell> cells, int dot) =>
        dot >= 0 && dot < 16 * cells.Count && cells[dot / 16].Character is not null ? cells[dot / 16] : null;
}
