using Mn102.Emulation.Diagnostics;
using static Mn102.Emulation.Peripherals.Timers.Timer8Source;

namespace Mn102.Emulation.Peripherals.Timers;

/// <summary>What is assumed of the timers, where no surviving page of the manual says.</summary>
internal static class TimerAssumptions
{
    public static readonly Assumption<Timer8Source[][]> Timer8Sources = new(
        "timer8-sources",
        [
            [Bosc4, Bosc64, Bosc512, Pin],
            [Bosc4, Bosc64, Cascade, Pin],
            [Bosc4, Bosc256, Cascade, Bosc512],
            [Bosc4, Bosc256, Cascade, Bosc512],
        ],
        "TM0S is BOSC/4, /64, /512 or the pin; TM1S is BOSC/4, /64, cascade or the pin; TM3S is like TM2S, which is documented"
    );

    public static readonly Assumption Timer8Counting = new(
        "timer8-counting",
        "Dividers run freely; LD holds the counter at BR and the output at 0; a cascade pulses its users only when all of it reloads"
    );

    public static readonly Assumption Timer16Modes = new(
        "timer16-modes",
        "Most codes of TM4MD and TM5MD are those of the older MN1020012A; a write to CAX or CBX loads it; pins act without delay"
    );

    public static readonly Assumption Timer16Matches = new(
        "timer16-matches",
        "A match comes on the clock that leaves the value; B sets output A and A resets it; only counting down from 0 is an underflow"
    );

    public static readonly Assumption Timer16Encoder = new(
        "timer16-encoder",
        "An encoder counts up when IA leads IB; the 1x mode counts the edges of IA while IB is high"
    );
}
