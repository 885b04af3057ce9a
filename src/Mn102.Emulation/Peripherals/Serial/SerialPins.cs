using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>The pins of one serial interface. BothWays is the data pin of the two-wire mode.</summary>
internal sealed record SerialPins(PinFunction Out, PinFunction In, PinFunction BothWays, PinFunction Clock)
{
    public static SerialPins Of(int port) =>
        port == 0
            ? new(PinFunction.SBO0, PinFunction.SBI0, PinFunction.SBD0, PinFunction.SBT0)
            : new(PinFunction.SBO1, PinFunction.SBI1, PinFunction.SBD1, PinFunction.SBT1);
}
