using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Adc;

/// <summary>The warnings of the analog-to-digital converter.</summary>
internal static class AdcWarnings
{
    public static readonly WarningKind Clock = new(
        "adc-clock",
        "A conversion starts while ANCK is 0 (its reset value) or 1, which are too fast"
    );

    public static readonly WarningKind Channel = new(
        "adc-channel",
        "A channel above 11 is converted, or a sweep starts while AN1CH is not 0"
    );

    public static readonly WarningKind Disturbed = new(
        "adc-disturbed",
        "During a conversion, the settings change, a trigger comes or STOP begins"
    );

    public static readonly WarningKind PinOutput = new("adc-pin-output", "A pin that the chip drives is converted");

    public static readonly WarningKind PinNotAnalog = new(
        "adc-pin-not-analog",
        "A pin is converted while it is not in its analog mode",
        isNote: true
    );

    public static readonly WarningKind Impedance = new(
        "adc-impedance",
        "The source of the converted voltage has an impedance of 8 kilohms or more"
    );
}
