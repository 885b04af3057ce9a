using Mn102.Debugging;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Workbench.Live;

namespace Mn102.Workbench.Views;

/// <summary>
/// What lies behind one pixel of the screen: for each layer from the top down, the word and the dot of its pattern.
/// </summary>
internal sealed class DotView(
    OsdReader osd,
    VisibleArea screen,
    FieldRecord field,
    OsdSettings settings,
    int line,
    int dot
)
{
    public static object Of(JsonFields fields, Station station)
    {
        var osd = new OsdReader(station.Session.Debuggee);
        var screen = station.Loader.Screen;
        var x = fields.Number("x", 0, screen.Width - 1);
        var frameLine = screen.Top + fields.Number("y", 0, screen.Height - 1);
        var line = frameLine / 2;
        if (
            osd.Chip.Osd.Frame.FieldOf(frameLine) is not { } field
            || field.SettingsAt(line) is not { DotClockHz: > 0 } settings
        )
        {
            return new
            {
                line,
                Dot = (int?)null,
                Hits = Array.Empty<object>(),
                Palette = Array.Empty<object>(),
            };
        }

        var dot = (int)((screen.Left + x + 0.5) * settings.DotClockHz / screen.PixelClockHz);
        var view = new DotView(osd, screen, field, settings, line, dot);
        var (upper, lower) = settings.GraphicsCoverText ? (Layer.Graphics, Layer.Text) : (Layer.Text, Layer.Graphics);
        Layer[] layers = [Layer.Cursor, upper, lower];
        return new
        {
            line,
            dot,
            Hits = layers
                .Where(layer => settings.Shows(layer) && !station.HiddenLayers.HasFlag(layer.OnScreen()))
                .Select(view.Hit)
                .OfType<object>(),
            Palette = OsdReader.Palette(settings),
        };
    }

    private object? Hit(Layer layer)
    {
        var delay = settings.DelaysUpperField && field.IsUpper ? 1 : 0;
        var rows = layer == Layer.Cursor ? settings.Cursor : field.Rows(layer);
        if (rows.FindLast(each => each.Placement.Top <= line - delay) is not { Placement: var place } row)
            return null;

        var odd = (layer == Layer.Text ? settings.FixedPatternLines : null) ?? (field.IsStartField ? 0 : 1);
        var left = place.X + (layer == Layer.Text ? OsdAssumptions.TextOffset.Value : 0);
        var cellLine = place.PatternLine(line - delay, odd);
        if (dot < left || cellLine >= settings.CellHeight(layer))
            return null;

        var (cell, column) = Math.DivRem((dot - left) / place.DotWidth, TextCodes.CellWidth);
        var cellsSoFar = 0;
        var (index, word) = osd.Words(layer, row, settings)
            .Index()
            .FirstOrDefault(each => (cellsSoFar += each.Item.Cells) > cell);
        if (word is null)
            return null;

        var cellDots = TextCodes.CellWidth * place.DotWidth;
        var pixelsPerDot = (double)screen.PixelClockHz / settings.DotClockHz;
        return new
        {
            Layer = layer.ToString(),
            Row = rows.IndexOf(row),
            index,
            Word = word.Describe(),
            Ink = InkOf(layer),
            Pattern = word.Code is not { } code
                ? null
                : new
                {
                    Address = layer == Layer.Text ? settings.Text.AddressOf(code) : settings.Tiles.AddressOf(code),
                    Dots = osd.Dots(layer, code, settings),
                    X = column,
                    Y = cellLine
                        - (
                            layer == Layer.Text && settings.Text.IsCaptionMode
                                ? OsdAssumptions.Effects.Value.GlyphTop
                                : 0
                        ),
                },
            Box = new
            {
                X = ((left + (cell * cellDots)) * pixelsPerDot) - screen.Left,
                Y = (2 * place.Top) - screen.Top,
                Width = cellDots * pixelsPerDot,
                Height = 2 * place.ScanLines(settings.CellHeight(layer)),
            },
        };
    }

    /// <summary>Null where the layer lets the one below show.</summary>
    private Ink? InkOf(Layer layer)
    {
        var inks = osd.Chip.Osd.Frame.Composer.Compose(field, line, hidden: ScreenLayers.All & ~layer.OnScreen()).Inks;
        return dot < inks.Length && inks[dot] < Ink.ShutterBlack ? inks[dot] : null;
    }
}
