using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>What the OSD puts out for one dot clock.</summary>
/// <param name="Color">YM, B, G and R, four bits each, red lowest.</param>
/// <param name="Ys">The switch that puts the colour in place of the programme.</param>
internal readonly record struct OsdDot(ushort Color, bool Ys)
{
    public const int RedShift = 0, GreenShift = 4, BlueShift = 8, HalfToneShift = 12;
    public const int Full = 0xF;

    public int Red => (Color >> RedShift) & Full;

    public int Green => (Color >> GreenShift) & Full;

    public int Blue => (Color >> BlueShift) & Full;

    public int HalfTone => Color >> HalfToneShift;
}

/// <summary>The colours that a dot of the text layer can have. Values 0 to 15 are the entries of the text palette.</summary>
internal enum Ink : byte
{
    FirstEntry = 0,
    LastEntry = 15,
    Frame,
    BoxBlack,
    BoxWhite,
    None,
}

/// <summary>The registers that shape the picture, decoded, as they stood on some scan line. Never changed once made.</summary>
internal sealed class OsdSettings
{
    /// <summary>What each <see cref="Ink"/> puts out. Keyed colours, and <see cref="Ink.None"/>, hold what lies below them.</summary>
    public required OsdDot[] Inks { get; init; }

    /// <summary>0 when the selected clock is not running.</summary>
    public required int DotClockHz { get; init; }

    /// <summary>The first address past the font.</summary>
    public required int FontEnd { get; init; }

    public required bool ShowsText { get; init; }

    public required bool IsCaptionMode { get; init; }

    public required bool Blinks { get; init; }

    public required bool UnderlineBlinks { get; init; }

    /// <summary>With BFLD, the pattern lines (0 even, 1 odd) that both fields show.</summary>
    public required int? FixedPatternLines { get; init; }

    /// <summary>CANH: the upper field is drawn one scan line late.</summary>
    public required bool DelaysUpperField { get; init; }

    public required OutputStage Output { get; init; }

    /// <summary>Codes run downwards in ROM, with a word for each line of a glyph (manual p.172).</summary>
    public int GlyphAddress(int character) => FontEnd - (2 * TextCodes.GlyphHeight * (character + 1));

    /// <summary>Whole dot clocks in a time, of which no more than a second counts.</summary>
    public long DotsIn(long ticks) => Math.Min(ticks, Ticks.PerSecond) * DotClockHz / Ticks.PerSecond;
}

/// <summary>What lies between the OSD's dots and its five pins.</summary>
/// <param name="RoutedBits">The bits of a colour whose pins are selected.</param>
/// <param name="DigitalBits">The bits of a colour whose pins are digital, and so all follow the lowest bit of their four.</param>
/// <param name="IsYsRouted">Whether YS has its pin.</param>
/// <param name="IsYsInverted">YSPOL.</param>
internal readonly record struct OutputStage(int RoutedBits, int DigitalBits, bool IsYsRouted, bool IsYsInverted)
{
    private const int LowestBits = 0x1111;

    public OsdDot AtPins(OsdDot dot)
    {
        var digital = (dot.Color & LowestBits) * OsdDot.Full;
        var color = (dot.Color & ~DigitalBits) | (digital & DigitalBits);
        return new OsdDot((ushort)(color & RoutedBits), IsYsRouted && dot.Ys != IsYsInverted);
    }
}
