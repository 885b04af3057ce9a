using Mn102.Emulation.Peripherals.Osd;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board;

/// <summary>The set's video switch and tube: mixes what is on the OSD's pins over the programme, and cuts off the blanking.</summary>
internal static class TvScreen
{
    private const int Width = 640, Height = 480;

    /// <summary>A pixel is one dot at 12 MHz, so that the 53.3 us of a digitised line give square pixels.</summary>
    private const int PixelClockHz = 12_000_000;

    /// <summary>The first visible pixel, counted from the end of HSYNC: 9.0 us into the line.</summary>
    public const int Left = 52;

    /// <summary>The first visible line of the frame: scan line 19 of field 1, which is TV line 23.</summary>
    public const int Top = 38;

    /// <summary>Enough to see every dot at 48 MHz.</summary>
    private const int SamplesPerPixel = 4;

    public static Picture Capture(OsdFrame osd, bool hasProgramme)
    {
        var picture = new Picture(Width, Height);
        if (hasProgramme) ColorBars.Draw(picture);
        for (var y = 0; y < Height; y++)
        {
            var row = picture.Row(y);
            if (!hasProgramme) row.Fill(new Rgba(0, 0, 0));
            var line = osd.Line(Top + y) ?? osd.IdleLine;
            for (var x = 0; x < Width; x++) row[x] = Pixel(line, Left + x, row[x]);
        }

        return picture;
    }

    private static Rgba Pixel(OsdLine line, int position, Rgba programme)
    {
        int red = 0, green = 0, blue = 0;
        for (var sample = 0; sample < SamplesPerPixel; sample++)
        {
            var index = ((position * SamplesPerPixel) + sample) * (long)line.DotClockHz / (PixelClockHz * SamplesPerPixel);
            var color = Mix(line.Output.AtPins(index < line.Dots.Length ? line.Dots[index] : default), programme);
            (red, green, blue) = (red + color.R, green + color.G, blue + color.B);
        }

        return new Rgba((byte)(red / SamplesPerPixel), (byte)(green / SamplesPerPixel), (byte)(blue / SamplesPerPixel));
    }

    /// <summary>YS switches to the OSD's colour. Otherwise YM dims the programme, to half at most.</summary>
    private static Rgba Mix(OsdDot dot, Rgba programme)
    {
        if (dot.Ys) return OsdFrame.ToColor(dot);
        byte Dim(byte level) => (byte)(level * ((2 * OsdDot.Full) - dot.HalfTone) / (2 * OsdDot.Full));
        return new Rgba(Dim(programme.R), Dim(programme.G), Dim(programme.B));
    }
}
