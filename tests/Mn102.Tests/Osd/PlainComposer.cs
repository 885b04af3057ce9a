using Mn102.Emulation.Cpu;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware.Registers;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Osd;

/// <summary>
/// The reference for the product's drawing: the fact sheet's sections 8 to 10 asked about one dot at a time, with no
/// bitmap, cache or vector.
/// </summary>
internal sealed class PlainComposer(FieldRecord field, Memory memory)
{
    private static readonly TextCodes Text = new(RegisterMap.Default);

    private readonly Dictionary<(OsdRow, bool), List<TextCell>> _cells = [];

    public OsdDot DotAt(int x, int v)
    {
        if (
            v > field.Lines
            || field.SettingsAt(v) is not { DotClockHz: > 0 } settings
            || x >= settings.DotsIn(field.LineLength)
        )
        {
            return default;
        }
        var shutter = settings.Shutters.At(x, v);
        Layer[] topFirst = settings.GraphicsCoverText
            ? [Layer.Cursor, Layer.Graphics, Layer.Text]
            : [Layer.Cursor, Layer.Text, Layer.Graphics];
        foreach (var layer in topFirst)
        {
            if (!settings.Shows(layer) || InkOf(layer, x, v, settings, shutter) is not { } ink)
                continue;
            var isKeyed =
                ink < Ink.Frame
                && (((int)ink % 16 == 0 && settings.Keys.First) || ((int)ink % 16 == 15 && settings.Keys.Last));
            if (!isKeyed)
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
        int red = 0,
            green = 0,
            blue = 0;
        for (var point = 4 * (OsdBench.Left + x); point < 4 * (OsdBench.Left + x + 1); point++)
        {
            var dot = settings.Output.AtPins(DotAt((int)(point * (long)settings.DotClockHz / 48_000_000), v));
            int Mix(byte osd, byte behind) => dot.Ys ? osd : behind * (30 - dot.HalfTone) / 30;
            var color = dot.ToRgb();
            (red, green, blue) = (
                red + Mix(color.R, programme.R),
                green + Mix(color.G, programme.G),
                blue + Mix(color.B, programme.B)
            );
        }

        return new Rgba((byte)(red / 4), (byte)(green / 4), (byte)(blue / 4));
    }

    private Ink? InkOf(Layer layer, int x, int v, OsdSettings settings, ShutterEffects shutter)
    {
        if (settings.DelaysUpperField && field.IsUpper)
            v--;
        if (
            (layer == Layer.Cursor ? settings.Cursor : field.Rows(layer)).FindLast(row => row.Placement.Top <= v)
            is not { } row
        )
        {
            return null;
        }

        var place = row.Placement;
        var odd =
            layer == Layer.Text && settings.FixedPatternLines is { } lines ? lines
            : field.IsStartField ? 0
            : 1;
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
            cells = _cells[key] = Text.Cells(row, settings.Text.IsCaptionMode);
        return (shutter.HasFlag(ShutterEffects.HideCharacters) ? null : Foreground(cells, dot, line, settings.Text))
            ?? (
                shutter.HasFlag(ShutterEffects.HideTextBackground)
                    ? null
                    : Background(cells, dot, line, settings.Text.Height)
            );
    }

    private Ink? TileInk(OsdRow row, int dot, int line, TileFormat format)
    {
        foreach (var word in row.Words)
        {
            var width = 16 * (((word >> 10) & 15) + 1);
            if (dot >= 0 && dot < width)
            {
                if ((word & 0x4000) == 0)
                    return null;
                var address =
                    format.End
                    - (2 * format.Planes * format.Height * ((word & 0x1FF) + 1))
                    + (2 * line * format.Planes);
                var entry = Enumerable
                    .Range(0, format.Planes)
                    .Sum(p => ((memory.WordAt(address + (2 * p)) >> (15 - (dot % 16))) & 1) << p);
                return ((word & 0x200) == 0 ? Ink.Graphics1 : Ink.Graphics2) + (byte)entry;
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
            var r = y - (format.IsCaptionMode ? 4 : 0);
            if (x < 0 || x >= 16 * cells.Count || r is < 0 or > 17)
                yield break;
            for (var index = x / 16; index >= Math.Max((x / 16) - 1, 0); index--)
            {
                if (cells[index] is not { Character: { } code, Style: var style } || IsHidden(style))
                    continue;
                var column = x - (16 * index) - (style.IsItalic ? (17 - r) / 4 : 0);
                if (
                    column is >= 0 and < 16
                    && ((memory.WordAt(format.End - (36 * (code + 1)) + (2 * r)) >> (15 - column)) & 1) != 0
                )
                {
                    yield return style;
                }
            }
        }

        if (
            line is 23 or 24
            && CellAt(cells, dot) is { Style: { IsUnderlined: true } own }
            && !(IsHidden(own) && format.UnderlineBlinks)
        )
        {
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
