using System.ComponentModel;
using System.Globalization;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

[Kind(
    "expect-pin",
    "Expects a level, or measures the next whole pulse or period. With 'within', any up to then will do."
)]
internal sealed record ExpectPinStep : StateExpectation
{
    [Description("The pin.")]
    public required PinName ExpectPin { get; init; }

    [Description("low, high or floating.")]
    public PinLevel? Level { get; init; }

    [Description("From one edge to the next but one.")]
    public Duration? Period { get; init; }

    [Description("The part of the period that is high.")]
    public Percentage? Duty { get; init; }

    [Description("The length of a high pulse.")]
    public Duration? HighTime { get; init; }

    [Description("The length of a low pulse.")]
    public Duration? LowTime { get; init; }

    [Description("Of a time, or for the duty, of the period. Default 0.2%.")]
    public Percentage Tolerance { get; init; } = new(Percent: 0.2);

    protected override Duration DefaultWithin => Duration.FromTicks(Level is null ? 10 * Ticks.PerSecond : 0);

    public override void Check()
    {
        if (Level is null == (Period is null && Duty is null && HighTime is null && LowTime is null))
        {
            throw Position.Error(
                "'expect-pin' needs either 'level', or some of 'period', 'duty', 'high-time' and 'low-time'"
            );
        }
        if (Level is null && For is not null)
            throw Position.Error("'for' goes with 'level' only");
    }

    protected override ExpectedCondition Build(StepContext context)
    {
        var meter = new PulseMeter(context.Pin(ExpectPin, Position), context.Scheduler);
        return Level is { } level ? LevelCondition(context, meter, level) : TimingCondition(context, meter);
    }

    private static string Name(PinLevel level) => SettingKey.InKebabCase(level.ToString());

    /// <summary>
    /// A pulse may be over before the run has stopped, so each level is noted as it comes and is good for one answer.
    /// </summary>
    private ExpectedCondition LevelCondition(StepContext context, PulseMeter meter, PinLevel wanted)
    {
        Queue<PinLevel> seen = [];
        var latest = wanted;
        var isMet = false;
        bool Holds()
        {
            var wasMet = isMet;
            do isMet = (latest = seen.TryDequeue(out var level) ? level : meter.Pin.Level) == wanted;
            while (isMet == wasMet && seen.Count > 0);
            return isMet;
        }

        return new ExpectedCondition(
            Holds,
            () => new Failure($"the level of {ExpectPin}", Name(wanted), Name(latest)),
            Look: null
        )
        {
            Attach = () =>
                meter.Start(() =>
                {
                    seen.Enqueue(meter.Pin.Level);
                    context.Machine.Control.RequestStop();
                }),
        };
    }

    private ExpectedCondition TimingCondition(StepContext context, PulseMeter meter)
    {
        var isMet = false;
        var actual = (string?)null;
        void Judge()
        {
            var figures = Figures(meter, context.Scheduler.Clock).ToList();
            if (isMet || (actual is not null && Within is null) || figures.Exists(figure => figure.Actual is null))
                return;
            isMet = figures.TrueForAll(figure => Math.Abs(figure.Actual!.Value - figure.Expected) <= figure.Slack);
            actual = string.Join(
                ", ",
                figures.Select(figure => $"{figure.Name} {figure.Format(figure.Actual!.Value)}")
            );
            if (isMet || Within is null)
                context.Machine.Control.RequestStop();
        }

        return new ExpectedCondition(
            () => isMet,
            () =>
                new Failure(
                    $"the waveform on {ExpectPin}",
                    string.Join(
                        ", ",
                        Figures(meter, context.Scheduler.Clock)
                            .Select(figure => $"{figure.Name} {figure.Format(figure.Expected)}")
                    ),
                    actual ?? $"too few edges; the pin is {Name(meter.Pin.Level)}"
                ),
            Look: null
        )
        {
            Attach = () => meter.Start(Judge),
            IsHopeless = () => actual is not null && Within is null,
        };
    }

    private IEnumerable<Figure> Figures(PulseMeter meter, SystemClock clock)
    {
        Figure Time(string name, Duration expected, long? actual)
        {
            double ticks = expected.IsCycles ? expected.Amount * clock.TicksPerCycle : expected.Amount;
            return new Figure(name, ticks, actual, Math.Max(1, ticks * Tolerance.Fraction), Text);
        }

        if (Period is { } period)
            yield return Time("period", period, meter.High + meter.Low);
        if (HighTime is { } high)
            yield return Time("high-time", high, meter.High);
        if (LowTime is { } low)
            yield return Time("low-time", low, meter.Low);
        if (Duty is { } duty)
        {
            yield return new Figure(
                "duty",
                duty.Fraction,
                meter.High / (double?)(meter.High + meter.Low),
                Tolerance.Fraction + 1e-12,
                fraction => string.Create(CultureInfo.InvariantCulture, $"{100 * fraction:0.##}%")
            );
        }
    }

    private sealed record Figure(
        string Name,
        double Expected,
        double? Actual,
        double Slack,
        Func<double, string> Format
    );

    /// <summary>Times the last whole high and low pulses. A floating pin counts as low.</summary>
    private sealed class PulseMeter(Pin pin, Scheduler scheduler)
    {
        private long? _lastEdge;
        private PinLevel _level;

        public Pin Pin => pin;

        public long? High { get; private set; }

        public long? Low { get; private set; }

        public Action Start(Action changed)
        {
            _level = pin.Level;
            var watcher = pin.Watch(() =>
            {
                var before = _level;
                var now = scheduler.Now;
                if ((_level = pin.Level) == before)
                    return;
                if (before == PinLevel.High)
                {
                    High = now - _lastEdge;
                    _lastEdge = now;
                }
                else if (_level == PinLevel.High)
                {
                    Low = now - _lastEdge;
                    _lastEdge = now;
                }
                changed();
            });
            watcher.IsOn = true;
            return watcher.Dispose;
        }
    }
}
