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
        "Writing 1 to an IR bit raises its request. Writing 1 to the flag of a nonmaskable group raises no interrupt"
    );

    public static readonly Assumption NmiLatch = new(
        "nmi-latch",
        "One event gives one nonmaskable interrupt, whether or not its flag is cleared"
    );

    public static readonly Assumption ExternalTriggers = new(
        "external-triggers",
        "The triggers in EXTMD are 00: low level; 01: both edges; 10: falling edge; 11: rising edge. "
            + "A floating pin does not count as a low level"
    );
}
