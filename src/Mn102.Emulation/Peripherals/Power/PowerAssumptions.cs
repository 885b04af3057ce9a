using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Power;

/// <summary>What is assumed of the power modes and the watchdog, where no surviving page of the manual says.</summary>
internal static class PowerAssumptions
{
    public static readonly Assumption ModeCodes = new(
        "power-mode-codes",
        "CPUM's OSC1:OSC0 = 00 is NORMAL and anything else SLOW; "
            + "a change applies after the writing instruction, and the PLL locks at once"
    );

    public static readonly Assumption WakeRule = new(
        "wake-rule",
        "Any enabled request ends HALT or STOP, even one that the PSW masks; the chip resumes at the speed it left"
    );

    public static readonly Assumption StopWait = new(
        "stop-wait",
        "Leaving STOP takes one watchdog period and then sets WDICR.WDID without an interrupt"
    );

    public static readonly Assumption<int> WatchdogPeriod = new(
        "watchdog-period",
        65_536,
        "The watchdog overflows every 65,536 cycles"
    );

    public static readonly Assumption WatchdogControl = new(
        "watchdog-control",
        "The watchdog is cleared by NWDEN = 1, pauses in HALT, and goes on counting after an overflow"
    );

    public static readonly Assumption PllSwitch = new(
        "pll-switch",
        "PCNT0.PLLPOFF = 1 stops the PLL, and with it the OSD's dot clock"
    );

    public static readonly Assumption<IReadOnlyList<int>> ClockOutputDividers = new(
        "clock-output-dividers",
        [1, 2, 4, 8],
        "PCNT0.SCLKF divides the clock on P50 by 1, 2, 4 or 8"
    );

    public static readonly Assumption StatusPins = new(
        "status-pins",
        "WDOUT is high while WDICR.WDID is set, and STOP is high in STOP mode"
    );
}
