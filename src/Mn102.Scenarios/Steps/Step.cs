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
/// One entry of a scenario's steps. A new kind of step needs only a new subclass: the reader and the schema find it by
/// reflection.
/// </summary>
[ChosenBy(key: null, "step")]
internal abstract record Step : SettingsRecord
{
    /// <summary>
    /// Looks up what the step names, before time starts. Returns the function that plays the step, which in turn
    /// returns null unless the step fails.
    /// </summary>
    public abstract Func<Failure?> Prepare(StepContext context);

    /// <summary>For a step that cannot fail once it is prepared.</summary>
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
    protected static string Quoted(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter) =>
        letter switch
        {
            '\r' => "\\r",
            '\n' => "\\n",
            '"' or '\\' => $"\\{letter}",
            _ when char.IsControl(letter) => $"\\x{(int)letter:X2}",
            _ => letter.ToString(),
        };
}
