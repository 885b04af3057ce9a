using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>What is assumed of the serial interfaces, where no surviving page of the manual says.</summary>
internal static class SerialAssumptions
{
    public static readonly Assumption Control = new(
        "serial-control",
        "The codes of SCnCTR come from related chips. S = 2 selects timer 1 divided by 2. "
            + "S = 0 makes the interface clocked, whatever PTL says"
    );

    public static readonly Assumption Timing = new(
        "serial-timing",
        "A UART samples 8 times a bit, and ends a character at its first stop bit. "
            + "Clocked data changes when SBT falls, and is sampled when SBT rises"
    );

    public static readonly Assumption SerialI2c = new(
        "serial-i2c",
        "In I2C mode, I2CS makes the start and the stop, and the parity bit is the acknowledge. "
            + "There is no clock stretching and no arbitration"
    );
}
