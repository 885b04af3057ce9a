using Mn102.Debugging.Inspection;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

/// <summary>
/// Reads the rows as the DMA would fetch them from RAM now, so that those which the beam never reaches are there too.
/// </summary>
internal sealed class VramViewBuilder(Debuggee debuggee, OsdReader osd, OsdSettings settings)
{
    public static VramView Build(Debuggee debuggee)
    {
        var osd = new OsdReader(debuggee);
        var settings = osd.Chip.Osd.PeekSettings();
        var builder = new VramViewBuilder(debuggee, osd, settings);
        Layer[] layers = [Layer.Text, Layer.Graphics, Layer.Cursor];
        var isOn = osd.Chip.Osd.Frame.Latest is { Settings.Count: > 0 };
        return new VramView(isOn, OsdReader.Palette(settings), [.. layers.Select(builder.InfoOf)]);
    }

    private static RowInfo InfoOf(DecodedRow decoded)
    {
        var (x, dotWidth, top, dotHeight, ignoresShutters) = decoded.Row.Placement;
        var placement = new PlacementInfo(x, dotWidth, top, dotHeight, ignoresShutters);
        return new RowInfo(decoded.Row.Address, placement, decoded.Words.ConvertAll(word => word.ToInfo()));
    }

    private LayerInfo InfoOf(Layer layer)
    {
        var rows = layer == Layer.Cursor ? CursorRows() : FetchRows(layer);
        var codes = OsdReader.CodesIn(rows.SelectMany(row => row.Words));
        var patterns = codes.ToDictionary(code => code, code => osd.Dots(layer, code, settings));
        return new LayerInfo(layer.ToString(), settings.Shows(layer), rows.ConvertAll(InfoOf), patterns);
    }

    private List<DecodedRow> CursorRows() =>
        [.. settings.Cursor.Select(row => new DecodedRow(row, [.. osd.Words(Layer.Cursor, row, settings)]))];

    private List<DecodedRow> FetchRows(Layer layer)
    {
        var vram = osd.Chip.Osd.Vram(layer);
        List<DecodedRow> rows = [];
        ushort? inheritedColor = null;
        RowPlacement? placement = vram.FirstPlacement;
        while (placement is not null)
        {
            var fetched = vram.Fetch(rows.Count, placement.Value, inheritedColor);
            var row = fetched.Row;
            rows.Add(
                new DecodedRow(
                    row,
                    [.. osd.Words(layer, row, settings), .. PositionWords(layer, row, fetched.WordsRead)]
                )
            );
            placement = fetched.Next;
            inheritedColor = layer == Layer.Text ? osd.Chip.Osd.Frame.Composer.Text.LastColorIn(row) : null;
        }

        return rows;
    }

    /// <summary>The HP and VP words at the end of a row, which place the next one.</summary>
    private IEnumerable<CodeWord> PositionWords(Layer layer, OsdRow row, int wordsRead)
    {
        var prefix = layer == Layer.Text ? "C" : "G";
        for (var index = row.Words.Length; index < wordsRead; index++)
        {
            var address = OsdReader.WordAddress(row, index);
            var kind = index == row.Words.Length ? "HP" : "VP";
            var layout = debuggee.Machine.Options.Registers.CodeWord(prefix + kind);
            yield return new CodeWord(address, debuggee.Machine.Memory.WordAt(address), layout);
        }
    }

    private sealed record DecodedRow(OsdRow Row, List<CodeWord> Words);
}
