using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board.Video;

/// <summary>The part of the raster that the tube shows, in square pixels.</summary>
/// <param name="Width">Pixels across.</param>
/// <param name="Height">Lines of the frame.</param>
/// <param name="Left">The first pixel, counted from the end of HSYNC.</param>
/// <param name="Top">The first line of the frame, in which scan line v of the two fields is line 2v and 2v + 1.</param>
/// <param name="PixelClockHz">Fits the width into 53.3 us.</param>
internal readonly record struct VisibleArea(int Width, int Height, int Left, int Top, int PixelClockHz);

/// <summary>The timing of a television system.</summary>
/// <param name="Name">As a board file gives it.</param>
/// <param name="LineTicks">From HSYNC to HSYNC.</param>
/// <param name="HalfLinesPerField">Odd for interlace.</param>
/// <param name="BroadPulses">The vertical sync; as many equalising pulses come before and after it.</param>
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

    private const int LinesGainedOnFirstField = 4;

    /// <summary>From 9.0 us into TV line 23.</summary>
    public static VideoStandard Ntsc { get; } =
        new("ntsc", Ticks.PerNtscLine, 525, 6, new(640, 480, 52, 38, 12_000_000));

    /// <summary>262 lines in every field, as from a games console.</summary>
    public static VideoStandard NtscProgressive { get; } =
        Ntsc with
        {
            Name = "ntsc-progressive",
            HalfLinesPerField = 524,
        };

    public static VideoStandard Pal { get; } = new("pal", 9216, 625, 5, new(768, 576, 72, 44, 14_400_000));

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
