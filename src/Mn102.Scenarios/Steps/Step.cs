using System.ComponentModel;
using System.Globalization;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

internal sealed record Failure(string Subject, string Expected, string Actual)
{
    public IReadOnlyList<string> Details { get; init; } = [];
}

/// <summary>
/// One entry of a scenario's steps. A new subclass is all that a new kind needs: reader and schema find it.
/// </summary>
[ChosenBy(key: null, "step")]
internal abstract record Step : SettingsRecord
{
    /// <summary>
    /// Looks up what the step names, before time starts, and gives the action that plays it. That gives null if all is
    /// well.
    /// </summary>
    public abstract Func<Failure?> Prepare(StepContext context);

    protected static Func<Failure?> Do(Action action) =>
        () =>
        {
            action();
            return null;
        };

    protected static string Text(double ticks) =>
        ticks switch
        {
            >= Ticks.PerSecond => string.Create(CultureInfo.InvariantCulture, $"{ticks / Ticks.PerSecond:0.####}s"),
            >= Ticks.PerMillisecond => string.Create(
                CultureInfo.InvariantCulture,
                $"{ticks / Ticks.PerMillisecond:0.####}ms"
            ),
            _ => string.Create(CultureInfo.InvariantCulture, $"{ticks / Ticks.PerMicrosecond:0.###}us"),
        };

    protected static string Text(Duration duration) =>
        duration.IsCycles ? $"{duration.Amount}cycles" : Text(duration.Amount);

    /// <summary>In YAML's double quotes, so that it can be pasted into the scenario.</summary>
    protected static string Quoted(string text) =>
        '"'
        + string.Concat(
            text.Select(letter =>
                letter switch
                {
                    '\r' => "\\r",
                    '\n' => "\\n",
                    '"' or '\\' => $"\\{letter}",
                    _ when char.IsControl(letter) => $"\\x{(int)letter:X2}",
                    _ => letter.ToString(),
                }
            )
        )
        + '"';
}

/// <summary>What an expectation looks at.</summary>
/// <param name="Holds">Whether it is met now.</param>
/// <param name="Explain">Why not.</param>
/// <param name="Look">Ticks between looks; null if a change always asks the run to stop.</param>
internal sealed record ExpectedCondition(Func<bool> Holds, Func<Failure> Explain, long? Look)
{
    /// <summary>Puts an instrument in place for as long as the step lasts, and gives the way to take it off.</summary>
    public Func<Action>? Attach { get; init; }

    /// <summary>Whether the answer is no, and waiting longer cannot change it.</summary>
    public Func<bool> IsHopeless { get; init; } = () => false;
}

internal abstract record Expectation : Step
{
    [Description("How long to run for it to come true. Default: it must be so now.")]
    public Duration? Within { get; init; }

    protected virtual Duration DefaultWithin => default;

    protected virtual Duration? Throughout => null;

    public override Func<Failure?> Prepare(StepContext context)
    {
        var check = Build(context);
        return () =>
        {
            var detach = check.Attach?.Invoke();
            var isMet = false;
            context.RunUntil(() => (isMet = check.Holds()) || check.IsHopeless(), Within ?? DefaultWithin, check.Look);
            var when = !isMet
                ? Within is { } limit
                    ? $" within {Text(limit)}"
                    : ""
                : Throughout is { } span && context.RunUntil(() => !check.Holds(), span, check.Look)
                    ? $" for {Text(span)}"
                    : null;
            detach?.Invoke();
            return when is not null && check.Explain() is var failure
                ? failure with
                {
                    Expected = failure.Expected + when,
                }
                : null;
        };
    }

    protected abstract ExpectedCondition Build(StepContext context);
}

/// <summary>An expectation of a state, which can also be asked to last.</summary>
internal abstract record StateExpectation : Expectation
{
    /// <summary>For things that change without telling anyone.</summary>
    protected const long QuickLook = 50 * Ticks.PerMicrosecond,
        FieldLook = Ticks.PerNtscField;

    [Description("How long it must then stay true.")]
    public Duration? For { get; init; }

    protected override Duration? Throughout => For;
}
