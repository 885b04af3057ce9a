using System.ComponentModel;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind(
    "osd-oscillator",
    "An LC tank across OSDXI and OSDXO, for firmware that does not take its dot clock from the PLL."
)]
internal sealed record OsdOscillatorSettings : PartSettings
{
    [Description("The frequency, from 1MHz to 48MHz.")]
    public required Frequency Frequency { get; init; }

    public override void Check()
    {
        if (Frequency.Hertz is < 1e6 or > 48e6)
            throw Position.Error("the OSD's oscillator must be from 1MHz to 48MHz");
    }

    public override BoardPart Create(IPartFiles files) => new OsdOscillator(this);
}

internal sealed class OsdOscillator(OsdOscillatorSettings settings) : BoardPart
{
    protected internal override void Attach(BoardContext board) =>
        board.Pins.OsdOscillatorHz = (int)settings.Frequency.Hertz;
}
