using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// The guesses about how the caption decoders behave. The manual names their stages, but few of their figures survive.
/// </summary>
internal static class CaptionAssumptions
{
    public static readonly Assumption<(int BlankingCode, int LevelShift)> Converter = new(
        "caption-converter",
        (88, 4),
        "The converter gives 1.4 codes per IRE, with blanking at 88 before clamping, and 0 while it is off or has no pin"
    );

    public static readonly Assumption Filter = new(
        "caption-filter",
        "The sync separator sees the mean of the last 8 samples, whatever NFSEL holds; the slicer sees them unfiltered"
    );

    public static readonly Assumption<(int Low, int Medium, int High, int Limit)> ClampSteps = new(
        "caption-clamp",
        (1, 4, 16, 1024),
        "Every SCMING samples the three clamp currents move the level by 1/4, 1 and 4 codes, to at most 256 in all; "
            + "automatic mode clamps the pedestal while HLOCK is set"
    );

    public static readonly Assumption<int> PedestalSamples = new(
        "caption-pedestal",
        16,
        "The pedestal is the mean of 16 samples from BPPST on, unless sync is active at their end"
    );

    public static readonly Assumption<(int Horizontal, int Vertical)> DividerBias = new(
        "caption-dividers",
        (2, 1),
        "The HSYNC separator's clock is 12 MHz / (FQDIV + 2), and the VSYNC separator's is that / (VFQDIV + 1)"
    );

    public static readonly Assumption<int> BroadPulseClocks = new(
        "caption-vsync",
        6,
        "Sync on 6 clocks of the VSYNC separator, with no two running without it, is a VSYNC; "
            + "field 1 is where it comes at or after VPHASE"
    );

    public static readonly Assumption<int> CaptionLine = new(
        "caption-line",
        17,
        "Line 21 is the 17th after VSYNC in both fields, and its start clears CAPDATA, SBFLAG and the measurements"
    );

    public static readonly Assumption<int> ShortestRunInPeriod = new(
        "caption-sampling",
        18,
        "Each run-in rise at least 18 samples after the last sets the phase of a fixed 503 kHz clock; "
            + "the first 1 from DATAS on is the start bit"
    );

    public static readonly Assumption Start = new(
        "caption-start",
        "A decoder waits after reset until its converter is first switched on, then begins as if it had just seen a VSYNC; "
            + "it stands still outside NORMAL mode"
    );

    /// <summary>All of them shape every result.</summary>
    internal static Assumption[] All =>
        [
            Converter,
            Filter,
            ClampSteps,
            PedestalSamples,
            DividerBias,
            BroadPulseClocks,
            CaptionLine,
            ShortestRunInPeriod,
            Start,
        ];
}
