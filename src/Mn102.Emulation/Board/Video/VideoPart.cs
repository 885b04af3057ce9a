using Mn102.Hardware.Input;

namespace Mn102.Emulation.Board.Video;

/// <summary>
/// Wires a <see cref="VideoSource"/> to the chip. It has no state: all it does is a function of time.
/// </summary>
internal sealed class VideoPart(VideoSource source) : BoardPart
{
    private const string HsyncPin = "P47";
    private const string VsyncPin = "P54";

    /// <summary>Null until it is attached.</summary>
    public TvScreen? Screen { get; private set; }

    public VideoSource Source => source;

    protected internal override void Attach(BoardContext board)
    {
        if (source.Programme is { CaptionsName: null, CaptionsStart: not null })
            throw new InputException("captions-start", "there are no captions to start; name an SCC file too");
        if (source.Programme.CaptionsName is { } file && source.Standard != VideoStandard.Ntsc)
        {
            throw new InputException(
                file,
                $"line 21 captions need interlaced NTSC, and the board's video is {source.Standard.Name}"
            );
        }

        board.Connect(HsyncPin).Set(source.Standard.Hsync);
        board.Connect(VsyncPin).Set(source.Standard.Vsync);
        var signal = source.CreateSignal();
        foreach (var pin in source.CompositePins)
            board.Pins.CompositeVideo[board.Connect(pin).Pin] = signal;
        Screen = new TvScreen(source, source.PowerPin is { } power ? board.Connect(power).Pin : null);
    }
}
