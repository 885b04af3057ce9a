using Mn102.Debugging;

namespace Mn102.Workbench.Recording;

/// <summary>A recording for each of the instruments that look at the past.</summary>
internal sealed class Recordings(DebugSession session)
{
    public ReplayRecording<PinRecorder> Pins { get; } = new(session);

    public ReplayRecording<RasterRecorder> Raster { get; } = new(session);

    public ReplayRecording<DecoderRecorder> Decoder { get; } = new(session);

    public void StopUnused()
    {
        Pins.StopIfUnused();
        Raster.StopIfUnused();
        Decoder.StopIfUnused();
    }
}
