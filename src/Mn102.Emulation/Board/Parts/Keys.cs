using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

/// <summary>A part with keys for a finger.</summary>
internal interface IKeys
{
    IEnumerable<string> Keys { get; }

    /// <param name="key">One of <see cref="Keys"/>, or null to let go.</param>
    void Hold(string? key);
}

[Kind("key-ladder", "Keys that each put a voltage on one ADC pin, which is otherwise pulled up.")]
internal sealed record KeyLadderSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The voltage of each key, by name.")]
    public required OrderedDictionary<string, Voltage> Keys { get; init; }

    [Description("The resistance behind those, for the ADC's warning. Default 0.")]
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

[Kind("button", "A key with the part's name, on a pin of its own.")]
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
        var (pressed, resistor) =
            settings.Active == Level.Low ? (Drive.Low, Drive.PullUp) : (Drive.High, Drive.PullDown);
        _pin.Set(
            key is not null ? pressed
            : settings.Resistor ? resistor
            : Drive.None
        );
    }

    protected internal override void Attach(BoardContext board)
    {
        _pin = board.Connect(settings.Pin);
        Hold(null);
    }
}
