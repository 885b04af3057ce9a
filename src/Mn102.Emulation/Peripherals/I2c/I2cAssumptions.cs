using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>What is assumed of the I2C controller, where no surviving page of the manual says.</summary>
internal static class I2cAssumptions
{
    public static readonly Assumption Model = new(
        "i2c-model",
        "The commands, the status bits and the state machine are reconstructed from the I2C standard, "
            + "and from the similar block in Panasonic's UniPhier chips"
    );

    public static readonly Assumption<(int HalfPeriodOffset, int DataHold)> Timing = new(
        "i2c-timing",
        (10, 4),
        "SCL is low and high for I2CCLK + 10 cycles each, and SDA changes 4 cycles after SCL falls"
    );
}
