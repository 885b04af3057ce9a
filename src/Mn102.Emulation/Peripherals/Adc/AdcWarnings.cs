using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Adc;

/// <summary>The warnings of the analog-to-digital converter.</summary>
internal static class AdcWarnings
{
    public static readonly WarningKind Clock = new(
        "adc-clock",
        "A conversion starts with ANCK at 0, its reset value, or 1"
    );

    public static readonly WarningKind Channel = new(
        "adc-channel",
        "A channel above 11, or a sweep started with AN1CH not 0"
    );

    public static readonly WarningKind Disturbed = new(
        "adc-disturbed",
        "Settings change, a trigger comes or STOP begins in mid-conversion"
    );

    public static readonly WarningKind PinOutput = new("adc-pin-output", "A pin that the chip drives is converted");

    public static readonly WarningKind PinNotAnalog = new(
        "adc-pin-not-analog",
        "A pin is converted outside its analog mode",
        isNote: true
    );

    public static readonly WarningKind Impedance = new(
        "adc-impedance",
        "The converted voltage has 8 kilohms or more behind it"
    );
}
