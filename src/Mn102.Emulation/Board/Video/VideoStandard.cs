using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board.Video;

/// <summary>The part of the raster that the tube shows, in square pixels.</summary>
/// <param name="Width">Pixels across.</param>
/// <param name="Height">Lines of the frame.</param>
/// <param name="Left">The first pixel, counted from the end of HSYNC.</param>
/// <param name="Top">
/// The first line. Scan line v of the upper field is line 2v of the frame, and that of the lower is 2v + 1.
/// </param>
/// <param name="PixelClockHz">The rate at which the width takes 53.3 us.</param>
internal readonly record struct VisibleArea(int Width, int Height, int Left, int Top, int PixelClockHz);

/// <summary>The timing of a television system.</summary>
/// <param name="Name">As a board file gives it.</param>
/// <param name="LineTicks">From HSYNC to HSYNC.</param>
/// <param name="HalfLinesPerField">Odd for interlace.</param>
/// <param name="BroadPulses">
/// The pulses of the vertical sync. As many equalising pulses come before them, and as many after.
/// </param>
/// <param name="Visible">What a screenshot shows.</param>
internal sealed record VideoStandard(
    string Name,
    long LineTicks,
    int HalfLinesPerField,
    int BroadPulses,
    VisibleArea Visible
)
{
    /// <summary>4.7 us.</summary>
    public const long HsyncWidth = 677;

    /// <summary>
    /// The first vertical sync comes this many lines sooner than a whole field after the first HSYNC.
    /// </summary>
    private const int LinesGainedOnFirstField = 4;

    /// <summary>Its visible area begins 9.0 us into TV line 23.</summary>
    public static VideoStandard Ntsc { get; } =
        new(
            "ntsc",
            Ticks.PerNtscLine,
            HalfLinesPerField: 525,
            BroadPulses: 6,
            new VisibleArea(Width: 640, Height: 480, Left: 52, Top: 38, PixelClockHz: 12_000_000)
        );

    /// <summary>262 lines in every field, as from a games console.</summary>
    public static VideoStandard NtscProgressive { get; } =
        Ntsc with
        {
            Name = "ntsc-progressive",
            HalfLinesPerField = 524,
        };

    public static VideoStandard Pal { get; } =
        new(
            "pal",
            LineTicks: 9216,
            HalfLinesPerField: 625,
            BroadPulses: 5,
            new VisibleArea(Width: 768, Height: 576, Left: 72, Top: 44, PixelClockHz: 14_400_000)
        );

    public static IReadOnlyList<VideoStandard> All { get; } = [Ntsc, NtscProgressive, Pal];

    public long FieldTicks => LineTicks * HalfLinesPerField / 2;

    /// <summary>
    /// The start of field 1's vertical sync: nearly a field after power-on, so that firmware can get ready for it.
    /// </summary>
    public long FirstField => FirstHsync + (((HalfLinesPerField / 2) - LinesGainedOnFirstField) * LineTicks);

    /// <summary>The set's separated syncs, both active low.</summary>
    public Signal Hsync => new(Drive.High, Drive.Low, FirstHsync, HsyncWidth, LineTicks);

    /// <summary>Like a real separator's it lags a little, so that in field 1 it comes just after an HSYNC.</summary>
    public Signal Vsync =>
        new(Drive.High, Drive.Low, FirstField + Ticks.PerMicrosecond, BroadPulses * LineTicks / 2, FieldTicks);

    /// <summary>The chip leaves reset with both syncs inactive.</summary>
    private long FirstHsync => LineTicks / 2;
}
