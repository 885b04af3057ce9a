using System.ComponentModel;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.I2c;

/// <summary>The keys that every part on an I2C bus has.</summary>
internal abstract record I2cPartSettings : PartSettings
{
    [Description("The data pin. Both lines need a pull-up, on the board or in the chip.")]
    public required PinName Sda { get; init; }

    [Description("The clock pin.")]
    public required PinName Scl { get; init; }

    public override void Check()
    {
        if (Sda == Scl)
            throw Position.Error($"'sda' and 'scl' are both {Sda}");
    }
}
