using Mn102.Debugging.Inspection;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

/// <summary>A page of the font or the tiles, read from where the OSD's registers point now.</summary>
internal static class PatternsViewBuilder
{
    private const int PerPage = 128;

    public static PatternsView Build(PatternsQuery query, Debuggee debuggee)
    {
        var osd = new OsdReader(debuggee);
        var isTiles = query.IsTiles;
        var layer = isTiles ? Layer.Graphics : Layer.Text;
        var settings = osd.Chip.Osd.PeekSettings();
        var codeField = debuggee.Machine.Options.Registers.CodeWord(isTiles ? "GTC" : "CC")["CODE"];
        var highestCode = codeField.Get(~0);
        var pages = (highestCode / PerPage) + 1;
        var firstCode = PerPage * query.Page.Within(0, pages - 1);
        PatternInfo PatternOf(int code)
        {
            var address = OsdReader.PatternAddress(layer, code, settings);
            var isLoaded = debuggee.Machine.Image.HasByteAt(address);
            return new PatternInfo(code, address, osd.Dots(layer, code, settings), isLoaded);
        }

        // The cursor is made of tiles too.
        var shownRows = (osd.Chip.Osd.Frame.Latest?.Rows(layer) ?? []).Concat(isTiles ? settings.Cursor : []);
        return new PatternsView(
            pages,
            Colors: isTiles ? 1 << settings.Tiles.Planes : 2,
            Patterns: [.. Enumerable.Range(firstCode, PerPage).Select(PatternOf)],
            Shown: [.. OsdReader.CodesIn(shownRows.SelectMany(row => osd.Words(layer, row, settings)))],
            OsdReader.Palette(settings)
        );
    }
}
