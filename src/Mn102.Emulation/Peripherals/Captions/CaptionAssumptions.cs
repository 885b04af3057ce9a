using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// What each of the clamp's currents adds in a step, and the limit of their sum, in quarters of a code.
/// </summary>
internal readonly record struct ClampCurrents(int Low, int Medium, int High, int Limit);

/// <summary>
/// The guesses about how the caption decoders behave. The manual names their stages, but few of their figures survive.
/// </summary>
internal static class CaptionAssumptions
{
    public static readonly Assumption<(int BlankingCode, int LevelShift)> Converter = new(
        "caption-converter",
        (BlankingCode: 88, LevelShift: 4),
        "The converter gives 1.4 codes per IRE, and blanking is code 88 before clamping. "
            + "It gives 0 while it is off or its pin is not routed"
    );

    public static readonly Assumption Filter = new(
        "caption-filter",
        "The sync separator sees the mean of the last 8 samples, whatever NFSEL holds. The slicer sees them unfiltered"
    );

    public static readonly Assumption<ClampCurrents> ClampSteps = new(
        "caption-clamp",
        new ClampCurrents(Low: 1, Medium: 4, High: 16, Limit: 1024),
        "The clamp moves the level once every SCMING samples. Its low current moves it by 1/4 of a code, "
            + "its medium current by 1 code, and its high current by 4 codes. The total is at most 256 codes. "
            + "In automatic mode it clamps the pedestal while HLOCK is set"
    );

    public static readonly Assumption<int> PedestalSamples = new(
        "caption-pedestal",
        16,
        "The pedestal level is the mean of the 16 samples from BPPST on. It is discarded if sync is active at their end"
    );

    public static readonly Assumption<(int Horizontal, int Vertical)> DividerBias = new(
        "caption-dividers",
        (Horizontal: 2, Vertical: 1),
        "The HSYNC separator's clock is 12 MHz / (FQDIV + 2). "
            + "The VSYNC separator's clock is that clock / (VFQDIV + 1)"
    );

    public static readonly Assumption<int> BroadPulseClocks = new(
        "caption-vsync",
        6,
        "A VSYNC is found once sync has been active on 6 clocks of the VSYNC separator. "
            + "Two clocks in a row without sync restart that count. "
            + "The field is field 1 if its VSYNC is found at or after VPHASE within the line"
    );

    public static readonly Assumption<int> CaptionLine = new(
        "caption-line",
        17,
        "In both fields, line 21 is the 17th line after VSYNC. Its start clears CAPDATA, SBFLAG and the measurements"
    );

    public static readonly Assumption<int> ShortestRunInPeriod = new(
        "caption-sampling",
        18,
        "Bits are sampled by a fixed 503 kHz clock. Each rise of the clock run-in sets its phase, "
            + "if it comes at least 18 samples after the last rise. The first 1 from DATAS on is the start bit"
    );

    public static readonly Assumption Start = new(
        "caption-start",
        "After reset, a decoder waits until its converter is first switched on. "
            + "It then begins as if it had just seen a VSYNC. It stands still outside NORMAL mode"
    );

    /// <summary>A decoder that runs relies on all of them.</summary>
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
