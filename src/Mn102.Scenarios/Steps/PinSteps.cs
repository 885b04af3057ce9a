using System.ComponentModel;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

internal enum PinSetting
{
    Low,
    High,
    Released,
    PullUp,
    PullDown,
}

[Kind("set-pin", "Drives a pin from now on, beside the board's parts, with a level, a voltage or a clock.")]
internal sealed record SetPinStep : Step
{
    private static readonly Drive[] Drives = [Drive.Low, Drive.High, Drive.None, Drive.PullUp, Drive.PullDown];

    [Description("The pin.")]
    public required PinName SetPin { get; init; }

    [Description("low, high, released, pull-up or pull-down.")]
    public PinSetting? Level { get; init; }

    [Description("From 0V to 3.3V.")]
    public Voltage? Volts { get; init; }

    [Description("A clock that rises now.")]
    public Frequency? Frequency { get; init; }

    [Description("The part of the clock's period that is high. Default 50%.")]
    public Percentage? Duty { get; init; }

    public override void Check()
    {
        if (
            ((object?[])[Level, Volts, Frequency]).Count(value => value is not null) != 1
            || (Duty is not null && Frequency is null)
        )
        {
            throw Position.Error(
                "'set-pin' needs exactly one of 'level', 'volts' and 'frequency'; 'duty' goes with the last"
            );
        }
    }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var probe = context.Pin(SetPin, Position).Probe;
        return Do(() =>
        {
            if (Level is { } level)
                probe.Set(Drives[(int)level]);
            if (Volts is { } volts)
                probe.Set(new AnalogSource(volts.Volts, Ohms: 0));
            if (Frequency is { } frequency)
                probe.Set(ClockSettings.Wave(frequency, Duty ?? new(0.5), context.Scheduler.Now));
        });
    }
}

[Kind(
    "pattern",
    "Plays levels on several pins, such as an encoder's or a clocked serial port's, and runs to their end."
)]
internal sealed record PatternStep : Step
{
    [Description("Words with a 0 or 1 for each pin, such as '10 11 01 00'. The last stays on the pins.")]
    public required string Pattern { get; init; }

    [Description("The pins.")]
    public required PinName[] Pins { get; init; }

    [Description("How long each word lasts.")]
    public required Interval Every { get; init; }

    [Description("How often to play them. Default 1."), Limits(1, 10_000_000)]
    public int Repeat { get; init; } = 1;

    private string[] Words => Pattern.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public override void Check()
    {
        if (
            Words.Length == 0
            || Array.Exists(Words, word => word.Length != Pins.Length || word.AsSpan().ContainsAnyExcept("01"))
        )
        {
            throw Position.Error($"'pattern' needs words of {Pins.Length} digits, a 0 or 1 for each pin");
        }
        if (Every.Ticks is 0 or > 1000 * Ticks.PerSecond)
            throw Position.Error("'every' must be above 0 and at most 1000s");
    }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var probes = Array.ConvertAll(Pins, pin => context.Pin(pin, Position).Probe);
        var words = Words;
        var played = 0L;

        // An alarm puts each word on its very tick; a run can only stop between instructions.
        Alarm? next = null;
        next = context.Scheduler.CreateAlarm(() =>
        {
            if (played == (long)Repeat * words.Length)
            {
                context.Machine.Control.RequestStop();
                return;
            }

            var word = words[played++ % words.Length];
            for (var i = 0; i < probes.Length; i++)
                probes[i].Set(word[i] == '1' ? Drive.High : Drive.Low);
            next!.SetAtTick(context.Scheduler.Now + Every.Ticks);
        });
        return Do(() =>
        {
            next.Ring();
            while (next.IsSet)
                context.RunUntil(() => !next.IsSet, Duration.FromTicks(Ticks.PerSecond), look: null);
        });
    }
}
