using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Finds lines and fields in the sync (manual p.232, 233). It has two clocks. The horizontal one is divided down from
/// the samples, and looks for the start of a sync pulse. It ignores a pulse that comes too early, and makes one up if
/// none comes, which is called a correction. The vertical one is divided down from the horizontal one, and looks for a
/// pulse that is long enough to be a VSYNC.
/// </summary>
internal record struct SyncSeparator
{
    public const int LastLine = 31;

    /// <summary>For so many lines after a VSYNC, another is ignored, unless VCNT.VSEPSEL is set.</summary>
    private const int MaskedLines = 128;

    /// <summary>Samples since HSYNC.</summary>
    [SavedAs("Position")]
    public int Position;

    /// <summary>Samples since the last horizontal clock.</summary>
    [SavedAs("HorizontalPhase")]
    public int HorizontalPhase;

    /// <summary>Horizontal clocks since the last vertical clock.</summary>
    [SavedAs("VerticalPhase")]
    public int VerticalPhase;

    /// <summary>Whether sync was active at the last horizontal clock.</summary>
    [SavedAs("IsSync")]
    public bool IsSync;

    /// <summary>Whether sync was active at the last vertical clock.</summary>
    [SavedAs("WasSyncVertically")]
    public bool WasSyncVertically;

    /// <summary>Horizontal clocks since HSYNC.</summary>
    [SavedAs("Clocks")]
    public int Clocks;

    /// <summary>Vertical clocks for which this sync pulse has lasted, up to those that make a VSYNC.</summary>
    [SavedAs("PulseLength")]
    public int PulseLength;

    /// <summary>It stops counting at <see cref="MaskedLines"/>.</summary>
    [SavedAs("LinesSinceVsync")]
    public int LinesSinceVsync;

    /// <summary>The lines so far of the interval over which lock is judged.</summary>
    [SavedAs("LockLines")]
    public int LockLines;

    /// <summary>The HSYNCs in that interval that had to be made up.</summary>
    [SavedAs("Corrections")]
    public int Corrections;

    [SavedAs("IsLocked")]
    public bool IsLocked;

    [SavedAs("IsField1")]
    public bool IsField1;

    public static int BroadPulse => CaptionAssumptions.BroadPulseClocks.Value;

    /// <summary>HNUM.</summary>
    public readonly int Line => Math.Min(LinesSinceVsync, LastLine);

    public readonly bool IsOnCaptionLine => LinesSinceVsync == CaptionAssumptions.CaptionLine.Value;

    /// <summary>Returns whether a line begins with this sample.</summary>
    public bool Step(bool isSync, in DecoderSettings settings, ref DecoderRequests requests)
    {
        HorizontalPhase++;
        if (HorizontalPhase < settings.HorizontalDivider)
            return false;
        HorizontalPhase = 0;
        Clocks++;
        var isPulse = isSync && !IsSync && Clocks >= settings.HsyncWindow.Start;
        var beginsLine = isPulse || Clocks >= settings.HsyncWindow.End;
        IsSync = isSync;
        if (beginsLine)
            BeginLine(isCorrection: !isPulse, settings, ref requests);

        VerticalPhase++;
        if (VerticalPhase < settings.VerticalDivider)
            return beginsLine;
        VerticalPhase = 0;
        if (isSync && PulseLength < BroadPulse)
        {
            PulseLength++;
            if (PulseLength == BroadPulse)
                BeginField(settings, ref requests);
        }

        // A single clock without sync does not end the pulse.
        if (!isSync && !WasSyncVertically)
            PulseLength = 0;
        WasSyncVertically = isSync;
        return beginsLine;
    }

    private void BeginLine(bool isCorrection, in DecoderSettings settings, ref DecoderRequests requests)
    {
        Clocks = 0;
        Position = 0;
        if (isCorrection)
            Corrections++;
        LockLines++;
        if (LockLines >= settings.LockLines)
        {
            IsLocked = Corrections <= settings.MostCorrections;
            LockLines = 0;
            Corrections = 0;
        }

        if (LinesSinceVsync >= MaskedLines)
            return;
        LinesSinceVsync++;
        if (LinesSinceVsync == settings.InterruptLine)
            requests |= DecoderRequests.Data;
    }

    private void BeginField(in DecoderSettings settings, ref DecoderRequests requests)
    {
        if (settings.MasksEarlyVsync && LinesSinceVsync < MaskedLines)
            return;
        LinesSinceVsync = 0;
        IsField1 = Clocks >= settings.FieldPhase;
        requests |= DecoderRequests.Vsync;
    }
}
