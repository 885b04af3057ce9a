using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// Reads the bits of line 21 (manual p.233, 235). The line begins with the clock run-in, a sine wave at the bit rate.
/// The slicer takes from it the level that tells a 1 from a 0, and the phase of the clock that samples the bits.
/// </summary>
internal record struct Slicer()
{
    public const int MeasuredPeriods = 4;

    /// <summary>A bit lasts 143 sixths of a sample.</summary>
    private const int Sixths = 6;
    private const int BitSixths = 143;

    private const int DataBits = 16;

    /// <summary>MAXMIN.MAX: the highest code in the level window.</summary>
    [SavedAs("Highest")]
    public int Highest;

    /// <summary>MAXMIN.MIN: the lowest code in the level window.</summary>
    [SavedAs("Lowest")]
    public int Lowest = Clamp.MaxCode;

    /// <summary>Half way between the two. A code above it is a 1.</summary>
    [SavedAs("Level")]
    public int Level;

    [SavedAs("WasHigh")]
    public bool WasHigh;

    /// <summary>The rises of the run-in so far.</summary>
    [SavedAs("Rises")]
    public int Rises;

    /// <summary>The position of the last rise.</summary>
    [SavedAs("LastRise")]
    public int LastRise;

    /// <summary>The first four periods of the run-in, a byte each. The first is in the lowest byte.</summary>
    [SavedAs("Periods")]
    public uint Periods;

    /// <summary>Where the next bit is sampled, in sixths of a sample.</summary>
    [SavedAs("NextBit")]
    public int NextBit;

    [SavedAs("HasStartBit")]
    public bool HasStartBit;

    /// <summary>How many data bits have been taken.</summary>
    [SavedAs("Bits")]
    public int Bits;

    /// <summary>Those bits, with the first in bit 0.</summary>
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
        {
            HasStartBit = isHigh;
        }
        else if (Bits < DataBits)
        {
            Data |= (isHigh ? 1 : 0) << Bits;
            Bits++;
        }
    }

    private void TakeRise(int position)
    {
        var period = position - LastRise;
        if (Rises > 0 && period < CaptionAssumptions.ShortestRunInPeriod.Value)
            return;
        if (Rises is > 0 and <= MeasuredPeriods)
            Periods |= (uint)Math.Min(period, byte.MaxValue) << (8 * (Rises - 1));
        Rises++;
        LastRise = position;
        NextBit = (position * Sixths) + BitSixths;
    }
}
