using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>The warnings of the I2C controller.</summary>
internal static class I2cWarnings
{
    public static readonly WarningKind NoChannel = new(
        "i2c-no-channel",
        "A command is given while neither PCNT0.I2CSEL0 nor PCNT0.I2CSEL1 is set"
    );

    public static readonly WarningKind Command = new(
        "i2c-command",
        "A command is written to I2CDTRM in the middle of a byte, has both STA and STP set, "
            + "or ends a read whose last byte was acknowledged"
    );

    public static readonly WarningKind BusFreeTime = new(
        "i2c-bus-free-time",
        "A START comes less than 20 us after a STOP"
    );

    public static readonly WarningKind ChangedWhileBusy = new(
        "i2c-changed-while-busy",
        "The choice of channel, I2CCLK or PCNT2.I2COFF changes during a transfer"
    );

    public static readonly WarningKind Rate = new(
        "i2c-rate",
        "SCL runs at more than 100 kHz, according to a formula that has not been verified",
        isNote: true
    );
}
