using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

internal abstract record PullResistorSettings : PartSettings
{
    [Description("The pins.")]
    public required PinName[] Pins { get; init; }
}

[Kind("pull-up", "Resistors to the supply.")]
internal sealed record PullUpSettings : PullResistorSettings
{
    public override BoardPart Create(IPartFiles files) => new PullResistors(Pins, Drive.PullUp);
}

[Kind("pull-down", "Resistors to ground, weaker than the chip's pull-ups.")]
internal sealed record PullDownSettings : PullResistorSettings
{
    public override BoardPart Create(IPartFiles files) => new PullResistors(Pins, Drive.PullDown);
}

internal sealed class PullResistors(PinName[] pins, Drive drive) : BoardPart
{
    protected internal override void Attach(BoardContext board)
    {
        foreach (var pin in pins)
            board.Connect(pin).Set(drive);
    }
}
