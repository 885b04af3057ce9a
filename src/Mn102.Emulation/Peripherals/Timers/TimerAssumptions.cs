using Mn102.Emulation.Diagnostics;
using static Mn102.Emulation.Peripherals.Timers.Timer8Source;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>What is assumed of the timers, where no surviving page of the manual says.</summary>
internal static class TimerAssumptions
{
    /// <summary>The value is indexed by the number of the timer, and then by the code in its TMnS.</summary>
    public static readonly Assumption<Timer8Source[][]> Timer8Sources = new(
        "timer8-sources",
        [
            [Bosc4, Bosc64, Bosc512, Pin],
            [Bosc4, Bosc64, Cascade, Pin],
            [Bosc4, Bosc256, Cascade, Bosc512],
            [Bosc4, Bosc256, Cascade, Bosc512],
        ],
        "TM0S selects 0: BOSC/4; 1: BOSC/64; 2: BOSC/512; 3: the pin. TM1S selects 0: BOSC/4; 1: BOSC/64; 2: cascade; "
            + "3: the pin. TM3S has the same codes as TM2S, which the manual gives"
    );

    public static readonly Assumption Timer8Counting = new(
        "timer8-counting",
        "The prescalers run freely. While LD is 1, the counter follows BR and the output is 0. "
            + "A cascade clocks other blocks only when the whole of it reloads"
    );

    public static readonly Assumption Timer16Modes = new(
        "timer16-modes",
        "Most codes of TM4MD and TM5MD are those of the older MN1020012A. "
            + "Any write to CAX loads it from CA, and likewise CBX from CB. The pins act without delay"
    );

    public static readonly Assumption Timer16Matches = new(
        "timer16-matches",
        "A match comes on the clock that leaves the matching value. Match B sets output A, and match A resets it. "
            + "Only a count down from 0 is an underflow"
    );

    public static readonly Assumption Timer16Encoder = new(
        "timer16-encoder",
        "An encoder counts up when IOA leads IOB. The 1x mode counts the edges of IOA while IOB is high"
    );
}
