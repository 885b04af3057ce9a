using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Pins;
using Mn102.Images.Pictures;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The set's video switch and tube, which mix the OSD over the programme and cut off the blanking. Where the YS pin is
/// active, the screen shows the OSD's colour. Elsewhere it shows the programme, which the YM pin dims to half at most.
/// <para>
/// Both cases are packed into one 32-bit word, an <i>overlay</i>. Its low three bytes are the OSD's colour, and its top
/// byte is the programme's share of the pixel. One of the two is always 0, so a pixel is the colour ORed with that
/// share of the programme. A line is drawn by looking up an overlay for each dot's <see cref="Ink"/>, and then mixing
/// four pixels at a time. The class has no state, only caches.
/// </para>
/// </summary>
/// <param name="video">Null for a board without a programme.</param>
/// <param name="power">The pin that darkens the tube.</param>
internal sealed class TvScreen(VideoSource? video, Pin? power)
{
    /// <summary>Enough to see every dot at 48 MHz.</summary>
    private const int SamplesPerPixel = 4;

    /// <summary>The programme's share is counted in thirtieths, and YM takes away up to 15 of them.</summary>
    private const uint WholeShare = 2 * OsdDot.Full;

    private const int ShareShift = 24;
    private const uint Opaque = 0xFF000000;
    private const uint RedAndBlue = 0x00FF00FF;
    private const uint Green = 0x0000FF00;

    private readonly VisibleArea _area = (video?.Standard ?? VideoStandard.Ntsc).Visible;

    /// <summary>The overlay of each ink, under the settings in <see cref="_overlaysFor"/>.</summary>
    private readonly uint[] _overlays = new uint[byte.MaxValue + 1];

    private readonly uint[] _overlayLine = new uint[(video?.Standard ?? VideoStandard.Ntsc).Visible.Width];
    private readonly Dictionary<int, int[][]> _dotsByClock = [];
    private OsdSettings? _overlaysFor;

    private Picture ProgrammePicture => field ??= video?.DrawPicture() ?? CreatePicture();

    private Picture Snow => field ??= DrawSnow();

    private Picture Black => field ??= DrawBlack();

    /// <summary>Scratch for <see cref="DrawResampled"/>: two words for each pixel of a line.</summary>
    private uint[] Sums => field ??= new uint[2 * _area.Width];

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
        var source = PictureBehind(osd.Hidden, isLost);
        var isDark = power?.ChipDrive == Drive.Low;
        for (var y = 0; y < _area.Height; y++)
        {
            var frameLine = _area.Top + y;
            if (latestFieldOnly && osd.FieldOf(frameLine) != osd.Latest)
                continue;
            var pixels = MemoryMarshal.Cast<Rgba, uint>(picture.Row(y));
            if (isDark)
            {
                pixels.Fill(Opaque);
                continue;
            }

            var programme = MemoryMarshal.Cast<Rgba, uint>(source.Row(isLost ? SnowRow(tick, y) : y));
            DrawLine(osd.Line(frameLine), osd.IdleOutput, programme, pixels);
        }
    }

    private static uint OverlayOf(OsdDot dot)
    {
        if (!dot.Ys)
            return (WholeShare - (uint)dot.HalfTone) << ShareShift;
        var color = dot.ToRgb();
        return (uint)(color.R | (color.G << 8) | (color.B << 16));
    }

    /// <summary>
    /// There is no loop for a remainder, since every screen's width is a multiple of the vector's length.
    /// </summary>
    private static void Mix(ReadOnlySpan<uint> overlays, ReadOnlySpan<uint> programme, Span<uint> pixels)
    {
        // Multiplying by this and shifting divides by 30, exactly for every product of a byte and a share.
        const uint Reciprocal = 34953;
        const int ReciprocalShift = 20;
        var lowByte = Vector128.Create(0xFFu);
        for (var x = 0; x < pixels.Length; x += Vector128<uint>.Count)
        {
            var overlay = Vector128.Create(overlays[x..]);
            var behind = Vector128.Create(programme[x..]);
            var factor = (overlay >> ShareShift) * Reciprocal;
            var red = ((behind & lowByte) * factor) >> ReciprocalShift;
            var green = (((behind >> 8) & lowByte) * factor) >> ReciprocalShift;
            var blue = (((behind >> 16) & lowByte) * factor) >> ReciprocalShift;
            (overlay | red | (green << 8) | (blue << 16) | Vector128.Create(Opaque)).CopyTo(pixels[x..]);
        }
    }

    private Picture PictureBehind(ScreenLayers hidden, bool isSignalLost)
    {
        if (hidden.HasFlag(ScreenLayers.Programme))
            return Black;
        return isSignalLost ? Snow : ProgrammePicture;
    }

    private void DrawLine(OsdLine line, OutputStage idleOutput, ReadOnlySpan<uint> programme, Span<uint> pixels)
    {
        // Where the OSD draws no dot, an inverted YS still switches the programme off.
        var idleOverlay = OverlayOf((line.Settings?.Output ?? idleOutput).AtPins(default));
        var inks = MemoryMarshal.AsBytes(line.Inks);
        if (!inks.ContainsAnyExcept((byte)Ink.None))
        {
            if (idleOverlay == WholeShare << ShareShift && video is not null)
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
            DrawResampled(inks, DotsUnderPixels(settings.DotClockHz), idleOverlay, programme, pixels);
            return;
        }

        var left = Math.Min(_area.Left, inks.Length);
        var right = Math.Min(_area.Left + pixels.Length, inks.Length);
        var visible = inks[left..right];
        var overlays = _overlays;
        var overlayLine = _overlayLine;
        for (var x = 0; x < visible.Length; x++)
            overlayLine[x] = overlays[visible[x]];
        overlayLine.AsSpan(visible.Length).Fill(idleOverlay);
        Mix(overlayLine, programme, pixels);
    }

    /// <summary>
    /// Where dots and pixels differ in width, a pixel is the mean of what several points within it show.
    /// </summary>
    private void DrawResampled(
        ReadOnlySpan<byte> inks,
        int[][] samples,
        uint idleOverlay,
        ReadOnlySpan<uint> programme,
        Span<uint> pixels
    )
    {
        // Green is summed apart from red and blue, so that each has free bits above it to carry into.
        var sums = Sums;
        var redAndBlueSums = sums.AsSpan(0, pixels.Length);
        var greenSums = sums.AsSpan(pixels.Length);
        var overlays = _overlays;
        var overlayLine = _overlayLine;
        sums.AsSpan().Clear();
        foreach (var dots in samples)
        {
            for (var x = 0; x < dots.Length; x++)
                overlayLine[x] = (uint)dots[x] < (uint)inks.Length ? overlays[inks[dots[x]]] : idleOverlay;
            Mix(overlayLine, programme, pixels);
            for (var x = 0; x < pixels.Length; x += Vector128<uint>.Count)
            {
                var mixed = Vector128.Create<uint>(pixels[x..]);
                var redAndBlue = mixed & Vector128.Create(RedAndBlue);
                var green = mixed & Vector128.Create(Green);
                (Vector128.Create<uint>(redAndBlueSums[x..]) + redAndBlue).CopyTo(redAndBlueSums[x..]);
                (Vector128.Create<uint>(greenSums[x..]) + green).CopyTo(greenSums[x..]);
            }
        }

        for (var x = 0; x < pixels.Length; x++)
        {
            var redAndBlue = (redAndBlueSums[x] / SamplesPerPixel) & RedAndBlue;
            var green = (greenSums[x] / SamplesPerPixel) & Green;
            pixels[x] = redAndBlue | green | Opaque;
        }
    }

    /// <summary>For each sampling point and pixel, the dot that it falls on.</summary>
    private int[][] DotsUnderPixels(int dotClockHz)
    {
        if (_dotsByClock.TryGetValue(dotClockHz, out var samples))
            return samples;
        samples = new int[SamplesPerPixel][];
        _dotsByClock[dotClockHz] = samples;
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
    private int SnowRow(long tick, int y)
    {
        var field = tick / video!.Standard.FieldTicks;
        return (int)(Noise.Hash((ulong)((field * _area.Height) + y)) % (uint)_area.Height);
    }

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
                // A grain is two pixels wide.
                var level = (byte)Noise.Hash((ulong)((y * snow.Width) + x) / 2);
                snow.Row(y)[x] = new Rgba(level, level, level);
            }
        }

        return snow;
    }
}
