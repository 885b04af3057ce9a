using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind("led", "A lamp or relay, which is on while the chip drives its pin to the active level.")]
internal sealed record LedSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The level that turns it on. Default high.")]
    public Level Active { get; init; } = Level.High;

    public override BoardPart Create(IPartFiles files) => new Led(this);
}

internal sealed class Led(LedSettings settings) : BoardPart
{
    public Pin Pin { get; private set; } = null!;

    public bool IsLit => Pin.ChipDrive == (settings.Active == Level.High ? Drive.High : Drive.Low);

    protected internal override void Attach(BoardContext board) => Pin = board.Connect(settings.Pin).Pin;
}
