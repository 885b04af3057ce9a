using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind("key-ladder", "Keys that each put a voltage on one ADC pin. The pin is pulled up while no key is pressed.")]
internal sealed record KeyLadderSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The voltage of each key, by name.")]
    public required OrderedDictionary<string, Voltage> Keys { get; init; }

    [Description("The source resistance of those voltages. The ADC warns if it is too high. Default 0.")]
    public double Ohms { get; init; }

    public override BoardPart Create(IPartFiles files) => new KeyLadder(this);
}

internal sealed class KeyLadder(KeyLadderSettings settings) : BoardPart, IKeys
{
    private BoardPin _pin = null!;

    public IEnumerable<string> Keys => settings.Keys.Keys;

    public void Hold(string? key)
    {
        if (key is null)
            _pin.Set(Drive.PullUp);
        else
            _pin.SetVolts(settings.Keys[key].Volts, settings.Ohms);
    }

    protected internal override void Attach(BoardContext board)
    {
        _pin = board.Connect(settings.Pin);
        Hold(null);
    }
}
