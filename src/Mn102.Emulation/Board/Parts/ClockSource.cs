using System.ComponentModel;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;

namespace Mn102.Emulation.Board.Parts;

[Kind("clock", "An endless square wave. Its period is rounded to a tick of 6.94 ns.")]
internal sealed record ClockSettings : PartSettings
{
    [Description("The pin.")]
    public required PinName Pin { get; init; }

    [Description("The frequency, such as 50Hz, 15.734kHz or 1MHz.")]
    public required Frequency Frequency { get; init; }

    [Description("The part of the period that is high. Default 50%.")]
    public Percentage Duty { get; init; } = new(Percent: 50);

    [Description("When it first rises. Default at power-on.")]
    public Interval Start { get; init; }

    /// <summary>A square wave that first rises at a tick. A duty of 0% or 100% gives a steady level.</summary>
    public static Signal Wave(Frequency frequency, Percentage duty, long start)
    {
        var highTicks = (long)Math.Round(frequency.Period * duty.Fraction);
        if (highTicks <= 0 || highTicks >= frequency.Period)
            return Signal.Steady(highTicks > 0);
        return Signal.Alternating(isHigh: false, start, highTicks, frequency.Period);
    }

    public override BoardPart Create(IPartFiles files) => new ClockSource(this);
}

internal sealed class ClockSource(ClockSettings settings) : BoardPart
{
    protected internal override void Attach(BoardContext board)
    {
        var wave = ClockSettings.Wave(settings.Frequency, settings.Duty, settings.Start.Ticks);
        board.Connect(settings.Pin).Set(wave);
    }
}
