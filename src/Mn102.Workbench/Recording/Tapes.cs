using Mn102.Debugging;

namespace Mn102.Workbench.Recording;

internal sealed class Tapes(DebugSession session)
{
    public Tape<PinRecorder> Pins { get; } = new(session);

    public Tape<RasterRecorder> Raster { get; } = new(session);

    public Tape<DecoderRecorder> Decoder { get; } = new(session);

    public void StopUnwatched()
    {
        Pins.StopIfUnwatched();
        Raster.StopIfUnwatched();
        Decoder.StopIfUnwatched();
    }
}
