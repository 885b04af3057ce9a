using System.Runtime.Intrinsics;
using Mn102.Emulation.Pins;
using static Mn102.Emulation.Pins.ICompositeVideo;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The composite video that the caption decoders read: a <see cref="Waveform"/> sampled at 12 MHz, with the
/// <see cref="Impairments"/> added. What it returns depends on time alone, so it has no state, only caches.
/// <para>
/// The waveform is too slow to evaluate for every sample. But the picture is still, so most lines look alike and all
/// but line 21 come round again. Each distinct line is sampled once, and <see cref="Read"/> copies it. Lost signal,
/// missing sync pulses and noise are then applied to the copy.
/// </para>
/// </summary>
internal sealed class CompositeSignal : ICompositeVideo
{
    /// <summary>More than the lines of two frames of any picture.</summary>
    private const int MaxSampledLines = 4096;

    private readonly long _firstLineTick;
    private readonly long _lineTicks;
    private readonly Impairments _impairments;
    private readonly Lazy<Waveform> _waveform;
    private readonly Noise? _noise;
    private readonly Dictionary<LineContent, short[]> _byContent = [];

    /// <summary>
    /// Sampled lines by their number, modulo the length of this array. After that many lines, every line but line 21
    /// comes round again in the same phase.
    /// </summary>
    private readonly short[]?[] _byLineNumber;

    public CompositeSignal(VideoStandard standard, Impairments impairments, Func<Waveform> waveform)
    {
        _firstLineTick = standard.FirstField;
        _lineTicks = standard.LineTicks;
        _impairments = impairments;
        _waveform = new Lazy<Waveform>(waveform, isThreadSafe: false);
        _noise = impairments.Noise > 0 ? new Noise(impairments.Noise, impairments.NoiseSeed) : null;
        _byLineNumber = new short[standard.HalfLinesPerField * Waveform.Phases][];
    }

    /// <summary>One sample, worked out without the caches. <see cref="Read"/> must give the same.</summary>
    public short LevelAt(long sample)
    {
        var line = LineOf(sample);
        var tick = (sample * TicksPerSample) - StartOf(line);
        var isBlank =
            _impairments.IsLostAt(sample * TicksPerSample) || (LacksHsync(line) && tick < VideoStandard.HsyncWidth);
        var waveform = _waveform.Value;
        var level = ToLevel(isBlank ? 0 : waveform.Ire(waveform.ContentOf(line), tick));
        if (_noise is null)
            return level;
        var sampleInLine = (int)(sample - SampleFrom(StartOf(line)));
        return (short)(level + _noise.OfLine(line)[sampleInLine]);
    }

    public void Read(long firstSample, Span<short> levels)
    {
        for (var line = LineOf(firstSample); !levels.IsEmpty; line++)
        {
            var start = StartOf(line);
            var skipped = (int)(firstSample - SampleFrom(start));
            var clean = Sampled(line).AsSpan(skipped);
            var part = levels[..Math.Min(clean.Length, levels.Length)];
            clean[..part.Length].CopyTo(part);
            if (LacksHsync(line))
                Blank(part, firstSample, start, start + VideoStandard.HsyncWidth);
            foreach (var (from, to) in _impairments.Losses)
                Blank(part, firstSample, from, to);
            if (_noise is not null)
                Add(part, _noise.OfLine(line)[skipped..]);

            firstSample += part.Length;
            levels = levels[part.Length..];
        }
    }

    /// <summary>The first sample at or after a tick.</summary>
    private static long SampleFrom(long tick) => (tick / TicksPerSample) + (tick % TicksPerSample > 0 ? 1 : 0);

    private static void Add(Span<short> levels, ReadOnlySpan<short> noise)
    {
        var i = 0;
        for (; i <= levels.Length - Vector128<short>.Count; i += Vector128<short>.Count)
            (Vector128.Create<short>(levels[i..]) + Vector128.Create(noise[i..])).CopyTo(levels[i..]);
        for (; i < levels.Length; i++)
            levels[i] += noise[i];
    }

    private long StartOf(long line) => _firstLineTick + (line * _lineTicks);

    private long LineOf(long sample)
    {
        // Samples before the first vertical sync are on negative lines. The bias makes the division round them down.
        long bias = _byLineNumber.Length;
        var ticks = (sample * TicksPerSample) - _firstLineTick;
        return ((ticks + (bias * _lineTicks)) / _lineTicks) - bias;
    }

    private bool LacksHsync(long line) =>
        _impairments.MissingHsyncEvery > 0 && (line + 1) % _impairments.MissingHsyncEvery == 0;

    private short ToLevel(double ire) =>
        (short)Math.Round(((ire * _impairments.Gain) + _impairments.Offset) * UnitsPerIre);

    private void Blank(Span<short> levels, long firstSample, long fromTick, long toTick)
    {
        var from = (int)Math.Clamp(SampleFrom(fromTick) - firstSample, 0, levels.Length);
        var to = (int)Math.Clamp(SampleFrom(toTick) - firstSample, from, levels.Length);
        levels[from..to].Fill(ToLevel(0));
    }

    private short[] Sampled(long line)
    {
        ref var known = ref _byLineNumber[(line + _byLineNumber.Length) % _byLineNumber.Length];
        if (known is not null)
            return known;

        var content = _waveform.Value.ContentOf(line);
        if (!_byContent.TryGetValue(content, out var levels))
        {
            levels = SampleLine(content, StartOf(line));
            if (_byContent.Count == MaxSampledLines)
                _byContent.Clear();
            _byContent[content] = levels;
        }

        if (!_waveform.Value.IsCaptionLine(line))
            known = levels;
        return levels;
    }

    private short[] SampleLine(LineContent content, long startTick)
    {
        var waveform = _waveform.Value;
        var firstSample = SampleFrom(startTick);
        var levels = new short[SampleFrom(startTick + _lineTicks) - firstSample];
        for (var i = 0; i < levels.Length; i++)
        {
            var tickInLine = ((firstSample + i) * TicksPerSample) - startTick;
            levels[i] = ToLevel(waveform.Ire(content, tickInLine));
        }

        return levels;
    }
}
