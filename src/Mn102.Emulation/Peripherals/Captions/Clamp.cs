using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// The converter, the low-pass filter, and the loop that removes the video's DC error (manual p.229, 230). Once in each
/// period, the loop compares the sync tip or the pedestal with its target, and moves the whole signal towards that.
/// </summary>
internal record struct Clamp()
{
    public const int MaxCode = 255;
    public const int FilterLength = 8;

    /// <summary>Shifting the sum of the filter's samples by this gives their mean, cut to 7 bits.</summary>
    public const int FilterShift = 4;

    /// <summary>From an error of this size on, the medium current is on as well as the low one.</summary>
    public const int MediumError = 4;

    /// <summary>From an error of this size on, all three currents are on.</summary>
    public const int HighError = 10;

    private const int TipTarget = 16;
    private const int HighestFiltered = 127;
    private const int QuarterShift = 2;

    /// <summary>What the currents have added to the input, in quarters of a code.</summary>
    [SavedAs("Offset")]
    public int Offset;

    /// <summary>The last eight codes, the newest in the top byte.</summary>
    [SavedAs("Recent")]
    public ulong Recent;

    /// <summary>The samples of this period so far.</summary>
    [SavedAs("Samples")]
    public int Samples;

    /// <summary>The lowest filtered level among them.</summary>
    [SavedAs("Lowest")]
    public int Lowest = HighestFiltered;

    /// <summary>SYNCMIN: the lowest filtered level of the last period.</summary>
    [SavedAs("Tip")]
    public int Tip;

    /// <summary>BPLV: the level of the last pedestal that was measured.</summary>
    [SavedAs("Pedestal")]
    public int Pedestal;

    [SavedAs("PedestalSum")]
    public int PedestalSum;

    [SavedAs("IsPedestalNew")]
    public bool IsPedestalNew;

    /// <summary>The error at the end of the last period. A positive one pulls the level down.</summary>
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

    /// <summary>Counts samples, and moves the level if they end the period. They must not reach past its end.</summary>
    public void Track(int samples, int lowest, bool clampsPedestal, in DecoderSettings settings)
    {
        Samples += samples;
        Lowest = Math.Min(Lowest, lowest);
        if (Samples < settings.ClampPeriod)
            return;

        Tip = Lowest;
        Samples = 0;
        Lowest = HighestFiltered;
        Error = MeasureError(clampsPedestal, settings);
        IsPedestalNew = false;

        var currents = CaptionAssumptions.ClampSteps.Value;
        var step = currents.Low;
        if (Math.Abs(Error) >= MediumError)
            step += currents.Medium;
        if (Math.Abs(Error) >= HighError)
            step += currents.High;
        Offset = Math.Clamp(Offset - (Math.Sign(Error) * step), -currents.Limit, currents.Limit);
    }

    private readonly int MeasureError(bool clampsPedestal, in DecoderSettings settings)
    {
        if (settings.ClampMode == ClampMode.Off)
            return 0;
        if (!clampsPedestal)
            return Tip - TipTarget;
        return IsPedestalNew ? Pedestal - settings.PedestalTarget : 0;
    }
}
