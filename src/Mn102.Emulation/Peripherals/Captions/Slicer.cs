using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Takes its level and phase from the clock run-in, and then samples the bits of line 21 (manual p.233, 235).
/// </summary>
internal record struct Slicer()
{
    public const int MeasuredPeriods = 4;

    /// <summary>A bit lasts 143 sixths of a sample.</summary>
    private const int Sixths = 6,
        BitSixths = 143;

    private const int DataBits = 16;

    /// <summary>MAXMIN, and the level half way between.</summary>
    [SavedAs("Highest")]
    public int Highest;

    [SavedAs("Lowest")]
    public int Lowest = Clamp.MaxCode;

    [SavedAs("Level")]
    public int Level;

    [SavedAs("WasHigh")]
    public bool WasHigh;

    /// <summary>Rises of the run-in so far, and the position of the last.</summary>
    [SavedAs("Rises")]
    public int Rises;

    [SavedAs("LastRise")]
    public int LastRise;

    /// <summary>The first four periods, a byte each, the first lowest.</summary>
    [SavedAs("Periods")]
    public uint Periods;

    /// <summary>Where the next bit is sampled, in sixths of a sample.</summary>
    [SavedAs("NextBit")]
    public int NextBit;

    [SavedAs("HasStartBit")]
    public bool HasStartBit;

    /// <summary>The bits taken, the first lowest.</summary>
    [SavedAs("Bits")]
    public int Bits;

    [SavedAs("Data")]
    public int Data;

    public void BeginLine() => this = new Slicer { Level = Level };

    public void Step(int code, int position, in DecoderSettings settings)
    {
        if (settings.LevelWindow.Contains(position))
        {
            Highest = Math.Max(Highest, code);
            Lowest = Math.Min(Lowest, code);
            if (position == settings.LevelWindow.End)
                Level = (Highest + Lowest) >> 1;
        }

        var isHigh = code > Level;
        if (isHigh && !WasHigh && settings.PhaseWindow.Contains(position))
            TakeRise(position);
        WasHigh = isHigh;

        // Without a rise there is no sampling clock.
        if (Rises == 0 || position * Sixths < NextBit)
            return;
        NextBit += BitSixths;
        if (!settings.DataWindow.Contains(position))
            return;
        if (!HasStartBit)
            HasStartBit = isHigh;
        else if (Bits < DataBits)
            Data |= (isHigh ? 1 : 0) << Bits++;
    }

    private void TakeRise(int position)
    {
        var period = position - LastRise;
        if (Rises > 0 && period < CaptionAssumptions.ShortestRunInPeriod.Value)
            return;
        if (Rises is > 0 and <= MeasuredPeriods)
            Periods |= (uint)Math.Min(period, byte.MaxValue) << (8 * (Rises - 1));
        Rises = Rises + 1;
        LastRise = position;
        NextBit = (position * Sixths) + BitSixths;
    }
}
