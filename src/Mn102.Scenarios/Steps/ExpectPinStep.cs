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
    "Expects a level, or measures the next whole pulse or period. "
        + "With 'within', any pulse or period in that time may match."
)]
internal sealed record ExpectPinStep : StateExpectation
{
    [Description("Names the pin.")]
    public required PinName ExpectPin { get; init; }

    [Description("Gives the expected level: low, high or floating.")]
    public PinLevel? Level { get; init; }

    [Description("Gives the expected period, which is a high pulse and a low pulse together.")]
    public Duration? Period { get; init; }

    [Description("Gives the share of the period for which the pin must be high.")]
    public Percentage? Duty { get; init; }

    [Description("Gives the expected length of a high pulse.")]
    public Duration? HighTime { get; init; }

    [Description("Gives the expected length of a low pulse.")]
    public Duration? LowTime { get; init; }

    [Description(
        "Sets how far a time may be off, as a share of that time. For the duty it is a share of the period. "
            + "The default is 0.2%."
    )]
    public Percentage Tolerance { get; init; } = new(Percent: 0.2);

    protected override Duration DefaultWithin => Duration.FromTicks(Level is null ? 10 * Ticks.PerSecond : 0);

    public override void Check()
    {
        var hasLevel = Level is not null;
        var hasTiming = Period is not null || Duty is not null || HighTime is not null || LowTime is not null;
        if (hasLevel == hasTiming)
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
    /// A short pulse may be over before the run has stopped, so the levels are queued as they come. Each test goes
    /// through the queue only until its answer changes, so that no pulse is missed.
    /// </summary>
    private ExpectedCondition LevelCondition(StepContext context, PulseMeter meter, PinLevel wanted)
    {
        Queue<PinLevel> seen = [];
        var latest = wanted;
        var isMet = false;
        bool Holds()
        {
            var wasMet = isMet;
            do
            {
                latest = seen.TryDequeue(out var level) ? level : meter.Pin.Level;
                isMet = latest == wanted;
            } while (isMet == wasMet && seen.Count > 0);
            return isMet;
        }

        void OnChange()
        {
            seen.Enqueue(meter.Pin.Level);
            context.Machine.Control.RequestStop();
        }

        Failure Explain() => new($"the level of {ExpectPin}", Name(wanted), Name(latest));

        return new ExpectedCondition(Holds, Explain, PollTicks: null) { Attach = () => meter.Start(OnChange) };
    }

    private ExpectedCondition TimingCondition(StepContext context, PulseMeter meter)
    {
        var isMet = false;
        string? actual = null;
        List<Figure> Measure() => [.. Figures(meter, context.Scheduler.Clock)];

        // Without 'within', the first whole measurement decides.
        bool IsFinal() => actual is not null && Within is null;

        void OnChange()
        {
            var figures = Measure();
            if (isMet || IsFinal() || figures.Exists(figure => figure.Actual is null))
                return;
            isMet = figures.TrueForAll(figure => Math.Abs(figure.Actual!.Value - figure.Expected) <= figure.Slack);
            actual = string.Join(
                ", ",
                figures.Select(figure => $"{figure.Name} {figure.Format(figure.Actual!.Value)}")
            );
            if (isMet || Within is null)
                context.Machine.Control.RequestStop();
        }

        Failure Explain()
        {
            var expected = string.Join(
                ", ",
                Measure().Select(figure => $"{figure.Name} {figure.Format(figure.Expected)}")
            );
            return new Failure(
                $"the waveform on {ExpectPin}",
                expected,
                actual ?? $"too few edges; the pin is {Name(meter.Pin.Level)}"
            );
        }

        return new ExpectedCondition(() => isMet, Explain, PollTicks: null)
        {
            Attach = () => meter.Start(OnChange),
            IsHopeless = IsFinal,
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

    /// <summary>One quantity of a waveform. Its actual value is null until enough edges have come.</summary>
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
                _level = pin.Level;
                if (_level == before)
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
