using Mn102.Debugging;
using Mn102.Emulation.Peripherals.Captions;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Workbench.Live;
using Mn102.Workbench.Recording;

namespace Mn102.Workbench.Views;

/// <summary>
/// The last caption line that a decoder took, run through its circuit again to see what the slicer did.
/// </summary>
internal static class Line21View
{
    private const int SamplesPerLine = (int)(Ticks.PerNtscLine / ICompositeVideo.TicksPerSample),
        MostPairs = 24;

    /// <summary>From a VSYNC, well past the caption line at any setting that finds lines at all.</summary>
    private const int MostSamples = 48 * SamplesPerLine;

    private const int LightInstructionsPerSecond = 500_000;

    private static int CaptionLine => CaptionAssumptions.CaptionLine.Value;

    public static object Of(JsonFields fields, Station station)
    {
        var debuggee = station.Session.Debuggee;
        var index = fields.Number("decoder", 0, 1);
        var isField1 = fields.Number("field", 1, 2) == 1;
        var decoder = debuggee.Chip().CaptionDecoder(index);
        var since = debuggee.Now - (4 * Ticks.PerNtscField);

        // Firmware that never sleeps takes too long to replay for a whole list of pairs, which then fills as it runs.
        var isLight = debuggee.Machine.Instructions < debuggee.Machine.Seconds * LightInstructionsPerSecond;
        var from = isLight ? debuggee.Now - (2 * (MostPairs + 1) * Ticks.PerNtscField) : since;
        var moments = station
            .Tapes.Decoder.Of($"{index}", from, to: null, () => new DecoderRecorder(decoder))
            .Moments.ToList();
        var recent = moments.FindAll(each =>
            each.Settings.IsRunning && each.Circuit.Sample * ICompositeVideo.TicksPerSample >= since
        );

        // A later moment before the same line has later settings, so it is tried first.
        var trace = Enumerable
            .Reverse(recent)
            .Where(each =>
                each.Circuit.Separator.LinesSinceVsync < CaptionLine && each.Circuit.Separator.IsField1 == isField1
            )
            .Select(each =>
                Trace(each.Circuit, each.Settings, decoder.Video, debuggee.Now / ICompositeVideo.TicksPerSample)
            )
            .FirstOrDefault(each => each is not null);
        return new
        {
            trace,
            Problem = trace is not null ? null
            : recent.Count == 0
                ? $"Decoder {index} is not running. It needs NORMAL mode, PCNT0.VBI{index}OFF = 0 and ADC{index}ON = 1."
            : !recent[^1].Settings.HasInput
                ? $"Decoder {index} has no input. Its converter is off, or P3MD does not route CVBS{index}."
            : $"Decoder {index} has found no field {(isField1 ? 1 : 2)} in its video.",
            Pairs = Pairs(moments.Select(each => each.Circuit), isField1).TakeLast(MostPairs),
        };
    }

    /// <summary>The first moment after each caption line holds what was taken from it.</summary>
    private static IEnumerable<int> Pairs(IEnumerable<DecoderCircuit> circuits, bool isField1) =>
        from pair in circuits.Zip(circuits.Skip(1))
        where pair.First.Separator.LinesSinceVsync <= CaptionLine && pair.First.Separator.IsField1 == isField1
        where
            pair.Second.Separator.LinesSinceVsync > CaptionLine || pair.Second.Sample - pair.First.Sample > MostSamples
        where pair.Second.Slicer.HasStartBit
        select pair.Second.Slicer.Data;

    /// <summary>Null if the line is not over yet, or never comes.</summary>
    private static object? Trace(
        DecoderCircuit circuit,
        DecoderSettings settings,
        ICompositeVideo? video,
        long samplesSoFar
    )
    {
        var levels = new short[Math.Clamp(samplesSoFar - circuit.Sample, 0, MostSamples)];
        video?.Read(circuit.Sample, levels);
        List<byte> codes = [];
        List<object> points = [];
        foreach (var level in levels)
        {
            var before = circuit;
            var code = settings.HasInput ? circuit.Clamp.Convert(level) : 0;
            circuit.Step(level, settings);
            if (circuit.Separator.IsOnCaptionLine)
            {
                var kind = codes.Count == 0 ? null : KindOfPoint(before.Slicer, circuit.Slicer);
                if (kind is not null)
                {
                    points.Add(
                        new
                        {
                            At = codes.Count,
                            kind,
                            IsHigh = circuit.Slicer.WasHigh,
                        }
                    );
                }
                codes.Add((byte)code);
            }
            else if (codes.Count > 0)
            {
                return new
                {
                    Tick = circuit.Sample * ICompositeVideo.TicksPerSample,
                    Codes = codes.ToArray(),
                    points,
                    before.Slicer.Level,
                    before.Slicer.Highest,
                    before.Slicer.Lowest,
                    before.Slicer.HasStartBit,
                    before.Slicer.Data,
                    before.Separator.IsLocked,
                    settings.LevelWindow,
                    settings.PhaseWindow,
                    settings.DataWindow,
                };
            }
        }

        return null;
    }

    private static string? KindOfPoint(in Slicer before, in Slicer after) =>
        after.Rises != before.Rises ? "rise"
        : after.Bits != before.Bits ? "data"
        : after.HasStartBit != before.HasStartBit ? "start"
        : after.NextBit != before.NextBit ? "idle"
        : null;
}
