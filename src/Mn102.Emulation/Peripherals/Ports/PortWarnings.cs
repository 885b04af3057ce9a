using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>The warnings of the ports.</summary>
internal static class PortWarnings
{
    public static readonly WarningKind PullUpOnOutput = new(
        "pull-up-on-output",
        "A pull-up is on while its pin is a push-pull output"
    );

    public static readonly WarningKind ReservedPinMode = new(
        "reserved-pin-mode",
        "A pin's mode field holds a reserved value"
    );

    public static readonly WarningKind AnalogPinOutput = new(
        "analog-pin-output",
        "A pin in an analog mode has its direction set to output"
    );

    public static readonly WarningKind OscillatorPinAsPort = new(
        "oscillator-pin-as-port",
        "P45 or P46 is a port output while OSD1.OSCSEL gives these pins to the oscillator"
    );

    public static readonly WarningKind FloatingPin = new(
        "floating-pin",
        "An input that nothing drives is read, or is enabled as an interrupt source"
    );

    public static readonly WarningKind ResetPinLow = new(
        "reset-pin-low",
        "The firmware drives P53, the reset pin, low"
    );

    public static readonly WarningKind PinNotRouted = new(
        "pin-not-routed",
        "A block is in use, but its pin's mode register does not select it"
    );

    public static readonly WarningKind NoPullUp = new(
        "no-pull-up",
        "A PWM or I2C pin is in use, but neither the chip nor the board pulls it up"
    );

    public static readonly WarningKind SleepWastesPower = new(
        "sleep-wastes-power",
        "HALT or STOP begins while an input floats, or while an output drives against a pull resistor",
        isNote: true
    );
}
