using Mn102.Emulation.State;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Peripherals.Osd.Model;

/// <summary>
/// Where a dot takes its colour from: an entry of one of the three palettes, or one of the colours outside them.
/// </summary>
internal enum Ink : byte
{
    Text = 0,
    Graphics1 = 16,
    Graphics2 = 32,

    // The low four bits of these are neither 0 nor F, so that keying can look at those bits alone.
    Frame = 49,
    BoxBlack,
    BoxWhite,
    Background,
    ShutterBlack,
    None,
}

/// <summary>What the OSD puts out for one dot clock.</summary>
/// <param name="Color">YM, B, G and R, four bits each, red lowest.</param>
/// <param name="Ys">The switch that puts the colour in place of the programme.</param>
internal readonly record struct OsdDot([field: SavedAs("Color")] ushort Color, [field: SavedAs("Ys")] bool Ys)
{
    public const int RedShift = 0;
    public const int GreenShift = 4;
    public const int BlueShift = 8;
    public const int HalfToneShift = 12;
    public const int Full = 0xF;

    private const int LevelsPerStep = byte.MaxValue / Full;

    public int HalfTone => Color >> HalfToneShift;

    public Rgba ToRgb() => new(Level(RedShift), Level(GreenShift), Level(BlueShift));

    private byte Level(int shift) => (byte)(((Color >> shift) & Full) * LevelsPerStep);
}

/// <summary>What happens to a dot on its way to the five pins R, G, B, YM and YS.</summary>
/// <param name="RoutedBits">The bits of a colour whose pins are routed to the OSD.</param>
/// <param name="DigitalBits">
/// The bits of a colour whose pins are digital, and so all follow the lowest bit of their four.
/// </param>
/// <param name="IsYsRouted">Whether YS has its pin.</param>
/// <param name="IsYsInverted">YSPOL.</param>
internal readonly record struct OutputStage(
    [field: SavedAs("RoutedBits")] int RoutedBits,
    [field: SavedAs("DigitalBits")] int DigitalBits,
    [field: SavedAs("IsYsRouted")] bool IsYsRouted,
    [field: SavedAs("IsYsInverted")] bool IsYsInverted
)
{
    private const int LowestBits = 0x1111;

    public OsdDot AtPins(OsdDot dot)
    {
        var digital = (dot.Color & LowestBits) * OsdDot.Full;
        var color = (dot.Color & ~DigitalBits) | (digital & DigitalBits);
        var ysLevel = dot.Ys != IsYsInverted;
        return new OsdDot((ushort)(color & RoutedBits), IsYsRouted && ysLevel);
    }
}
