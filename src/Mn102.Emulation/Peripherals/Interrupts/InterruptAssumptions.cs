using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>What is assumed of the interrupt controller, where no surviving page of the manual says.</summary>
internal static class InterruptAssumptions
{
    public static readonly Assumption IagrLatched = new(
        "iagr-latched",
        "IAGR holds the accepted group until the next interrupt is accepted"
    );

    public static readonly Assumption SoftwareRequest = new(
        "software-request",
        "Writing 1 to an IR bit raises the request; writing 1 to a nonmaskable flag raises nothing"
    );

    public static readonly Assumption NmiLatch = new(
        "nmi-latch",
        "One event gives one nonmaskable interrupt, whether or not its flag is cleared"
    );

    public static readonly Assumption ExternalTriggers = new(
        "external-triggers",
        "EXTMD codes are 00 low level, 01 both edges, 10 falling and 11 rising; a floating pin is not a low level"
    );
}
