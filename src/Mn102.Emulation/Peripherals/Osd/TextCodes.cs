using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Osd;

internal enum BoxShadow { None, LitFromTopLeft, LitFromBottomRight }

/// <summary>What a COL word says.</summary>
internal readonly record struct TextStyle(Ink Foreground, Ink Background)
{
    /// <summary>At the start of a row (manual p.158).</summary>
    public static TextStyle Default => new((Ink)1, (Ink)2);

    public bool HasOutline { get; init; }

    public bool HasShadow { get; init; }

    public BoxShadow Box { get; init; }

    public bool Blinks { get; init; }

    public bool IsItalic { get; init; }

    public bool IsUnderlined { get; init; }

    public bool HasEffects => this != new TextStyle(Foreground, Background);
}

/// <summary>One character position of a row.</summary>
/// <param name="Character">Null for a blank, which draws nothing at all.</param>
/// <param name="Style">From the COL word before it.</param>
/// <param name="Run">Counts COL words; a box goes round the cells that share one.</param>
internal readonly record struct TextCell(int? Character, TextStyle Style, int Run);

/// <summary>Turns the code words of a text row into cells.</summary>
internal sealed class TextCodes(RegisterMap map)
{
    public const int CellWidth = 16, GlyphHeight = 18, CaptionCellHeight = 26;

    private readonly CodeWordDefinition _character = map.CodeWord("CC"), _repeat = map.CodeWord("CCB");
    private readonly CodeWordDefinition _color = map.CodeWord("COL"), _captionColor = map.CodeWord("COLCAP");

    public static int CellHeight(bool isCaptionMode) => isCaptionMode ? CaptionCellHeight : GlyphHeight;

    public ushort? LastColorIn(OsdRow row)
    {
        var last = row.InheritedColor;
        foreach (var word in row.Words)
        {
            if (_color.Matches(word)) last = word;
        }

        return last;
    }

    /// <summary>Measures the row, and notes which guesses about its words the run depends on.</summary>
    public (int Cells, int? HighestCharacter) Survey(OsdRow row, bool isCaptionMode, RunLog log)
    {
        int characters = 0, repeated = 0, highest = 0;
        var hasEffects = isCaptionMode;
        foreach (var word in row.Words)
        {
            if (_character.Matches(word)) (characters, highest) = (characters + 1, Math.Max(highest, _character["CODE"].Get(word)));
            else if (_repeat.Matches(word)) repeated += RepeatCount(word);
            else hasEffects = hasEffects || StyleOf(word, isCaptionMode).HasEffects;
        }

        if (characters > 0) log.RelyOn(_character);
        if (hasEffects) log.RelyOn(OsdAssumptions.Effects);
        if (repeated > 0)
        {
            log.RelyOn(_repeat);
            log.RelyOn(OsdAssumptions.RepeatBias);
        }

        return (characters + repeated, characters > 0 ? highest : null);
    }

    public List<TextCell> Cells(OsdRow row, bool isCaptionMode)
    {
        List<TextCell> cells = [];
        var style = isCaptionMode && row.InheritedColor is { } inherited ? StyleOf(inherited, isCaptionMode) : TextStyle.Default;
        int? character = null;
        var run = 0;
        foreach (var word in row.Words)
        {
            if (_character.Matches(word))
            {
                cells.Add(new TextCell(character = _character["CODE"].Get(word), style, run));
            }
            else if (_repeat.Matches(word))
            {
                var cell = new TextCell(_repeat["CCBF"].IsSet(word) ? character : null, style, run);
                cells.AddRange(Enumerable.Repeat(cell, RepeatCount(word)));
            }
            else
            {
                (style, run) = (StyleOf(word, isCaptionMode), run + 1);
            }
        }

        return cells;
    }

    private int RepeatCount(int word) => _repeat["COUNT"].Get(word) + OsdAssumptions.RepeatBias.Value;

    private TextStyle StyleOf(int word, bool isCaptionMode)
    {
        var layout = isCaptionMode ? _captionColor : _color;
        var style = new TextStyle((Ink)layout["CCOL"].Get(word), (Ink)layout["BCOL"].Get(word))
        {
            HasOutline = layout["FRAME"].IsSet(word),
            Blinks = layout["BLINK"].IsSet(word),
        };
        if (isCaptionMode) return style with { IsItalic = layout["ITALIC"].IsSet(word), IsUnderlined = layout["CUNDL"].IsSet(word) };

        return style with
        {
            HasShadow = layout["CSHAD"].IsSet(word),
            Box = layout["BSHAD"].Get(word) switch
            {
                2 => BoxShadow.LitFromTopLeft,
                3 => BoxShadow.LitFromBottomRight,
                _ => BoxShadow.None,
            },
        };
    }
}
