using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware.Registers;

namespace Mn102.Workbench.Views;

/// <summary>One code word of a row, taken apart.</summary>
/// <param name="Address">In VRAM; for the cursor, that of its register.</param>
/// <param name="Value">The word.</param>
/// <param name="Layout">Its kind.</param>
/// <param name="Cells">How many cells it fills.</param>
/// <param name="Code">The pattern that it shows, if any.</param>
/// <param name="Inks">Of a character's dots and its background; for a tile, entry 0 of its palette, twice.</param>
internal sealed record CodeWord(
    int Address,
    ushort Value,
    CodeWordDefinition Layout,
    int Cells = 0,
    int? Code = null,
    (Ink Front, Ink Back)? Inks = null
)
{
    public object Describe() =>
        new
        {
            Address,
            Value,
            Kind = Layout.Name,
            Cells,
            Code,
            Front = Inks?.Front,
            Back = Inks?.Back,
            Fields = Layout
                .Fields.Where(field => field != Layout.IdField)
                .Select(field => new { field.Name, Value = field.Get(Value) }),
        };
}

/// <summary>Reads rows, patterns and colours for the views, through the decoders that draw the picture.</summary>
internal sealed class OsdReader(Debuggee debuggee)
{
    private readonly RegisterMap _map = debuggee.Machine.Options.Registers;
    private readonly TileCodes _tiles = new(debuggee.Machine.Options.Registers);

    public ChipInspector Chip { get; } = debuggee.Chip();

    private TextCodes Text => Chip.Osd.Frame.Composer.Text;

    /// <summary>The register that holds it.</summary>
    public static string NameOf(Ink ink) =>
        ink switch
        {
            < Ink.Graphics1 => $"CPT{ink - Ink.Text:X}",
            < Ink.Graphics2 => $"GPT1{ink - Ink.Graphics1:X}",
            < Ink.Graphics2 + OsdSettings.PaletteSize => $"GPT2{ink - Ink.Graphics2:X}",
            Ink.Frame => "FRAME",
            Ink.BoxBlack => "BBSHD",
            Ink.BoxWhite => "WBSHD",
            Ink.Background => "COLB",
            _ => "",
        };

    /// <summary>
    /// By <see cref="Ink"/>. One that is keyed shows the layer below, and one without YS only dims the programme.
    /// </summary>
    public static object Palette(OsdSettings settings) =>
        settings
            .Inks.Take((int)Ink.ShutterBlack)
            .Select(
                (dot, ink) =>
                    new
                    {
                        Name = NameOf((Ink)ink),
                        Value = dot.Color,
                        dot.Ys,
                        IsKeyed = (ink % OsdSettings.PaletteSize) switch
                        {
                            0 => settings.Keys.First,
                            OsdSettings.PaletteSize - 1 => settings.Keys.Last,
                            _ => false,
                        },
                    }
            );

    public IEnumerable<CodeWord> Words(Layer layer, OsdRow row, OsdSettings settings) =>
        layer == Layer.Text
            ? TextWords(row, settings.Text.IsCaptionMode)
            : row
                .Words.Select((word, index) => (word, Run: _tiles.Decode(word), Address: AddressOf(layer, row, index)))
                .Select(each => new CodeWord(
                    each.Address,
                    each.word,
                    _map.CodeWord("GTC"),
                    each.Run.Cells,
                    each.Run.Tile,
                    (each.Run.Palette, each.Run.Palette)
                ));

    /// <summary>
    /// A byte for each dot, top line first: 0 or 1 for a character, and the palette entry for a tile.
    /// </summary>
    public byte[] Dots(Layer layer, int code, OsdSettings settings)
    {
        var bitmap =
            layer == Layer.Text
                ? TextPainter.Draw(
                    [new TextCell(code, TextStyle.Default, Run: 0)],
                    dotWidth: 1,
                    settings.Text with
                    {
                        IsCaptionMode = false,
                    },
                    isBlinkDark: false,
                    Chip.Osd.Memory
                )
                : TilePainter.Draw([new TileRun(code, Ink.Text, 1)], 1, settings.Tiles, Chip.Osd.Memory);
        var dots = new byte[TextCodes.CellWidth * bitmap.Height];
        for (var i = 0; i < dots.Length; i++)
        {
            var ink = bitmap.Front(i / TextCodes.CellWidth)[(i % TextCodes.CellWidth) - bitmap.Left];
            dots[i] = ink == Ink.None ? (byte)0 : (byte)ink;
        }

        return dots;
    }

    private int AddressOf(Layer layer, OsdRow row, int index)
    {
        if (layer != Layer.Cursor)
            return row.Address - (2 * index);
        var first = debuggee.RegisterAt(row.Address)!.Name;
        return _map[$"{first[..^1]}{first[^1] - '0' + index}"].Address;
    }

    /// <summary>What a word adds is the difference between the row up to it and the row without it.</summary>
    private IEnumerable<CodeWord> TextWords(OsdRow row, bool isCaptionMode)
    {
        var before = 0;
        var character = (ushort)_map.CodeWord("CC").Blank;
        for (var index = 0; index < row.Words.Length; index++)
        {
            // One more character shows what a COL word has chosen.
            var cells = Text.Cells(row with { Words = [.. row.Words[..(index + 1)], character] }, isCaptionMode);
            var word = row.Words[index];
            var count = cells.Count - 1 - before;
            var style = cells[^1].Style;
            var kind = Text.KindOf(word) switch
            {
                TextWord.Character => "CC",
                TextWord.Repeat => "CCB",
                _ => isCaptionMode ? "COLCAP" : "COL",
            };
            yield return new CodeWord(
                AddressOf(Layer.Text, row, index),
                word,
                _map.CodeWord(kind),
                count,
                count > 0 ? cells[before].Character : null,
                (style.Foreground, style.Background)
            );
            before += count;
        }
    }
}
