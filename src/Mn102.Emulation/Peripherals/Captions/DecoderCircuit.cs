using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

[Flags]
internal enum DecoderRequests : byte
{
    [SavedAs("None")]
    None = 0,

    [SavedAs("Data")]
    Data = 1,

    [SavedAs("Vsync")]
    Vsync = 2,
}

/// <summary>
/// A caption decoder, one 12 MHz sample at a time (manual p.227). This is the reference: <see cref="FastDecoder"/> must
/// leave every field of it as <see cref="Step"/> does.
/// </summary>
internal record struct DecoderCircuit()
{
    [SavedAs("Clamp")]
    public Clamp Clamp = new();

    [SavedAs("Separator")]
    public SyncSeparator Separator = new();

    [SavedAs("Slicer")]
    public Slicer Slicer = new();

    /// <summary>The number of the sample to come.</summary>
    [SavedAs("Sample")]
    public long Sample;

    /// <summary>Raised, and not yet passed on to the interrupt controller.</summary>
    [SavedAs("Requests")]
    public DecoderRequests Requests;

    public readonly bool ClampsPedestal(in DecoderSettings settings) =>
        settings.ClampMode == ClampMode.Pedestal || (settings.ClampMode == ClampMode.Automatic && Separator.IsLocked);

    /// <summary>A filtered level below this is sync (p.245).</summary>
    public readonly int SyncThreshold(in DecoderSettings settings) =>
        (Clamp.Tip >> 1) + (ClampsPedestal(settings) ? settings.PedestalSyncMargin : settings.TipSyncMargin);

    public void Step(short level, in DecoderSettings settings)
    {
        var code = settings.HasInput ? Clamp.Convert(level) : 0;
        var filtered = Clamp.Filter(code);
        Decode(code, filtered, settings);
        Clamp.Track(samples: 1, filtered, ClampsPedestal(settings), settings);
    }

    /// <summary>The stages behind the converter and the filter.</summary>
    public void Decode(int code, int filtered, in DecoderSettings settings)
    {
        Sample++;
        Separator.Position++;
        if (settings.PedestalWindow.Contains(Separator.Position))
            Clamp.PedestalSum += filtered;
        if (Separator.Position == settings.PedestalWindow.End)
            Clamp.EndPedestal(isValid: !Separator.IsSync);

        var line = Separator.Line;
        if (Separator.Step(filtered < SyncThreshold(settings), settings, ref Requests))
            Clamp.PedestalSum = 0;
        if (!Separator.IsOnCaptionLine)
            return;

        if (Separator.Line != line)
            Slicer.BeginLine();
        Slicer.Step(code, Separator.Position, settings);
    }
}
