using Mn102.Debugging;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Workbench.Views;

/// <summary>A page of the font or the tiles, read from where the OSD's registers point now.</summary>
internal static class PatternsView
{
    private const int PerPage = 128;

    public static object Of(JsonFields fields, Debuggee debuggee)
    {
        var osd = new OsdReader(debuggee);
        var layer = fields.Flag("isTiles") == true ? Layer.Graphics : Layer.Text;
        var settings = osd.Chip.Osd.PeekSettings();
        var pages =
            (debuggee.Machine.Options.Registers.CodeWord(layer == Layer.Text ? "CC" : "GTC")["CODE"].Get(-1) / PerPage)
            + 1;
        var first = PerPage * fields.Number("page", 0, pages - 1);
        int AddressOf(int code) => layer == Layer.Text ? settings.Text.AddressOf(code) : settings.Tiles.AddressOf(code);
        var shown = (osd.Chip.Osd.Frame.Latest?.Rows(layer) ?? []).Concat(layer == Layer.Text ? [] : settings.Cursor);
        return new
        {
            pages,
            Colors = layer == Layer.Text ? 2 : 1 << settings.Tiles.Planes,
            Patterns = Enumerable
                .Range(first, PerPage)
                .Select(code => new
                {
                    code,
                    Address = AddressOf(code),
                    Dots = osd.Dots(layer, code, settings),
                    IsLoaded = debuggee.Machine.Image.HasByteAt(AddressOf(code)),
                }),
            Shown = shown
                .SelectMany(row => osd.Words(layer, row, settings))
                .Select(word => word.Code)
                .OfType<int>()
                .Distinct(),
            Palette = OsdReader.Palette(settings),
        };
    }
}
