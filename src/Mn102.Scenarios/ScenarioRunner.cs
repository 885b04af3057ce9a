using System.Collections.Concurrent;
using System.Diagnostics;
using Mn102.Debugging.Analysis;
using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Hosting;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Scenarios.Steps;
using Mn102.Toolchain;

namespace Mn102.Scenarios;

internal sealed record RunnerOptions
{
    public required Func<RegisterMap, FirmwareImage> BuiltInFirmware { get; init; }

    /// <summary>What a scenario does not set itself.</summary>
    public MachineOptions Machine { get; init; } = new();

    public int Jobs { get; init; } = Environment.ProcessorCount;

    public bool UpdateScreenshots { get; init; }

    /// <summary>
    /// Where a failure leaves its files; null for beside the scenario or picture that they are about.
    /// </summary>
    public string? ArtifactFolder { get; init; }
}

internal sealed class ScenarioRunner(RunnerOptions options)
{
    private readonly FirmwareShelf _shelf = new(options.BuiltInFirmware);

    /// <summary>
    /// Builds every firmware and board. Only then are all the files known that the scenarios read, so this comes
    /// before anything is written.
    /// </summary>
    public void ReadInputs(IReadOnlyList<Scenario> scenarios, CancellationToken cancellation) =>
        Parallel.ForEach(scenarios, new ParallelOptions { MaxDegreeOfParallelism = options.Jobs }, scenario =>
        {
            if (cancellation.IsCancellationRequested)
                return;
            _shelf.ReadInputs(scenario, options.Machine);
        });

    /// <param name="scenarios">They run side by side; the results are in their order.</param>
    /// <param name="analysis">Follows every scenario, if it is given.</param>
    /// <param name="finished">Hears of each as it ends, one at a time.</param>
    /// <param name="cancellation">Ends those that are running, and skips the rest.</param>
    public ScenarioResult[] RunAll(
        IReadOnlyList<Scenario> scenarios,
        RunAnalysis? analysis,
        Action<ScenarioResult> finished,
        CancellationToken cancellation
    )
    {
        var results = new ScenarioResult[scenarios.Count];
        var oneByOne = Partitioner.Create(
            Enumerable.Range(0, scenarios.Count),
            EnumerablePartitionerOptions.NoBuffering
        );
        Parallel.ForEach(
            oneByOne,
            new ParallelOptions { MaxDegreeOfParallelism = analysis is { IsTracing: true } ? 1 : options.Jobs },
            index =>
            {
                results[index] = Run(scenarios[index], analysis, cancellation);
                lock (results)
                    finished(results[index]);
            }
        );
        return results;
    }

    private ScenarioResult Run(Scenario scenario, RunAnalysis? analysis, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var (verdict, report) = Attempt(scenario, analysis, cancellation);
        return new ScenarioResult(scenario, verdict, report, Stopwatch.GetElapsedTime(started));
    }

    private (Verdict, IReadOnlyList<string>) Attempt(
        Scenario scenario,
        RunAnalysis? analysis,
        CancellationToken cancellation
    )
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using var session = Prepare(scenario, cancellation);
            using var follower = analysis?.Follow(session.Machine, $"{scenario.Position}: {scenario.Title}");
            return Play(scenario, session);
        }
        catch (InputException error)
        {
            var isPlaced = error.Message.StartsWith(scenario.Position.File + ":", StringComparison.Ordinal);
            return (Verdict.Broken, [isPlaced ? error.Message : $"{scenario.Position}: {error.Message}"]);
        }
        catch (AssemblyException error)
        {
            return (
                Verdict.Failed,
                [
                    $"{scenario.Position}: the firmware does not assemble",
                    .. error.Diagnostics.SelectMany(each => each.Lines()),
                ]
            );
        }
        catch (OperationCanceledException)
        {
            return (Verdict.Interrupted, []);
        }
    }

    private Session Prepare(Scenario scenario, CancellationToken cancellation)
    {
        var (image, settings) = _shelf.Setup(scenario, options.Machine);
        var machine = new Machine(image, settings);
        foreach (var eeprom in machine.Parts.OfType<Eeprom>())
        {
            if (eeprom.Settings.File is { Path: var file } && !EepromFile.Load(eeprom, file))
                throw eeprom.Settings.Position.Error($"the EEPROM's file {file} is missing or empty");
        }

        return new Session(machine, image, settings.Registers, options, cancellation);
    }

    private static (Verdict, IReadOnlyList<string>) Play(Scenario scenario, Session session)
    {
        // Every name is looked up, and every instrument put in place, before time starts.
        Step[] steps = scenario.Strict
            ? [.. scenario.Steps, new ExpectWarningsStep { Position = scenario.Position, ExpectWarnings = [] }]
            : scenario.Steps;
        var actions = Array.ConvertAll(steps, step => step.Prepare(session));
        var fileWarnings = Array.ConvertAll(session.Machine.FileWarnings, warning => warning.ToString());
        foreach (var (step, action) in steps.Zip(actions))
        {
            if (action() is not { } failure)
                continue;
            return (
                Verdict.Failed,
                [
                    $"{step.Position}: {failure.Subject}",
                    $"expected: {failure.Expected}",
                    $"actual:   {failure.Actual}",
                    $"at:       {session.Whereabouts}",
                    .. failure.Details,
                    .. fileWarnings,
                    .. session.WarningLines,
                    LeaveSnapshot(scenario, session),
                ]
            );
        }

        return (Verdict.Passed, [.. fileWarnings, .. session.Notices]);
    }

    private static string LeaveSnapshot(Scenario scenario, Session session)
    {
        var path = session.ArtifactPath(
            $"{Path.ChangeExtension(scenario.Position.File, null)}.{scenario.Position.Line}.state"
        );
        static string Quoted(string word) => word.Contains(' ') ? $"\"{word}\"" : word;
        try
        {
            UserFiles.CreateFolderFor(path);
            UserFiles.Write(path, session.Machine.SaveState(), FileRole.Snapshot);
            return $"debug:    mn102 debug {Quoted(scenario.Position.ToString())} --load-state {Quoted(path)}";
        }
        catch (InputException error)
        {
            return $"no snapshot: {error.Message}";
        }
    }
}
