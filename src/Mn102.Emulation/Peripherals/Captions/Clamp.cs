using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// The converter, the low-pass filter, and the loop that holds sync tip or pedestal at its level (manual p.229, 230).
/// </summary>
internal record struct Clamp()
{
    public const int MaxCode = 255,
        FilterLength = 8;

    /// <summary>Takes the sum of the filter's samples to their mean, in 7 bits.</summary>
    public const int FilterShift = 4;

    /// <summary>The sizes of error from which the medium and the high current are on too.</summary>
    public const int MediumError = 4,
        HighError = 10;

    private const int TipTarget = 16,
        HighestFiltered = 127,
        QuarterShift = 2;

    /// <summary>What the currents have added to the input, in quarters of a code.</summary>
    [SavedAs("Offset")]
    public int Offset;

    /// <summary>The last eight codes, the newest in the top byte.</summary>
    [SavedAs("Recent")]
    public ulong Recent;

    /// <summary>Samples of this period so far, and the lowest filtered level among them.</summary>
    [SavedAs("Samples")]
    public int Samples;

    [SavedAs("Lowest")]
    public int Lowest = HighestFiltered;

    /// <summary>SYNCMIN and BPLV.</summary>
    [SavedAs("Tip")]
    public int Tip;

    [SavedAs("Pedestal")]
    public int Pedestal;

    [SavedAs("PedestalSum")]
    public int PedestalSum;

    [SavedAs("IsPedestalNew")]
    public bool IsPedestalNew;

    /// <summary>At the last step. Positive pulls the level down.</summary>
    [SavedAs("Error")]
    public int Error;

    public static int LevelShift => CaptionAssumptions.Converter.Value.LevelShift;

    /// <summary>
    /// What is added to a level before it is cut to a code: blanking, the offset, and half a code for rounding.
    /// </summary>
    public readonly int Bias =>
        (CaptionAssumptions.Converter.Value.BlankingCode << LevelShift)
        + (Offset << (LevelShift - QuarterShift))
        + (1 << (LevelShift - 1));

    public readonly int Convert(short level) => Math.Clamp((level + Bias) >> LevelShift, 0, MaxCode);

    public int Filter(int code)
    {
        Recent = (Recent >> 8) | ((ulong)code << 56);
        var sum = 0;
        for (var i = 0; i < FilterLength; i++)
            sum += (byte)(Recent >> (8 * i));
        return sum >> FilterShift;
    }

    public void EndPedestal(bool isValid)
    {
        if (isValid)
        {
            Pedestal = Math.Min(PedestalSum / CaptionAssumptions.PedestalSamples.Value, HighestFiltered);
            IsPedestalNew = true;
        }
        PedestalSum = 0;
    }

    /// <summary>Counts samples, none but the last of which may end the period.</summary>
    public void Track(int samples, int lowest, bool clampsPedestal, in DecoderSettings settings)
    {
        Samples = Samples + samples;
        Lowest = Math.Min(Lowest, lowest);
        if (Samples < settings.ClampPeriod)
            return;

        Tip = Lowest;
        Samples = 0;
        Lowest = HighestFiltered;
        Error =
            settings.ClampMode == ClampMode.Off ? 0
            : !clampsPedestal ? Tip - TipTarget
            : IsPedestalNew ? Pedestal - settings.PedestalTarget
            : 0;
        IsPedestalNew = false;

        var (low, medium, high, limit) = CaptionAssumptions.ClampSteps.Value;
        var step = low + (Math.Abs(Error) >= MediumError ? medium : 0) + (Math.Abs(Error) >= HighError ? high : 0);
        Offset = Math.Clamp(Offset - (Math.Sign(Error) * step), -limit, limit);
    }
}
