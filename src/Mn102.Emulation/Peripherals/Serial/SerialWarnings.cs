using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>The warnings of the serial interfaces.</summary>
internal static class SerialWarnings
{
    public static readonly WarningKind Parity = new("serial-parity", "SCnCTR is given a reserved parity code");

    public static readonly WarningKind Clock = new(
        "serial-clock",
        "A UART or an I2C master is clocked by timer 1 divided by 2, or an I2C master is clocked by the pin"
    );

    public static readonly WarningKind ClockPin = new(
        "serial-clock-pin",
        "The chip drives the pin that it takes the serial clock from"
    );

    public static readonly WarningKind Rate = new(
        "serial-rate",
        "A UART runs at more than 375,000 bit/s, or a clocked port at more than 12,000,000 bit/s"
    );

    public static readonly WarningKind TimerStopped = new(
        "serial-timer-stopped",
        "A character is sent or arrives while the baud timer is stopped"
    );

    public static readonly WarningKind CharacterDropped = new(
        "serial-character-dropped",
        "SCnTRB is written while the transmitter is busy or off"
    );

    public static readonly WarningKind ChangedWhileBusy = new(
        "serial-changed-while-busy",
        "The format, the clock or I2CS changes in the middle of a character"
    );

    public static readonly WarningKind I2cPushPull = new(
        "serial-i2c-push-pull",
        "I2C mode is used while PCNT0.ODASCIn is 0, so the pins are not open drain"
    );

    public static readonly WarningKind I2cSequence = new(
        "serial-i2c-sequence",
        "An I2C byte is sent without a start and an address before it, "
            + "or the firmware waits for ISP while the receiver is off"
    );
}
