using Mn102.Emulation.Chip;

namespace Mn102.Emulation.Board;

internal sealed record PullUps(params string[] Pins) : IBoardPart
{
    public void Attach(PinSet pins) => Array.ForEach(Pins, name => pins[name].Connect().Set(Drive.PullUp));
}

/// <summary>An LC tank across OSDXI and OSDXO, for firmware that does not take its dot clock from the PLL.</summary>
internal sealed record OsdOscillator(int Hertz) : IBoardPart
{
    public void Attach(PinSet pins) => pins.OsdOscillatorHz = Hertz;
}
