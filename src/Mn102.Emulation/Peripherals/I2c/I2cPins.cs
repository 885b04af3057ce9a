using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>
/// The controller's two pairs of pins, seen as one bus. It drives both pairs alike, and reads the AND of those that are
/// selected.
/// </summary>
internal sealed class I2cPins
{
    private readonly PortMultiplexer _ports;
    private readonly PinInput[] _sda;
    private readonly PinInput[] _scl;

    public I2cPins(PortMultiplexer ports, Action changed)
    {
        _ports = ports;
        PinInput Connect(PinFunction function) => ports.ConnectInput(function, _ => changed());
        _sda = [Connect(PinFunction.SDA0), Connect(PinFunction.SDA1)];
        _scl = [Connect(PinFunction.SCL0), Connect(PinFunction.SCL1)];
    }

    public bool IsSdaHigh => AreAllHigh(_sda);

    public bool IsSclHigh => AreAllHigh(_scl);

    public bool SclMayChange => Array.Exists(_scl, scl => scl.IsConnected && scl.Pin.MayChange);

    public void Listen()
    {
        foreach (var input in (PinInput[])[.. _sda, .. _scl])
            input.Listen(true);
    }

    /// <summary>True releases the line, and false pulls it low.</summary>
    public void SetScl(bool level) => Drive(PinFunction.SCL0, PinFunction.SCL1, level);

    /// <inheritdoc cref="SetScl"/>
    public void SetSda(bool level) => Drive(PinFunction.SDA0, PinFunction.SDA1, level);

    /// <summary>Asks the pins themselves, because an input may not have been told of a change yet.</summary>
    private static bool AreAllHigh(PinInput[] inputs)
    {
        foreach (var input in inputs)
        {
            if (input.IsConnected && input.Pin.Level != PinLevel.High)
                return false;
        }

        return true;
    }

    private void Drive(PinFunction channel0, PinFunction channel1, bool level)
    {
        _ports.SetOutput(channel0, Signal.Steady(level));
        _ports.SetOutput(channel1, Signal.Steady(level));
    }
}
