using Mn102.Debugging.Inspection;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Workbench.Views;

/// <summary>
/// The rows as the DMA would fetch them from RAM now, so that those which the beam never reaches are there too.
/// </summary>
internal sealed class VramView(Debuggee debuggee)
{
    private readonly OsdReader _osd = new(debuggee);

    public object Describe()
    {
        var chip = _osd.Chip;

        var settings = chip.Osd.PeekSettings();
        return new
        {
            IsOn = chip.Osd.Frame.Latest is { Settings.Count: > 0 },
            Palette = OsdReader.Palette(settings),
            Layers = (object[])
                [
                    Describe(Layer.Text, chip.Osd.Vram(Layer.Text), settings),
                    Describe(Layer.Graphics, chip.Osd.Vram(Layer.Graphics), settings),
                    Describe(
                        Layer.Cursor,
                        [.. settings.Cursor.Select(row => (row, _osd.Words(Layer.Cursor, row, settings).ToList()))],
                        settings
                    ),
                ],
        };
    }

    private object Describe(Layer layer, VramLayer vram, OsdSettings settings)
    {
        var prefix = layer == Layer.Text ? "C" : "G";
        var map = debuggee.Machine.Options.Registers;
        List<(OsdRow Row, List<CodeWord> Words)> rows = [];
        ushort? color = null;
        for (RowPlacement? place = vram.FirstPlacement; place is not null; )
        {
            var fetched = vram.Fetch(rows.Count, place.Value, color);
            var row = fetched.Row;
            var words = _osd.Words(layer, fetched.Row, settings).ToList();
            for (var index = row.Words.Length; index < fetched.WordsRead; index++)
            {
                var address = row.Address - (2 * index);
                var kind = index == row.Words.Length ? "HP" : "VP";
                words.Add(new CodeWord(address, _osd.Chip.Osd.Memory.WordAt(address), map.CodeWord(prefix + kind)));
            }

            rows.Add((row, words));
            place = fetched.Next;
            color = layer == Layer.Text ? _osd.Chip.Osd.Frame.Composer.Text.LastColorIn(row) : null;
        }

        return Describe(layer, rows, settings);
    }

    private object Describe(Layer layer, List<(OsdRow Row, List<CodeWord> Words)> rows, OsdSettings settings) =>
        new
        {
            Name = layer.ToString(),
            IsShown = settings.Shows(layer),
            Rows = rows.Select(each => new
            {
                each.Row.Address,
                each.Row.Placement,
                Words = each.Words.Select(word => word.Describe()),
            }),
            Patterns = rows.SelectMany(each => each.Words)
                .Select(word => word.Code)
                .OfType<int>()
                .Distinct()
                .ToDictionary(code => code, code => _osd.Dots(layer, code, settings)),
        };
}
