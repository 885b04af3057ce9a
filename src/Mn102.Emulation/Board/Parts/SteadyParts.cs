using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

/// <summary>A part that does all it ever does at power-on.</summary>
internal sealed class FixedPart(Action<BoardContext> attach) : BoardPart
{
    protected internal override void Attach(BoardContext board) => attach(board);
}

[Kind("pull-up", "Resistors to the supply.")]
internal record PullUpSettings : PartSettings
{
    [Description("The pins.")]
    public required PinName[] Pins { get; init; }

    protected virtual Drive Drive => Drive.PullUp;

    public override BoardPart Create(IPartFiles files) =>
        new FixedPart(board => Array.ForEach(Pins, pin => board.Connect(pin).Set(Drive)));
}

[Kind("pull-down", "Resistors to ground, weaker than the chip's pull-ups.")]
internal sealed record PullDownSettings : PullUpSettings
{
    protected override Drive Drive => Drive.PullDown;
}

[Kind("voltage", "A fixed voltage.")]
internal sealed record VoltageSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("From 0V to 3.3V.")]
    public required Voltage Volts { get; init; }

    [Description("The resistance behind it, for the ADC's warning. Default 0.")]
    public double Ohms { get; init; }

    public override BoardPart Create(IPartFiles files) =>
        new FixedPart(board => board.Connect(Pin).SetVolts(Volts.Volts, Ohms));
}

[Kind("clock", "An endless square wave. Its period is rounded to a tick of 6.94 ns.")]
internal sealed record ClockSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("Such as 50Hz, 15.734kHz or 1MHz.")]
    public required Frequency Frequency { get; init; }

    [Description("The part of the period that is high. Default 50%.")]
    public Percentage Duty { get; init; } = new(Percent: 50);

    [Description("When it first rises. Default at power-on.")]
    public Interval Start { get; init; }

    public static Signal Wave(Frequency frequency, Percentage duty, long start) =>
        (long)Math.Round(frequency.Period * duty.Fraction) is var high && high > 0 && high < frequency.Period
            ? Signal.Alternating(isHigh: false, start, high, frequency.Period)
            : Signal.Steady(high > 0);

    public override BoardPart Create(IPartFiles files) =>
        new FixedPart(board => board.Connect(Pin).Set(Wave(Frequency, Duty, Start.Ticks)));
}

[Kind(
    "osd-oscillator",
    "An LC tank across OSDXI and OSDXO, for firmware that does not take its dot clock from the PLL."
)]
internal sealed record OsdOscillatorSettings : PartSettings
{
    [Description("From 1MHz to 48MHz.")]
    public required Frequency Frequency { get; init; }

    public override void Check()
    {
        if (Frequency.Hertz is < 1e6 or > 48e6)
            throw Position.Error("the OSD's oscillator must be from 1MHz to 48MHz");
    }

    public override BoardPart Create(IPartFiles files) =>
        new FixedPart(board => board.Pins.OsdOscillatorHz = (int)Frequency.Hertz);
}
