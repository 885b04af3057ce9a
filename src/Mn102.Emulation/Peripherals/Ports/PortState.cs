using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>The state of the <see cref="PortMultiplexer"/>.</summary>
internal sealed class PortState
{
    private const int PinsPerPort = 8;

    /// <summary>
    /// What each block is putting out, by <see cref="PinFunction"/>, whether or not a pin carries it.
    /// </summary>
    [SavedAs("Outputs")]
    public readonly Signal[] Outputs =
    [
        .. Enum.GetValues<PinFunction>().Select(function => Signal.Steady(IdlesHigh(function))),
    ];

    /// <summary>
    /// What is wrong with each pin's set-up, by port and bit, so that a mistake counts once and not at every write.
    /// </summary>
    [SavedAs("Faults")]
    public readonly PinFaults[,] Faults = new PinFaults[PinTable.Pins[^1].Port + 1, PinsPerPort];

    /// <summary>No port register has been written since the pins were last checked for a sleep.</summary>
    [SavedAs("CheckedForSleep")]
    public bool CheckedForSleep;

    /// <summary>The lines of the I2C controller, the PWMs and the serial interfaces rest high.</summary>
    private static bool IdlesHigh(PinFunction function) =>
        function
            is (>= PinFunction.SDA0 and <= PinFunction.SCL1)
                or (>= PinFunction.PWM0 and <= PinFunction.PWM6)
                or (>= PinFunction.SBO0 and <= PinFunction.SBT1);
}
