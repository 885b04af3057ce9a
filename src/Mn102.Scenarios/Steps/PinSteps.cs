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

[Kind("set-pin", "Drives a pin from now on with a level, a voltage or a clock. The board's parts stay connected.")]
internal sealed record SetPinStep : Step
{
    private static readonly Drive[] Drives = [Drive.Low, Drive.High, Drive.None, Drive.PullUp, Drive.PullDown];

    [Description("Names the pin.")]
    public required PinName SetPin { get; init; }

    [Description("Gives the level: low, high, released, pull-up or pull-down.")]
    public PinSetting? Level { get; init; }

    [Description("Gives a voltage from 0V to 3.3V.")]
    public Voltage? Volts { get; init; }

    [Description("Gives the frequency of a clock, whose first rising edge is now.")]
    public Frequency? Frequency { get; init; }

    [Description("Sets the share of the clock's period that is high. The default is 50%.")]
    public Percentage? Duty { get; init; }

    public override void Check()
    {
        object?[] choices = [Level, Volts, Frequency];
        if (choices.Count(value => value is not null) != 1 || (Duty is not null && Frequency is null))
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
                probe.Set(ClockSettings.Wave(frequency, Duty ?? new(Percent: 50), context.Scheduler.Now));
        });
    }
}

[Kind(
    "pattern",
    "Plays levels on several pins, such as an encoder's or a clocked serial port's, and runs until they end."
)]
internal sealed record PatternStep : Step
{
    [Description("Gives words with a 0 or 1 for each pin, such as '10 11 01 00'. The last word stays on the pins.")]
    public required string Pattern { get; init; }

    [Description("Lists the pins.")]
    public required PinName[] Pins { get; init; }

    [Description("Sets how long each word lasts.")]
    public required Interval Every { get; init; }

    [Description("Sets how many times the pattern is played. The default is 1."), Limits(1, 10_000_000)]
    public int Repeat { get; init; } = 1;

    private string[] Words => Pattern.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    public override void Check()
    {
        bool IsWord(string word) => word.Length == Pins.Length && !word.AsSpan().ContainsAnyExcept("01");
        if (Words.Length == 0 || !Words.All(IsWord))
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

        // An alarm puts each word on its exact tick, whereas a run can only stop between instructions.
        Alarm? next = null;
        next = context.Scheduler.CreateAlarm(() =>
        {
            if (played == (long)Repeat * words.Length)
            {
                context.Machine.Control.RequestStop();
                return;
            }

            var word = words[played % words.Length];
            played++;
            for (var i = 0; i < probes.Length; i++)
                probes[i].Set(word[i] == '1' ? Drive.High : Drive.Low);
            next!.SetAtTick(context.Scheduler.Now + Every.Ticks);
        });
        return Do(() =>
        {
            next.Ring();
            while (next.IsSet)
                context.RunUntil(() => !next.IsSet, Duration.FromTicks(Ticks.PerSecond), pollTicks: null);
        });
    }
}
