using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Pins;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The set's video switch and tube: mixes what is on the OSD's pins over the programme, and cuts off the blanking. YS
/// switches to the OSD's colour; otherwise YM dims the programme, to half at most. All its fields are caches.
/// </summary>
/// <param name="video">Null for a board without a programme.</param>
/// <param name="power">The pin that darkens the tube.</param>
internal sealed class TvScreen(VideoSource? video, Pin? power)
{
    /// <summary>Enough to see every dot at 48 MHz.</summary>
    private const int SamplesPerPixel = 4;

    /// <summary>The programme's share of a pixel is so many thirtieths.</summary>
    private const uint WholeShare = 2 * OsdDot.Full;

    private const int ShareShift = 24;
    private const uint Opaque = 0xFF000000,
        RedAndBlue = 0x00FF00FF,
        Green = 0x0000FF00;

    private readonly VisibleArea _area = (video?.Standard ?? VideoStandard.Ntsc).Visible;

    /// <summary>For each ink: the OSD's colour, with the programme's share in place of opacity.</summary>
    private readonly uint[] _overlays = new uint[byte.MaxValue + 1];

    private readonly uint[] _overlayLine = new uint[(video?.Standard ?? VideoStandard.Ntsc).Visible.Width];
    private readonly Dictionary<int, int[][]> _dotsByClock = [];
    private OsdSettings? _overlaysFor;
    private Picture? _programme,
        _snow,
        _black;
    private uint[]? _sums;

    public Picture CreatePicture() => new(_area.Width, _area.Height);

    /// <param name="osd">The OSD's last two fields.</param>
    /// <param name="tick">The time now.</param>
    /// <param name="picture">From <see cref="CreatePicture"/>.</param>
    /// <param name="latestFieldOnly">Leave the lines of the field before as they are.</param>
    public void Draw(in OsdFrame osd, long tick, Picture picture, bool latestFieldOnly)
    {
        if ((picture.Width, picture.Height) != (_area.Width, _area.Height))
            throw new ArgumentException($"The screen is {_area.Width} by {_area.Height}.", nameof(picture));

        var isLost = video?.Impairments.IsLostAt(tick) ?? false;
        var source =
            osd.Hidden.HasFlag(ScreenLayers.Programme) ? _black ??= DrawBlack()
            : isLost ? _snow ??= DrawSnow()
            : _programme ??= video?.DrawPicture() ?? CreatePicture();
        var isDark = power?.ChipDrive == Drive.Low;
        for (var y = 0; y < _area.Height; y++)
        {
            var frameLine = _area.Top + y;
            if (latestFieldOnly && osd.FieldOf(frameLine) != osd.Latest)
                continue;
            var pixels = MemoryMarshal.Cast<Rgba, uint>(picture.Row(y));
            var sourceRow = isLost ? SnowRow(tick, y) : y;
            if (isDark)
            {
                pixels.Fill(Opaque);
            }
            else
            {
                DrawLine(
                    osd.Line(frameLine),
                    osd.IdleOutput,
                    MemoryMarshal.Cast<Rgba, uint>(source.Row(sourceRow)),
                    pixels
                );
            }
        }
    }

    private static uint OverlayOf(OsdDot dot) =>
        dot.Ys && dot.ToRgb() is var (red, green, blue, _)
            ? (uint)(red | (green << 8) | (blue << 16))
            : (WholeShare - (uint)dot.HalfTone) << ShareShift;

    /// <summary>Widths are multiples of the vector's length.</summary>
    private static void Mix(ReadOnlySpan<uint> overlays, ReadOnlySpan<uint> programme, Span<uint> pixels)
    {
        // Multiplying by this and shifting divides by 30, exactly for all that a byte times a share can come to.
        const uint Reciprocal = 34953;
        const int ReciprocalShift = 20;
        var lowByte = Vector128.Create(0xFFu);
        for (var x = 0; x < pixels.Length; x += Vector128<uint>.Count)
        {
            Vector128<uint> overlay = Vector128.Create(overlays[x..]),
                behind = Vector128.Create(programme[x..]);
            var factor = (overlay >> ShareShift) * Reciprocal;
            var red = ((behind & lowByte) * factor) >> ReciprocalShift;
            var green = (((behind >> 8) & lowByte) * factor) >> ReciprocalShift;
            var blue = (((behind >> 16) & lowByte) * factor) >> ReciprocalShift;
            (overlay | red | (green << 8) | (blue << 16) | Vector128.Create(Opaque)).CopyTo(pixels[x..]);
        }
    }

    private void DrawLine(OsdLine line, OutputStage idleOutput, ReadOnlySpan<uint> programme, Span<uint> pixels)
    {
        var nothing = OverlayOf((line.Settings?.Output ?? idleOutput).AtPins(default));
        var inks = MemoryMarshal.AsBytes(line.Inks);
        if (!inks.ContainsAnyExcept((byte)Ink.None))
        {
            if (nothing == WholeShare << ShareShift && video is not null)
                programme.CopyTo(pixels);
            else
                pixels.Fill(Opaque);
            return;
        }

        var settings = line.Settings!;
        if (settings != _overlaysFor)
        {
            for (var ink = 0; ink < settings.Inks.Length; ink++)
                _overlays[ink] = OverlayOf(settings.Output.AtPins(settings.Inks[ink]));
            _overlaysFor = settings;
        }

        if (settings.DotClockHz != _area.PixelClockHz)
        {
            DrawResampled(inks, DotsUnderPixels(settings.DotClockHz), nothing, programme, pixels);
            return;
        }

        var visible = inks[Math.Min(_area.Left, inks.Length)..Math.Min(_area.Left + pixels.Length, inks.Length)];
        var overlays = _overlays;
        var overlayLine = _overlayLine;
        for (var x = 0; x < visible.Length; x++)
            overlayLine[x] = overlays[visible[x]];
        overlayLine.AsSpan(visible.Length).Fill(nothing);
        Mix(overlayLine, programme, pixels);
    }

    /// <summary>
    /// Where dots and pixels differ in width, a pixel is the mean of what several points within it show.
    /// </summary>
    private void DrawResampled(
        ReadOnlySpan<byte> inks,
        int[][] samples,
        uint nothing,
        ReadOnlySpan<uint> programme,
        Span<uint> pixels
    )
    {
        var sums = _sums ??= new uint[2 * pixels.Length];
        Span<uint> outer = sums.AsSpan(0, pixels.Length),
            middle = sums.AsSpan(pixels.Length);
        var overlays = _overlays;
        var overlayLine = _overlayLine;
        sums.AsSpan().Clear();
        foreach (var dots in samples)
        {
            for (var x = 0; x < dots.Length; x++)
                overlayLine[x] = (uint)dots[x] < (uint)inks.Length ? overlays[inks[dots[x]]] : nothing;
            Mix(overlayLine, programme, pixels);
            for (var x = 0; x < pixels.Length; x += Vector128<uint>.Count)
            {
                var mixed = Vector128.Create<uint>(pixels[x..]);
                (Vector128.Create<uint>(outer[x..]) + (mixed & Vector128.Create(RedAndBlue))).CopyTo(outer[x..]);
                (Vector128.Create<uint>(middle[x..]) + (mixed & Vector128.Create(Green))).CopyTo(middle[x..]);
            }
        }

        for (var x = 0; x < pixels.Length; x++)
            pixels[x] = ((outer[x] / SamplesPerPixel) & RedAndBlue) | ((middle[x] / SamplesPerPixel) & Green) | Opaque;
    }

    /// <summary>For each sampling point and pixel, the dot that it falls on.</summary>
    private int[][] DotsUnderPixels(int dotClockHz)
    {
        if (_dotsByClock.TryGetValue(dotClockHz, out var samples))
            return samples;
        samples = _dotsByClock[dotClockHz] = new int[SamplesPerPixel][];
        for (var sample = 0; sample < SamplesPerPixel; sample++)
        {
            samples[sample] = new int[_area.Width];
            for (var x = 0; x < _area.Width; x++)
            {
                long point = ((_area.Left + x) * SamplesPerPixel) + sample;
                samples[sample][x] = (int)(point * dotClockHz / (_area.PixelClockHz * SamplesPerPixel));
            }
        }

        return samples;
    }

    /// <summary>Each field shuffles the rows of one picture of snow.</summary>
    private int SnowRow(long tick, int y) =>
        (int)(Noise.Hash((ulong)((tick / video!.Standard.FieldTicks * _area.Height) + y)) % (uint)_area.Height);

    private Picture DrawBlack()
    {
        var black = CreatePicture();
        for (var y = 0; y < black.Height; y++)
            black.Row(y).Fill(new Rgba(0, 0, 0));
        return black;
    }

    private Picture DrawSnow()
    {
        var snow = CreatePicture();
        for (var y = 0; y < snow.Height; y++)
        {
            for (var x = 0; x < snow.Width; x++)
            {
                var level = (byte)Noise.Hash((ulong)((y * snow.Width) + x) / 2);
                snow.Row(y)[x] = new Rgba(level, level, level);
            }
        }

        return snow;
    }
}
