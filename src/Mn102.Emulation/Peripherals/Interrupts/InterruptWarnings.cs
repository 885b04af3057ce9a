using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>The warnings of the interrupt controller.</summary>
internal static class InterruptWarnings
{
    public static readonly WarningKind SetupWhileEnabled = new(
        "interrupt-setup-while-enabled",
        "An xICH register is written while PSW.IE is 1"
    );

    public static readonly WarningKind InterruptLevel7 = new(
        "interrupt-level-7",
        "A group is enabled at level 7, which no value of PSW.IM admits"
    );

    public static readonly WarningKind LevelMisplaced = new(
        "interrupt-level-misplaced",
        "A level is written to an xICH register that has no level field"
    );

    public static readonly WarningKind NotCleared = new(
        "interrupt-not-cleared",
        "A handler returns with RTI without having cleared its request or flag"
    );

    public static readonly WarningKind Stack = new(
        "interrupt-stack",
        "An interrupt is accepted while A3 is outside RAM"
    );

    public static readonly WarningKind UncertainTrigger = new(
        "uncertain-trigger",
        "A trigger in EXTMD is set to 01, whose meaning is not known for sure"
    );
}
