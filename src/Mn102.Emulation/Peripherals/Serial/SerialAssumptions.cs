using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>What is assumed of the serial interfaces, where no surviving page of the manual says.</summary>
internal static class SerialAssumptions
{
    public static readonly Assumption Control = new(
        "serial-control",
        "SCnCTR's codes come from related chips; S = 2 is timer 1 divided by 2, and S = 0 makes the interface clocked whatever PTL says"
    );

    public static readonly Assumption Timing = new(
        "serial-timing",
        "A UART samples 8 times a bit and ends at the first stop bit; clocked data changes on the fall of SBT and is taken on its rise"
    );

    public static readonly Assumption SerialI2c = new(
        "serial-i2c",
        "In I2C mode, I2CS makes start and stop, the parity bit is the acknowledge, and there is no clock stretching or arbitration"
    );
}
