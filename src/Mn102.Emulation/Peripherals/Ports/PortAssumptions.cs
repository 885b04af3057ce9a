using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>What is assumed of the ports, where no surviving page of the manual says.</summary>
internal static class PortAssumptions
{
    public static readonly Assumption PinDriveRules = new(
        "pin-drive-rules",
        "The labels of the manual's port figures are taken to show which functions drive their pin, "
            + "which also need PnDIR, and which inputs work only in their own pin mode"
    );

    public static readonly Assumption ResetPinOutput = new(
        "reset-pin-output",
        "The chip does not reset itself by driving P53 low"
    );

    public static readonly Assumption OpenDrainPorts = new(
        "open-drain-ports",
        "The four I2C pins are open drain even when they are plain port outputs"
    );

    public static readonly Assumption ForcedPullUps = new(
        "forced-pull-ups",
        "Ports 7 and 8 are pulled up while PCNT2.P7P8CNT is 0"
    );

    public static readonly Assumption FloatingLevel = new(
        "floating-level",
        "A floating input reads 0. The IR receiver, and a UART that waits for a start bit, take it as an idle line"
    );
}
