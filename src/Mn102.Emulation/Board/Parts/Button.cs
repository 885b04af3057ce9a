using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind("button", "A key on a pin of its own. The key has the same name as the part.")]
internal sealed record ButtonSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The level while it is pressed. Default low.")]
    public Level Active { get; init; }

    [Description("Whether a resistor pulls the pin the other way. Default true.")]
    public bool Resistor { get; init; } = true;

    public override BoardPart Create(IPartFiles files) => new Button(this);
}

internal sealed class Button(ButtonSettings settings) : BoardPart, IKeys
{
    private BoardPin _pin = null!;

    public IEnumerable<string> Keys => [Name];

    public void Hold(string? key)
    {
        var isActiveLow = settings.Active == Level.Low;
        if (key is not null)
            _pin.Set(isActiveLow ? Drive.Low : Drive.High);
        else if (settings.Resistor)
            _pin.Set(isActiveLow ? Drive.PullUp : Drive.PullDown);
        else
            _pin.Set(Drive.None);
    }

    protected internal override void Attach(BoardContext board)
    {
        _pin = board.Connect(settings.Pin);
        Hold(null);
    }
}
