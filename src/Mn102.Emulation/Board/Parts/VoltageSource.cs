using System.ComponentModel;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind("voltage", "A fixed voltage.")]
internal sealed record VoltageSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The voltage, from 0V to 3.3V.")]
    public required Voltage Volts { get; init; }

    [Description("The source resistance. The ADC warns if it is too high. Default 0.")]
    public double Ohms { get; init; }

    public override BoardPart Create(IPartFiles files) => new VoltageSource(this);
}

internal sealed class VoltageSource(VoltageSettings settings) : BoardPart
{
    protected internal override void Attach(BoardContext board) =>
        board.Connect(settings.Pin).SetVolts(settings.Volts.Volts, settings.Ohms);
}
