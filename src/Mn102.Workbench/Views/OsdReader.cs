using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Hardware.Registers;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Views;

/// <summary>Reads rows, patterns and colours for the views, through the decoders that draw the picture.</summary>
internal sealed class OsdReader(Debuggee debuggee)
{
    private readonly RegisterMap _map = debuggee.Machine.Options.Registers;
    private readonly TileCodes _tiles = new(debuggee.Machine.Options.Registers);

    public ChipInspector Chip { get; } = debuggee.RequireChip();

    private TextCodes Text => Chip.Osd.Frame.Composer.Text;

    /// <summary>Indexed by <see cref="Ink"/>.</summary>
    public static List<InkInfo> Palette(OsdSettings settings)
    {
        InkInfo InfoOf(OsdDot dot, int ink) => new(RegisterOf((Ink)ink), dot.Color, dot.Ys, IsKeyed(ink, settings));
        return [.. settings.Inks.Take((int)Ink.ShutterBlack).Select(InfoOf)];
    }

    public static int PatternAddress(Layer layer, int code, OsdSettings settings) =>
        layer == Layer.Text ? settings.Text.AddressOf(code) : settings.Tiles.AddressOf(code);

    /// <summary>A row's words go downwards in VRAM.</summary>
    public static int WordAddress(OsdRow row, int index) => row.Address - (sizeof(ushort) * index);

    /// <summary>The patterns that some words show, each once.</summary>
    public static IEnumerable<int> CodesIn(IEnumerable<CodeWord> words) =>
        words.Select(word => word.Code).OfType<int>().Distinct();

    public IEnumerable<CodeWord> Words(Layer layer, OsdRow row, OsdSettings settings) =>
        layer == Layer.Text ? TextWords(row, settings.Text.IsCaptionMode) : TileWords(layer, row);

    /// <summary>
    /// A byte for each dot, top line first: 0 or 1 for a character, and the palette entry for a tile.
    /// </summary>
    public byte[] Dots(Layer layer, int code, OsdSettings settings)
    {
        var bitmap = layer == Layer.Text ? DrawCharacter(code, settings) : DrawTile(code, settings);
        var dots = new byte[TextCodes.CellWidth * bitmap.Height];
        for (var i = 0; i < dots.Length; i++)
        {
            var (y, x) = Math.DivRem(i, TextCodes.CellWidth);
            var ink = bitmap.Front(y)[x - bitmap.Left];
            dots[i] = ink == Ink.None ? (byte)0 : (byte)ink;
        }

        return dots;
    }

    private static string RegisterOf(Ink ink) =>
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

    private static bool IsKeyed(int ink, OsdSettings settings) =>
        (ink % OsdSettings.PaletteSize) switch
        {
            0 => settings.Keys.First,
            OsdSettings.PaletteSize - 1 => settings.Keys.Last,
            _ => false,
        };

    private RowBitmap DrawCharacter(int code, OsdSettings settings)
    {
        var cell = new TextCell(code, TextStyle.Default, Run: 0);
        var format = settings.Text with { IsCaptionMode = false };
        return TextPainter.Draw([cell], dotWidth: 1, format, isBlinkDark: false, Chip.Osd.Memory);
    }

    private RowBitmap DrawTile(int code, OsdSettings settings) =>
        TilePainter.Draw([new TileRun(code, Ink.Text, 1)], 1, settings.Tiles, Chip.Osd.Memory);

    private IEnumerable<CodeWord> TileWords(Layer layer, OsdRow row)
    {
        foreach (var (index, word) in row.Words.Index())
        {
            var run = _tiles.Decode(word);
            var address = layer == Layer.Cursor ? CursorWordAddress(row, index) : WordAddress(row, index);
            yield return new CodeWord(
                address,
                word,
                _map.CodeWord("GTC"),
                run.Cells,
                run.Tile,
                (run.Palette, run.Palette)
            );
        }
    }

    /// <summary>The cursor's words are in registers, whose names differ only in a last digit that counts up.</summary>
    private int CursorWordAddress(OsdRow row, int index)
    {
        var firstName = debuggee.RegisterAt(row.Address)!.Name;
        var firstNumber = firstName[^1] - '0';
        return _map[$"{firstName[..^1]}{firstNumber + index}"].Address;
    }

    /// <summary>
    /// The decoder takes whole rows. So the row is decoded up to each word in turn, and the cells that are new each
    /// time belong to that word.
    /// </summary>
    private IEnumerable<CodeWord> TextWords(OsdRow row, bool isCaptionMode)
    {
        var cellsBefore = 0;
        var probe = (ushort)_map.CodeWord("CC").Blank;
        foreach (var (index, word) in row.Words.Index())
        {
            // The style of one more character shows what a COL word has chosen.
            var cells = Text.Cells(row with { Words = [.. row.Words[..(index + 1)], probe] }, isCaptionMode);
            var count = cells.Count - 1 - cellsBefore;
            var style = cells[^1].Style;
            var kind = Text.KindOf(word) switch
            {
                TextWord.Character => "CC",
                TextWord.Repeat => "CCB",
                _ => isCaptionMode ? "COLCAP" : "COL",
            };
            int? code = count > 0 ? cells[cellsBefore].Character : null;
            var inks = (style.Foreground, style.Background);
            yield return new CodeWord(WordAddress(row, index), word, _map.CodeWord(kind), count, code, inks);
            cellsBefore += count;
        }
    }
}
