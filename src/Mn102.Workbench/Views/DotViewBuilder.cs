using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

/// <summary>
/// Finds what lies behind one pixel of the screen: for each layer, the word and the dot of its pattern. The OSD does
/// not count in pixels, but in scan lines of a field and in periods of its dot clock, so the pixel is first turned into
/// a line and a dot.
/// </summary>
internal sealed class DotViewBuilder(
    OsdReader osd,
    VisibleArea screen,
    FieldRecord field,
    OsdSettings settings,
    int line,
    int dot
)
{
    public static DotView Build(DotQuery query, LiveMachine live)
    {
        var osd = new OsdReader(live.Debuggee);
        var screen = live.Loader.Screen;
        var x = query.X.Within(0, screen.Width - 1);
        var frameLine = screen.Top + query.Y.Within(0, screen.Height - 1);
        var line = frameLine / 2;
        var field = osd.Chip.Osd.Frame.FieldOf(frameLine);
        if (field?.SettingsAt(line) is not { DotClockHz: > 0 } settings)
            return new DotView(line, Dot: null, Hits: [], Palette: []);

        var dot = (int)((screen.Left + x + 0.5) * settings.DotClockHz / screen.PixelClockHz);
        var builder = new DotViewBuilder(osd, screen, field, settings, line, dot);
        Layer[] topDown = settings.GraphicsCoverText
            ? [Layer.Cursor, Layer.Graphics, Layer.Text]
            : [Layer.Cursor, Layer.Text, Layer.Graphics];
        var shown = topDown.Where(layer => settings.Shows(layer) && !live.HiddenLayers.HasFlag(layer.OnScreen()));
        return new DotView(line, dot, [.. shown.Select(builder.HitIn).OfType<LayerHit>()], OsdReader.Palette(settings));
    }

    /// <summary>Null if the layer has no cell at the dot.</summary>
    private LayerHit? HitIn(Layer layer)
    {
        var rowLine = settings.DelaysUpperField && field.IsUpper ? line - 1 : line;
        var rows = layer == Layer.Cursor ? settings.Cursor : field.Rows(layer);
        if (rows.FindLast(each => each.Placement.Top <= rowLine) is not { } row)
            return null;

        var placement = row.Placement;
        var left = placement.X + (layer == Layer.Text ? OsdAssumptions.TextOffset.Value : 0);
        var cellLine = placement.PatternLine(rowLine, PatternLineParity(layer));
        if (dot < left || cellLine >= settings.CellHeight(layer))
            return null;

        var (cell, column) = Math.DivRem((dot - left) / placement.DotWidth, TextCodes.CellWidth);
        var cellsSoFar = 0;
        foreach (var (index, word) in osd.Words(layer, row, settings).Index())
        {
            cellsSoFar += word.Cells;
            if (cellsSoFar <= cell)
                continue;
            var pattern = word.Code is { } code ? PatternAt(layer, code, column, cellLine) : null;
            var box = BoxOf(layer, placement, left, cell);
            return new LayerHit(layer.ToString(), rows.IndexOf(row), index, word.ToInfo(), InkOf(layer), pattern, box);
        }

        return null;
    }

    /// <summary>At half height a field shows the even lines of a pattern (0) or the odd ones (1).</summary>
    private int PatternLineParity(Layer layer)
    {
        if (layer == Layer.Text && settings.FixedPatternLines is { } parity)
            return parity;
        return field.IsStartField ? 0 : 1;
    }

    private PatternHit PatternAt(Layer layer, int code, int column, int cellLine)
    {
        var isCaption = layer == Layer.Text && settings.Text.IsCaptionMode;
        var glyphTop = isCaption ? OsdAssumptions.Effects.Value.GlyphTop : 0;
        var address = OsdReader.PatternAddress(layer, code, settings);
        return new PatternHit(address, osd.Dots(layer, code, settings), X: column, Y: cellLine - glyphTop);
    }

    /// <summary>A cell in pixels of the screen, which has two rows of them for each scan line.</summary>
    private BoxInfo BoxOf(Layer layer, RowPlacement placement, int left, int cell)
    {
        var cellDots = TextCodes.CellWidth * placement.DotWidth;
        var pixelsPerDot = (double)screen.PixelClockHz / settings.DotClockHz;
        return new BoxInfo(
            X: ((left + (cell * cellDots)) * pixelsPerDot) - screen.Left,
            Y: (2 * placement.Top) - screen.Top,
            Width: cellDots * pixelsPerDot,
            Height: 2 * placement.ScanLines(settings.CellHeight(layer))
        );
    }

    /// <summary>An index into the palette; null where the layer lets the one below show.</summary>
    private int? InkOf(Layer layer)
    {
        var inks = osd.Chip.Osd.Frame.Composer.Compose(field, line, hidden: ScreenLayers.All & ~layer.OnScreen()).Inks;
        return dot < inks.Length && inks[dot] < Ink.ShutterBlack ? (int)inks[dot] : null;
    }
}
