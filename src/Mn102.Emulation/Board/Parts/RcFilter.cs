using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind("rc-filter", "A pull-up and a filter that turn a PWM signal into a voltage. The voltage settles at once.")]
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
