using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>The warnings of the serial interfaces.</summary>
internal static class SerialWarnings
{
    public static readonly WarningKind Parity = new("serial-parity", "A reserved parity code");

    public static readonly WarningKind Clock = new(
        "serial-clock",
        "A UART or I2C master on timer 1 divided by 2, or an I2C master on the pin clock"
    );

    public static readonly WarningKind ClockPin = new(
        "serial-clock-pin",
        "The chip drives the pin that it takes the serial clock from"
    );

    public static readonly WarningKind Rate = new(
        "serial-rate",
        "More than 375,000 bit/s as a UART, or 12,000,000 clocked"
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
        "Format, clock or I2CS changes in mid-character"
    );

    public static readonly WarningKind I2cPushPull = new("serial-i2c-push-pull", "I2C mode without PCNT0.ODASCIn");

    public static readonly WarningKind I2cSequence = new(
        "serial-i2c-sequence",
        "An I2C byte without a start and an address, or a wait for ISP with the receiver off"
    );
}
