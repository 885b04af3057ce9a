using Mn102.Emulation.Peripherals.Captions;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Keeps a copy of a caption decoder's circuit from each of its last events. Running a copy on gives the samples that
/// came after it.
/// </summary>
internal sealed class DecoderRecorder : IDisposable
{
    /// <summary>There are two or three in a field.</summary>
    private const int KeptMoments = 400;

    private readonly CaptionDecoder _decoder;

    public DecoderRecorder(CaptionDecoder decoder)
    {
        _decoder = decoder;
        decoder.CaughtUp += Add;
    }

    public Queue<DecoderMoment> Moments { get; } = [];

    public void Dispose() => _decoder.CaughtUp -= Add;

    private void Add(DecoderCircuit circuit, DecoderSettings settings)
    {
        if (Moments.Count == KeptMoments)
            Moments.Dequeue();
        Moments.Enqueue(new DecoderMoment(circuit, settings));
    }

    internal readonly record struct DecoderMoment(DecoderCircuit Circuit, DecoderSettings Settings);
}
