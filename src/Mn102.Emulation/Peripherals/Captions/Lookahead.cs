using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Works out what a decoder will come to if nothing is written to it, and remembers the answer. It is only a cache: it
/// goes on from its last result if that had the same start, and otherwise begins again.
/// </summary>
internal sealed class Lookahead(Func<ICompositeVideo?> video)
{
    private DecoderCircuit _start;
    private DecoderCircuit _reached;
    private DecoderSettings _settings;

    private FastDecoder Decoder => field ??= new FastDecoder();

    /// <summary>
    /// The circuit as it will be just before the given sample, or at its first request if that comes sooner.
    /// </summary>
    public DecoderCircuit Reach(in DecoderCircuit start, in DecoderSettings settings, long endSample)
    {
        if (start.Sample >= endSample)
            return start;
        if (!settings.IsRunning)
            return start with { Sample = endSample };

        if (_reached.Sample > endSample || _start != start || _settings != settings)
        {
            _start = start;
            _reached = start;
            _settings = settings;
        }
        Decoder.Run(ref _reached, settings, video(), endSample);
        return _reached;
    }
}
