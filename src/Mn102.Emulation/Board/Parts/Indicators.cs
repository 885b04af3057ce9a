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

    [Description("Default high.")]
    public Level Active { get; init; } = Level.High;

    public override BoardPart Create(IPartFiles files) => new Led(this);
}

internal sealed class Led(LedSettings settings) : BoardPart
{
    public Pin Pin { get; private set; } = null!;

    public bool IsLit => Pin.ChipDrive == (settings.Active == Level.High ? Drive.High : Drive.Low);

    protected internal override void Attach(BoardContext board) => Pin = board.Connect(settings.Pin).Pin;
}

[Kind("rc-filter", "A pull-up and a filter that turn a PWM into a voltage. It settles at once.")]
internal sealed record RcFilterSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    public override BoardPart Create(IPartFiles files) => new RcFilter(this);
}

internal sealed class RcFilter(RcFilterSettings settings) : BoardPart
{
    private BoardPin _pin = null!;

    public double Volts => Pin.SupplyVolts * _pin.Pin.HighFraction;

    protected internal override void Attach(BoardContext board)
    {
        _pin = board.Connect(settings.Pin);
        _pin.Set(Drive.PullUp);
    }
}
