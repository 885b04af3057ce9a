using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>The warnings of the I2C controller.</summary>
internal static class I2cWarnings
{
    public static readonly WarningKind NoChannel = new(
        "i2c-no-channel",
        "A command with neither PCNT0.I2CSEL0 nor I2CSEL1 set"
    );

    public static readonly WarningKind Command = new(
        "i2c-command",
        "I2CDTRM is written in mid-byte, with STA and STP together, or ends a read after an acknowledge"
    );

    public static readonly WarningKind BusFreeTime = new("i2c-bus-free-time", "A START less than 20 us after a STOP");

    public static readonly WarningKind ChangedWhileBusy = new(
        "i2c-changed-while-busy",
        "Channel, I2CCLK or I2COFF changes during a transfer"
    );

    public static readonly WarningKind Rate = new(
        "i2c-rate",
        "SCL is above 100 kHz, by an unverified formula",
        isNote: true
    );
}
