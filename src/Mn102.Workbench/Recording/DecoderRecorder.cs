using Mn102.Emulation.Peripherals.Captions;

namespace Mn102.Workbench.Recording;

/// <summary>
/// Keeps a caption decoder's circuit as it was at its last events. From each, the later samples can be worked out.
/// </summary>
internal sealed class DecoderRecorder : IDisposable
{
    /// <summary>There are two or three in a field.</summary>
    private const int KeptMoments = 400;

    private readonly CaptionDecoder _decoder;

    public DecoderRecorder(CaptionDecoder decoder) => (_decoder = decoder).CaughtUp += Add;

    public Queue<(DecoderCircuit Circuit, DecoderSettings Settings)> Moments { get; } = [];

    public void Dispose() => _decoder.CaughtUp -= Add;

    private void Add(DecoderCircuit circuit, DecoderSettings settings)
    {
        if (Moments.Count == KeptMoments)
            Moments.Dequeue();
        Moments.Enqueue((circuit, settings));
    }
}
