using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Power;

/// <summary>What is assumed of the power modes and the watchdog, where no surviving page of the manual says.</summary>
internal static class PowerAssumptions
{
    public static readonly Assumption ModeCodes = new(
        "power-mode-codes",
        "CPUM.OSC1:OSC0 selects 00: NORMAL; anything else: SLOW. "
            + "A change applies after the instruction that writes it, and the PLL locks at once"
    );

    public static readonly Assumption WakeRule = new(
        "wake-rule",
        "Any enabled request ends HALT or STOP, even one that the PSW masks. "
            + "The chip resumes at the speed that it had before"
    );

    public static readonly Assumption StopWait = new(
        "stop-wait",
        "Leaving STOP takes one watchdog period, and then sets WDICR.WDID without raising an interrupt"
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
        "PCNT0.SCLKF sets the clock on P50 to 0: SYSCLK; 1: SYSCLK/2; 2: SYSCLK/4; 3: SYSCLK/8"
    );

    public static readonly Assumption StatusPins = new(
        "status-pins",
        "The WDOUT pin is high while WDICR.WDID is set. The STOP pin is high in STOP mode"
    );
}
