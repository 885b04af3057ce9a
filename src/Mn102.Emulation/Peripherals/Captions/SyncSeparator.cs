using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Finds lines and fields in the sync, dropping false HSYNCs and making up for missing ones (manual p.232, 233).
/// </summary>
internal record struct SyncSeparator
{
    public const int LastLine = 31;

    private const int MaskedLines = 128;

    /// <summary>Samples since HSYNC.</summary>
    [SavedAs("Position")]
    public int Position;

    /// <summary>
    /// The two dividers: samples since the last horizontal clock, and horizontal clocks since the last vertical one.
    /// </summary>
    [SavedAs("HorizontalPhase")]
    public int HorizontalPhase;

    [SavedAs("VerticalPhase")]
    public int VerticalPhase;

    /// <summary>As of the last horizontal clock, and of the last vertical one.</summary>
    [SavedAs("IsSync")]
    public bool IsSync;

    [SavedAs("WasSyncVertically")]
    public bool WasSyncVertically;

    /// <summary>Horizontal clocks since HSYNC.</summary>
    [SavedAs("Clocks")]
    public int Clocks;

    /// <summary>Vertical clocks for which this sync pulse has lasted, up to those that make a VSYNC.</summary>
    [SavedAs("PulseLength")]
    public int PulseLength;

    /// <summary>Since VSYNC, up to the end of the mask.</summary>
    [SavedAs("LinesSinceVsync")]
    public int LinesSinceVsync;

    /// <summary>Lines of this lock interval, and the HSYNCs among them that had to be made up.</summary>
    [SavedAs("LockLines")]
    public int LockLines;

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
        if (++HorizontalPhase < settings.HorizontalDivider)
            return false;
        HorizontalPhase = 0;
        Clocks++;
        var isPulse = isSync && !IsSync && Clocks >= settings.HsyncWindow.Start;
        var beginsLine = isPulse || Clocks >= settings.HsyncWindow.End;
        IsSync = isSync;
        if (beginsLine)
            BeginLine(isCorrection: !isPulse, settings, ref requests);

        if (++VerticalPhase < settings.VerticalDivider)
            return beginsLine;
        VerticalPhase = 0;
        if (isSync && PulseLength < BroadPulse && ++PulseLength == BroadPulse)
            BeginField(settings, ref requests);
        if (!isSync && !WasSyncVertically)
            PulseLength = 0;
        WasSyncVertically = isSync;
        return beginsLine;
    }

    private void BeginLine(bool isCorrection, in DecoderSettings settings, ref DecoderRequests requests)
    {
        Clocks = Position = 0;
        if (isCorrection)
            Corrections++;
        if (++LockLines >= settings.LockLines)
        {
            IsLocked = Corrections <= settings.MostCorrections;
            LockLines = 0;
            Corrections = 0;
        }
        if (LinesSinceVsync < MaskedLines && ++LinesSinceVsync == settings.InterruptLine)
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
