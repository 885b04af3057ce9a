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
/// The model of a caption decoder, one 12 MHz sample at a time (manual p.227). A sample passes three stages:
/// <list type="number">
/// <item>The clamp converts the video's <i>level</i> to an 8-bit <i>code</i>, filters it, and removes its DC
/// error.</item>
/// <item>The sync separator finds lines and fields in the filtered codes, and raises the interrupt
/// requests.</item>
/// <item>On line 21, the slicer turns the unfiltered codes into the 16 bits of caption data.</item>
/// </list>
/// The <i>tip</i> is the bottom of the sync pulse, and the <i>pedestal</i> is the blank stretch after it. The circuit
/// is a struct, so that it can be copied and run ahead. <see cref="Step"/> is the reference: machines run the
/// <see cref="FastDecoder"/>, which must leave every field the same.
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

    /// <summary>Runs one sample through everything that follows the converter and the filter.</summary>
    public void Decode(int code, int filtered, in DecoderSettings settings)
    {
        Sample++;
        Separator.Position++;
        if (settings.PedestalWindow.Contains(Separator.Position))
            Clamp.PedestalSum += filtered;
        if (Separator.Position == settings.PedestalWindow.End)
            Clamp.EndPedestal(isValid: !Separator.IsSync);

        var lineBefore = Separator.Line;
        var isSync = filtered < SyncThreshold(settings);
        var beginsLine = Separator.Step(isSync, settings, ref Requests);
        if (beginsLine)
            Clamp.PedestalSum = 0;
        if (!Separator.IsOnCaptionLine)
            return;

        if (Separator.Line != lineBefore)
            Slicer.BeginLine();
        Slicer.Step(code, Separator.Position, settings);
    }
}
