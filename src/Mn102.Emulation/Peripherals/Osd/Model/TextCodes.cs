using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Osd.Model;

internal enum BoxShadow
{
    None,
    LitFromTopLeft,
    LitFromBottomRight,
}

/// <summary>The kinds of code word in a text row.</summary>
internal enum TextWord
{
    /// <summary>CC: one character.</summary>
    Character,

    /// <summary>CCB: several blanks, or several more of the last character.</summary>
    Repeat,

    /// <summary>COL: the colours and style of the characters that follow.</summary>
    Color,
}

/// <summary>What a COL word says.</summary>
internal readonly record struct TextStyle(Ink Foreground, Ink Background)
{
    /// <summary>At the start of a row (manual p.158).</summary>
    public static TextStyle Default => new(Ink.Text + 1, Ink.Text + 2);

    public bool HasOutline { get; init; }

    public bool HasShadow { get; init; }

    public BoxShadow Box { get; init; }

    public bool Blinks { get; init; }

    public bool IsItalic { get; init; }

    public bool IsUnderlined { get; init; }
}

/// <summary>One character position of a row.</summary>
/// <param name="Character">Null for a blank, which draws nothing at all.</param>
/// <param name="Style">From the COL word before it.</param>
/// <param name="Run">How many COL words came before it. A box goes round the cells with the same count.</param>
internal readonly record struct TextCell(int? Character, TextStyle Style, int Run);

/// <summary>Turns the code words of a text row into cells.</summary>
internal sealed class TextCodes
{
    public const int CellWidth = 16;
    public const int GlyphHeight = 18;
    public const int CaptionCellHeight = 26;

    private readonly CodeWordDefinition _character;
    private readonly CodeWordDefinition _repeat;
    private readonly CodeWordDefinition _color;
    private readonly CodeWordDefinition _captionColor;
    private readonly BitField _characterId;
    private readonly BitField _repeatId;
    private readonly BitField _code;
    private readonly BitField _count;
    private readonly BitField _repeatsCharacter;
    private readonly int _effectBits;

    public TextCodes(RegisterMap map)
    {
        _character = map.CodeWord("CC");
        _repeat = map.CodeWord("CCB");
        _color = map.CodeWord("COL");
        _captionColor = map.CodeWord("COLCAP");
        _characterId = _character.IdField;
        _repeatId = _repeat.IdField;
        _code = _character["CODE"];
        _count = _repeat["COUNT"];
        _repeatsCharacter = _repeat["CCBF"];
        _effectBits = _color["BSHAD"].Mask | _color["CSHAD"].Mask | _color["FRAME"].Mask | _color["BLINK"].Mask;
    }

    public TextWord KindOf(int word)
    {
        if (_characterId.Get(word) == _character.Id)
            return TextWord.Character;
        return _repeatId.Get(word) == _repeat.Id ? TextWord.Repeat : TextWord.Color;
    }

    public ushort? LastColorIn(OsdRow row)
    {
        for (var i = row.Words.Length - 1; i >= 0; i--)
        {
            if (KindOf(row.Words[i]) == TextWord.Color)
                return row.Words[i];
        }

        return row.InheritedColor;
    }

    /// <summary>Measures the row, and notes which guesses about its words the run depends on.</summary>
    public (int Cells, int? HighestCode) Survey(OsdRow row, bool isCaptionMode, RunLog log)
    {
        var characters = 0;
        var repeated = 0;
        var highest = 0;
        var hasEffects = isCaptionMode;
        foreach (var word in row.Words)
        {
            switch (KindOf(word))
            {
                case TextWord.Character:
                    characters++;
                    highest = Math.Max(highest, _code.Get(word));
                    break;
                case TextWord.Repeat:
                    repeated += RepeatCount(word);
                    break;
                default:
                    hasEffects |= (word & _effectBits) != 0;
                    break;
            }
        }

        if (characters > 0)
            log.RelyOn(_character);
        if (hasEffects)
            log.RelyOn(OsdAssumptions.Effects);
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
        var style =
            isCaptionMode && row.InheritedColor is { } inherited
                ? StyleOf(inherited, isCaptionMode)
                : TextStyle.Default;
        int? character = null;
        var run = 0;
        foreach (var word in row.Words)
        {
            switch (KindOf(word))
            {
                case TextWord.Character:
                    character = _code.Get(word);
                    cells.Add(new TextCell(character, style, run));
                    break;
                case TextWord.Repeat:
                    var cell = new TextCell(_repeatsCharacter.IsSet(word) ? character : null, style, run);
                    for (var count = RepeatCount(word); count > 0; count--)
                        cells.Add(cell);
                    break;
                default:
                    style = StyleOf(word, isCaptionMode);
                    run++;
                    break;
            }
        }

        return cells;
    }

    private int RepeatCount(int word) => _count.Get(word) + OsdAssumptions.RepeatBias.Value;

    private TextStyle StyleOf(int word, bool isCaptionMode)
    {
        var layout = isCaptionMode ? _captionColor : _color;
        var foreground = Ink.Text + (byte)layout["CCOL"].Get(word);
        var background = Ink.Text + (byte)layout["BCOL"].Get(word);
        var style = new TextStyle(foreground, background)
        {
            HasOutline = layout["FRAME"].IsSet(word),
            Blinks = layout["BLINK"].IsSet(word),
        };
        if (isCaptionMode)
            return style with { IsItalic = layout["ITALIC"].IsSet(word), IsUnderlined = layout["CUNDL"].IsSet(word) };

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
