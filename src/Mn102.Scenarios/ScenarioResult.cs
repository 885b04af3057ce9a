namespace Mn102.Scenarios;

internal enum Verdict
{
    Passed,

    /// <summary>An expectation was not met, or the firmware did not assemble.</summary>
    Failed,

    /// <summary>It could not be run: a file, symbol or part that it names is not there.</summary>
    Broken,
    Interrupted,
}

/// <summary>
/// The first line of <paramref name="Report"/> names the file, line and cause; those after it give details.
/// </summary>
internal sealed record ScenarioResult(
    Scenario Scenario,
    Verdict Verdict,
    IReadOnlyList<string> Report,
    TimeSpan HostTime
);
