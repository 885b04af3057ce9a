using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Board;

/// <summary>One part's lead to a pin of the chip.</summary>
public sealed class BoardPin
{
    /// <param name="pin">The chip's pin.</param>
    /// <param name="mayChangeLater">
    /// Whether the part may yet change the pin without the firmware doing anything.
    /// </param>
    internal BoardPin(Pin pin, Func<bool> mayChangeLater)
    {
        Pin = pin;
        Driver = pin.Connect(mayChangeLater);
    }

    /// <summary>The level that results from the drives of the chip and of all parts on the pin.</summary>
    public PinLevel Level => Pin.Level;

    /// <summary>A floating pin is not high.</summary>
    public bool IsHigh => Level == PinLevel.High;

    /// <summary>The pin's voltage, from 0 to the supply of 3.3.</summary>
    public double Volts => Pin.Volts;

    internal Pin Pin { get; }

    internal Pin.Driver Driver { get; }

    internal bool IsWatched { get; private set; }

    /// <summary>Drives or releases the pin until the next call.</summary>
    public void Set(Drive drive) => Driver.Set(drive);

    /// <summary>Puts a voltage on the pin, which the ADC can measure.</summary>
    /// <param name="volts">From 0 to 3.3.</param>
    /// <param name="ohms">
    /// The resistance behind it. It does not load the voltage; the ADC warns if it is too high.
    /// </param>
    public void SetVolts(double volts, double ohms = 0) => Driver.Set(new AnalogSource(volts, ohms));

    /// <summary>Calls back whenever the level may have changed, even if this part changed it.</summary>
    public void Watch(Action changed)
    {
        Pin.Watch(changed).IsOn = true;
        IsWatched = true;
    }

    internal void Set(Signal signal) => Driver.Set(signal);
}
