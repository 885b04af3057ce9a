using System.ComponentModel;
using Mn102.Emulation.Time;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

/// <summary>What an expectation waits for.</summary>
/// <param name="Holds">Tells whether it is met now.</param>
/// <param name="Explain">Tells why it is not.</param>
/// <param name="PollTicks">How often to test it; null if every change asks the run to stop.</param>
internal sealed record ExpectedCondition(Func<bool> Holds, Func<Failure> Explain, long? PollTicks)
{
    /// <summary>Connects an instrument when the step begins, and returns the action that disconnects it.</summary>
    public Func<Action>? Attach { get; init; }

    /// <summary>Tells whether it has failed in a way that more waiting cannot change.</summary>
    public Func<bool> IsHopeless { get; init; } = () => false;
}

/// <summary>A step that runs the machine until a condition holds, and fails if that does not happen in time.</summary>
internal abstract record Expectation : Step
{
    [Description("Sets how long to wait for it to come true. By default it must be true at once.")]
    public Duration? Within { get; init; }

    protected virtual Duration DefaultWithin => default;

    /// <summary>How long the condition must go on holding once it is met.</summary>
    protected virtual Duration? Throughout => null;

    public override Func<Failure?> Prepare(StepContext context)
    {
        var condition = Build(context);
        return () =>
        {
            var detach = condition.Attach?.Invoke();
            var missedTime = Await(condition, context);
            detach?.Invoke();
            if (missedTime is null)
                return null;
            var failure = condition.Explain();
            return failure with { Expected = failure.Expected + missedTime };
        };
    }

    protected abstract ExpectedCondition Build(StepContext context);

    /// <summary>Returns null on success, and otherwise the words for the time limit that was missed, if any.</summary>
    private string? Await(ExpectedCondition condition, StepContext context)
    {
        var isMet = false;
        bool IsDecided()
        {
            isMet = condition.Holds();
            return isMet || condition.IsHopeless();
        }

        context.RunUntil(IsDecided, Within ?? DefaultWithin, condition.PollTicks);
        if (!isMet)
            return Within is { } limit ? $" within {Text(limit)}" : "";
        if (Throughout is not { } span)
            return null;
        var hasLapsed = context.RunUntil(() => !condition.Holds(), span, condition.PollTicks);
        return hasLapsed ? $" for {Text(span)}" : null;
    }
}

/// <summary>An expectation of a state, which can also be asked to last.</summary>
internal abstract record StateExpectation : Expectation
{
    // How often to test things that change without notice.
    protected const long QuickPoll = 50 * Ticks.PerMicrosecond;
    protected const long FieldPoll = Ticks.PerNtscField;

    [Description("Sets how long it must then stay true.")]
    public Duration? For { get; init; }

    protected override Duration? Throughout => For;
}
