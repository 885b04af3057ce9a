using Mn102.Emulation.Time;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>The kind of sync pulse that half a line begins with. An ordinary second half has none.</summary>
internal enum HalfLine : byte
{
    Ordinary,
    Equalizing,
    Broad,
}

/// <summary>
/// Everything that shapes one line of composite video. Lines with equal contents have the same samples.
/// </summary>
/// <param name="First">Its first half.</param>
/// <param name="Second">Its second half.</param>
/// <param name="PictureRow">
/// The row of the picture that it carries, if any. Neighbouring rows that are alike all count as the topmost.
/// </param>
/// <param name="Pair">The caption bytes it carries, if any.</param>
/// <param name="Phase">Its number modulo <see cref="Waveform.Phases"/>.</param>
internal sealed record LineContent(HalfLine First, HalfLine Second, int? PictureRow, ushort? Pair, int Phase);

/// <summary>
/// Perfect composite video as a formula. <see cref="ContentOf"/> says what a line holds, and <see cref="Ire"/> gives
/// its level at any tick. Levels are in IRE, on which blanking is 0, the tip of sync -40 and white 100.
/// <para>
/// An ordinary line is a sync pulse, a burst of the colour subcarrier, a row of the picture, and a short blank called
/// the front porch. Line 21 carries captions in place of the picture. Around the vertical sync there is a pulse every
/// half line: broad ones for the sync itself, and narrow equalising ones before and after. An interlaced field has an
/// odd number of half lines, so positions within a field are counted in those. Lines and fields count from the first
/// vertical sync after power-on, and are negative before it.
/// </para>
/// </summary>
internal sealed class Waveform(VideoStandard standard, Programme programme, Picture picture, int captionDelay)
{
    /// <summary>The colour subcarrier repeats after two lines, and the 12 MHz samples after three.</summary>
    public const int Phases = 6;

    private const double Sync = -40;
    private const double Black = 7.5;
    private const double White = 100;
    private const double Burst = 20;

    // Ticks from the leading edge of sync.
    private const int EqualizingWidth = 331;
    private const int BurstStart = 763;
    private const int BurstEnd = 1125;
    private const int PictureStart = 1354;
    private const int FrontPorch = 216;

    /// <summary>TV lines 21 and 284 begin this many half lines, or one more, after the vertical sync does.</summary>
    private const int CaptionHalfLine = 34;

    private const double SubcarrierCyclesPerLine = 227.5;

    private readonly int[] _firstAlike = FindAlikeRows(picture);

    /// <summary>PAL's colour is not encoded: nothing on the chip could tell.</summary>
    private readonly bool _hasColor = standard != VideoStandard.Pal;

    /// <summary>Whether the line is a line 21, the only kind whose content changes from frame to frame.</summary>
    public bool IsCaptionLine(long line) => Locate(2 * line).HalfLine / 2 == CaptionHalfLine / 2;

    public LineContent ContentOf(long line)
    {
        var (field, halfLine) = Locate(2 * line);

        // In the second field a line begins on an odd half line, and lies between two lines of the first.
        var scanLine = (halfLine + 1) / 2;
        var frameLine = (2 * scanLine) + (halfLine % 2);
        var row = frameLine - standard.Visible.Top;
        return new LineContent(
            KindOf(halfLine),
            KindOf(Locate((2 * line) + 1).HalfLine),
            row >= 0 && row < picture.Height ? _firstAlike[row] : null,
            IsCaptionLine(line) ? programme.PairFor(field) : null,
            (int)(((line % Phases) + Phases) % Phases)
        );
    }

    /// <param name="line">The line's content.</param>
    /// <param name="tick">From its start.</param>
    public double Ire(LineContent line, double tick)
    {
        var half = standard.LineTicks / 2;
        var kind = tick < half ? line.First : line.Second;
        var sincePulse = tick < half ? tick : tick - half;
        if (kind == HalfLine.Broad)
            return sincePulse < half - VideoStandard.HsyncWidth ? Sync : 0;
        if (kind == HalfLine.Equalizing)
            return sincePulse < EqualizingWidth ? Sync : 0;
        if (tick < VideoStandard.HsyncWidth)
            return Sync;

        var halfCycles = 2 * SubcarrierCyclesPerLine * (line.Phase + (tick / standard.LineTicks));
        if (tick is >= BurstStart and < BurstEnd)
            return _hasColor ? -Burst * double.SinPi(halfCycles) : 0;
        if (line.Pair is { } pair)
            return Line21.Ire(pair, tick - captionDelay);
        if (line.PictureRow is not { } row || tick < PictureStart || tick >= standard.LineTicks - FrontPorch)
            return 0;

        var pixelClocks = (int)((tick - VideoStandard.HsyncWidth) * standard.Visible.PixelClockHz / Ticks.PerSecond);
        var x = Math.Clamp(pixelClocks - standard.Visible.Left, 0, picture.Width - 1);
        return Black + ((White - Black) * Encode(picture[x, row], halfCycles) / byte.MaxValue);
    }

    /// <summary>For each row, the first of the run of equal rows that it belongs to.</summary>
    private static int[] FindAlikeRows(Picture picture)
    {
        var first = new int[picture.Height];
        for (var y = 1; y < first.Length; y++)
            first[y] = picture.RowBytes(y).SequenceEqual(picture.RowBytes(y - 1)) ? first[y - 1] : y;
        return first;
    }

    /// <summary>Luminance, and the two colour differences in quadrature on the subcarrier.</summary>
    private double Encode(Rgba color, double halfCycles)
    {
        var luminance = (0.299 * color.R) + (0.587 * color.G) + (0.114 * color.B);
        if (!_hasColor)
            return luminance;
        var (sine, cosine) = double.SinCosPi(halfCycles);
        return luminance + (0.492 * (color.B - luminance) * sine) + (0.877 * (color.R - luminance) * cosine);
    }

    /// <summary>The field that a half line is in, and its number within that field.</summary>
    private (long Field, int HalfLine) Locate(long halfLine)
    {
        var (field, rest) = Math.DivRem(halfLine, standard.HalfLinesPerField);
        return rest < 0 ? (field - 1, (int)rest + standard.HalfLinesPerField) : (field, (int)rest);
    }

    private HalfLine KindOf(int halfLine)
    {
        if (halfLine < standard.BroadPulses)
            return HalfLine.Broad;
        var isJustAfterVsync = halfLine < 2 * standard.BroadPulses;
        var isJustBeforeVsync = halfLine >= standard.HalfLinesPerField - standard.BroadPulses;
        return isJustAfterVsync || isJustBeforeVsync ? HalfLine.Equalizing : HalfLine.Ordinary;
    }
}
