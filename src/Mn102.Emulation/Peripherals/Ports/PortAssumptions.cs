using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>What is assumed of the ports, where no surviving page of the manual says.</summary>
internal static class PortAssumptions
{
    public static readonly Assumption PinDriveRules = new(
        "pin-drive-rules",
        "Which functions drive their pin, which need PnDIR, and which inputs need their mode is read from the labels of the port figures"
    );

    public static readonly Assumption ResetPinOutput = new(
        "reset-pin-output",
        "The chip does not reset itself by driving P53 low"
    );

    public static readonly Assumption OpenDrainPorts = new(
        "open-drain-ports",
        "The four I2C pins are open drain as port outputs too"
    );

    public static readonly Assumption ForcedPullUps = new(
        "forced-pull-ups",
        "Ports 7 and 8 are pulled up while PCNT2.P7P8CNT is 0"
    );

    public static readonly Assumption FloatingLevel = new(
        "floating-level",
        "A floating input reads 0, but is an idle line to the IR receiver and to a UART that waits for a start bit"
    );
}
