using Mn102.Emulation.Peripherals.Captions;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Recording;
using Mn102.Workbench.Running;

namespace Mn102.Workbench.Views;

/// <summary>
/// Shows the last caption line that a decoder took. The decoder keeps no samples, so a copy of its circuit from before
/// the line is run through the same video again, one sample at a time, to see what the slicer did.
/// </summary>
internal static class Line21ViewBuilder
{
    private const int SamplesPerLine = (int)(Ticks.PerNtscLine / ICompositeVideo.TicksPerSample);
    private const int MostPairs = 24;

    /// <summary>From a VSYNC, well past the caption line at any setting that finds lines at all.</summary>
    private const int MostSamples = 48 * SamplesPerLine;

    /// <summary>How far back a caption line is looked for.</summary>
    private const long RecentTicks = 4 * Ticks.PerNtscField;

    /// <summary>Firmware that runs fewer instructions than this is quick to replay.</summary>
    private const int LightInstructionsPerSecond = 500_000;

    private static int CaptionLine => CaptionAssumptions.CaptionLine.Value;

    public static Line21View Build(Line21Query query, LiveMachine live)
    {
        var debuggee = live.Debuggee;
        var index = query.Decoder;
        var isField1 = query.Field == 1;
        var decoder = debuggee.RequireChip().CaptionDecoder(index);
        var recentFrom = debuggee.Now - RecentTicks;

        // Firmware that never sleeps takes too long to replay for a whole list of pairs, which then fills as it runs.
        var isLight = debuggee.Machine.Instructions < debuggee.Machine.Seconds * LightInstructionsPerSecond;
        var from = isLight ? debuggee.Now - (2 * (MostPairs + 1) * Ticks.PerNtscField) : recentFrom;
        var recorder = live.Recordings.Decoder.Record($"{index}", from, to: null, () => new DecoderRecorder(decoder));
        var moments = recorder.Moments.ToList();
        var recent = moments.FindAll(each =>
            each.Settings.IsRunning && each.Circuit.Sample * ICompositeVideo.TicksPerSample >= recentFrom
        );

        // A later moment before the same line has later settings, so it is tried first.
        var samplesSoFar = debuggee.Now / ICompositeVideo.TicksPerSample;
        var trace = Enumerable
            .Reverse(recent)
            .Where(each => IsBeforeCaptionLine(each.Circuit, isField1))
            .Select(each => Trace(each.Circuit, each.Settings, decoder.Video, samplesSoFar))
            .FirstOrDefault(each => each is not null);
        var problem = trace is null ? WhyNoTrace(query, recent) : null;
        var pairs = Pairs(moments.ConvertAll(each => each.Circuit), isField1);
        return new Line21View(trace, problem, [.. pairs.TakeLast(MostPairs)]);
    }

    private static bool IsBeforeCaptionLine(DecoderCircuit circuit, bool isField1) =>
        circuit.Separator.LinesSinceVsync < CaptionLine && circuit.Separator.IsField1 == isField1;

    private static string WhyNoTrace(Line21Query query, List<DecoderRecorder.DecoderMoment> recent)
    {
        var index = query.Decoder;
        if (recent.Count == 0)
        {
            return $"Decoder {index} is not running. "
                + $"It needs NORMAL mode, PCNT0.VBI{index}OFF = 0 and ADC{index}ON = 1.";
        }

        if (!recent[^1].Settings.HasInput)
            return $"Decoder {index} has no input. Its converter is off, or P3MD does not route CVBS{index}.";
        return $"Decoder {index} has found no field {query.Field} in its video.";
    }

    /// <summary>The first moment after each caption line holds the pair that was taken from it.</summary>
    private static IEnumerable<int> Pairs(List<DecoderCircuit> circuits, bool isField1)
    {
        foreach (var (before, after) in circuits.Zip(circuits.Skip(1)))
        {
            var wasAhead = before.Separator.LinesSinceVsync <= CaptionLine && before.Separator.IsField1 == isField1;
            var isPast = after.Separator.LinesSinceVsync > CaptionLine || after.Sample - before.Sample > MostSamples;
            if (wasAhead && isPast && after.Slicer.HasStartBit)
                yield return after.Slicer.Data;
        }
    }

    /// <summary>Null if the line is not over yet, or never comes.</summary>
    private static SlicerTrace? Trace(
        DecoderCircuit circuit,
        DecoderSettings settings,
        ICompositeVideo? video,
        long samplesSoFar
    )
    {
        var levels = new short[Math.Clamp(samplesSoFar - circuit.Sample, 0, MostSamples)];
        video?.Read(circuit.Sample, levels);
        List<byte> codes = [];
        List<SlicerPoint> points = [];
        foreach (var level in levels)
        {
            var before = circuit;
            var code = settings.HasInput ? circuit.Clamp.Convert(level) : 0;
            circuit.Step(level, settings);
            if (circuit.Separator.IsOnCaptionLine)
            {
                if (codes.Count > 0 && KindOfPoint(before.Slicer, circuit.Slicer) is { } kind)
                    points.Add(new SlicerPoint(At: codes.Count, kind, IsHigh: circuit.Slicer.WasHigh));
                codes.Add((byte)code);
            }
            else if (codes.Count > 0)
            {
                return new SlicerTrace(
                    Tick: circuit.Sample * ICompositeVideo.TicksPerSample,
                    [.. codes],
                    points,
                    before.Slicer.Level,
                    before.Slicer.Highest,
                    before.Slicer.Lowest,
                    before.Slicer.HasStartBit,
                    before.Slicer.Data,
                    before.Separator.IsLocked,
                    LevelWindow: new(settings.LevelWindow.Start, settings.LevelWindow.End),
                    PhaseWindow: new(settings.PhaseWindow.Start, settings.PhaseWindow.End),
                    DataWindow: new(settings.DataWindow.Start, settings.DataWindow.End)
                );
            }
        }

        return null;
    }

    /// <summary>What the slicer did with one sample, if anything.</summary>
    private static SlicerPointKind? KindOfPoint(in Slicer before, in Slicer after)
    {
        if (after.Rises != before.Rises)
            return SlicerPointKind.Rise;
        if (after.Bits != before.Bits)
            return SlicerPointKind.Data;
        if (after.HasStartBit != before.HasStartBit)
            return SlicerPointKind.Start;
        if (after.NextBit != before.NextBit)
            return SlicerPointKind.Idle;
        return null;
    }
}
