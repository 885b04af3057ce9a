using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Power;

/// <summary>The warnings of the power modes and the watchdog.</summary>
internal static class PowerWarnings
{
    public static readonly WarningKind UndefinedPowerMode = new(
        "undefined-power-mode",
        "CPUM is given a code that names no mode"
    );

    public static readonly WarningKind PllChangedInNormal = new(
        "pll-changed-in-normal",
        "PCNT0.PLLPOFF changes in NORMAL mode"
    );

    public static readonly WarningKind NormalWithoutPll = new(
        "normal-without-pll",
        "NORMAL mode is selected while the PLL is off"
    );

    public static readonly WarningKind SleepWithoutWake = new(
        "sleep-without-wake",
        "HALT or STOP begins while no interrupt group is enabled"
    );

    public static readonly WarningKind WatchdogFlagAtStop = new(
        "watchdog-flag-at-stop",
        "WDICR.WDID is 1 when STOP begins, or is not cleared after STOP has ended"
    );

    public static readonly WarningKind TestBits = new("test-bits", "A 1 is written to PCNT2's test bits");
}
