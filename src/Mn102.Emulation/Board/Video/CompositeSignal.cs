using System.Runtime.Intrinsics;
using Mn102.Emulation.Pins;
using static Mn102.Emulation.Pins.ICompositeVideo;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// The <see cref="Waveform"/> sampled and impaired. All its fields are caches: what it returns depends on time alone.
/// </summary>
internal sealed class CompositeSignal : ICompositeVideo
{
    /// <summary>More than the lines of two frames of any picture.</summary>
    private const int MaxSampledLines = 4096;

    private readonly long _firstLine,
        _lineTicks;
    private readonly Impairments _impairments;
    private readonly Lazy<Waveform> _waveform;
    private readonly Noise? _noise;
    private readonly Dictionary<LineContent, short[]> _byContent = [];

    /// <summary>
    /// Every line but line 21 comes round again, in the same phase, after as many lines as this has places.
    /// </summary>
    private readonly short[]?[] _byPlace;

    public CompositeSignal(VideoStandard standard, Impairments impairments, Func<Waveform> waveform)
    {
        _firstLine = standard.FirstField;
        _lineTicks = standard.LineTicks;
        _impairments = impairments;
        _waveform = new Lazy<Waveform>(waveform, isThreadSafe: false);
        _noise = impairments.Noise > 0 ? new Noise(impairments.Noise, impairments.NoiseSeed) : null;
        _byPlace = new short[standard.HalfLinesPerField * Waveform.Phases][];
    }

    /// <summary>One sample, worked out the plain way. <see cref="Read"/> must give the same.</summary>
    public short LevelAt(long sample)
    {
        var line = LineOf(sample);
        var tick = (sample * TicksPerSample) - StartOf(line);
        var isBlank =
            _impairments.IsLostAt(sample * TicksPerSample) || (LacksHsync(line) && tick < VideoStandard.HsyncWidth);
        var level = ToLevel(isBlank ? 0 : _waveform.Value.Ire(_waveform.Value.ContentOf(line), tick));
        return (short)(level + (_noise is null ? 0 : _noise.OfLine(line)[(int)(sample - SampleFrom(StartOf(line)))]));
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

    private long StartOf(long line) => _firstLine + (line * _lineTicks);

    private long LineOf(long sample) =>
        (((sample * TicksPerSample) - _firstLine + (_byPlace.Length * _lineTicks)) / _lineTicks) - _byPlace.Length;

    private bool LacksHsync(long line) =>
        _impairments.MissingHsyncEvery > 0 && (line + 1) % _impairments.MissingHsyncEvery == 0;

    private short ToLevel(double ire) =>
        (short)Math.Round(((ire * _impairments.Gain) + _impairments.Offset) * UnitsPerIre);

    private void Blank(Span<short> levels, long firstSample, long fromTick, long toTick)
    {
        int from = (int)Math.Clamp(SampleFrom(fromTick) - firstSample, 0, levels.Length);
        int to = (int)Math.Clamp(SampleFrom(toTick) - firstSample, from, levels.Length);
        levels[from..to].Fill(ToLevel(0));
    }

    private short[] Sampled(long line)
    {
        ref var known = ref _byPlace[(line + _byPlace.Length) % _byPlace.Length];
        if (known is not null)
            return known;

        var waveform = _waveform.Value;
        var content = waveform.ContentOf(line);
        if (!_byContent.TryGetValue(content, out var levels))
        {
            long start = StartOf(line),
                first = SampleFrom(start);
            levels = new short[SampleFrom(start + _lineTicks) - first];
            for (var i = 0; i < levels.Length; i++)
                levels[i] = ToLevel(waveform.Ire(content, ((first + i) * TicksPerSample) - start));
            if (_byContent.Count == MaxSampledLines)
                _byContent.Clear();
            _byContent[content] = levels;
        }

        return waveform.IsCaptionLine(line) ? levels : known = levels;
    }
}
