using System.Collections.Concurrent;
using System.Diagnostics;
using Mn102.Debugging.Analysis;
using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Hosting;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Scenarios.Context;
using Mn102.Scenarios.Steps;
using Mn102.Toolchain;

namespace Mn102.Scenarios;

/// <summary>
/// Runs scenarios side by side, each on a machine of its own.
/// <para>
/// A scenario runs in two passes. The first prepares every <see cref="Step"/>: it looks up the names that the step uses
/// and connects its instruments. So a misspelt name is reported at once, and no serial or I2C traffic is missed. The
/// second pass plays the steps in order from power-on. The first step that fails ends the scenario, and leaves a
/// snapshot to debug.
/// </para>
/// </summary>
internal sealed class ScenarioRunner(RunnerOptions options)
{
    private readonly FirmwareCache _firmware = new(options.BuiltInFirmware);

    /// <summary>
    /// Builds every firmware and board. Call it before anything is written: only afterwards are all the input files
    /// known, and so protected from being overwritten.
    /// </summary>
    public void ReadInputs(IReadOnlyList<Scenario> scenarios, CancellationToken cancellation) =>
        Parallel.ForEach(scenarios, new ParallelOptions { MaxDegreeOfParallelism = options.Jobs }, scenario =>
        {
            if (!cancellation.IsCancellationRequested)
                _firmware.ReadInputs(scenario, options.Machine);
        });

    /// <param name="scenarios">They run side by side; the results are in their order.</param>
    /// <param name="analysis">Follows every scenario, if it is given.</param>
    /// <param name="finished">Called as each scenario ends, for one at a time.</param>
    /// <param name="cancellation">Ends those that are running, and skips the rest.</param>
    public ScenarioResult[] RunAll(
        IReadOnlyList<Scenario> scenarios,
        RunAnalysis? analysis,
        Action<ScenarioResult> finished,
        CancellationToken cancellation
    )
    {
        var results = new ScenarioResult[scenarios.Count];
        var jobs = analysis is { IsTracing: true } ? 1 : options.Jobs;

        // Scenarios differ much in length, so a thread takes one at a time and not a batch.
        var indexes = Enumerable.Range(0, scenarios.Count);
        var oneByOne = Partitioner.Create(indexes, EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = jobs }, index =>
        {
            results[index] = Run(scenarios[index], analysis, cancellation);
            lock (results)
                finished(results[index]);
        });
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
            using var context = CreateContext(scenario, cancellation);
            using var follower = analysis?.Follow(context.Machine, $"{scenario.Position}: {scenario.Title}");
            return Play(scenario, context);
        }
        catch (InputException error)
        {
            var isPlaced = error.Message.StartsWith(scenario.Position.File + ":", StringComparison.Ordinal);
            return (Verdict.Broken, [isPlaced ? error.Message : $"{scenario.Position}: {error.Message}"]);
        }
        catch (AssemblyException error)
        {
            var details = error.Diagnostics.SelectMany(each => each.Lines());
            return (Verdict.Failed, [$"{scenario.Position}: the firmware does not assemble", .. details]);
        }
        catch (OperationCanceledException)
        {
            return (Verdict.Interrupted, []);
        }
    }

    private StepContext CreateContext(Scenario scenario, CancellationToken cancellation)
    {
        var (image, settings) = _firmware.Setup(scenario, options.Machine);
        var machine = new Machine(image, settings);
        foreach (var eeprom in machine.Parts.OfType<Eeprom>())
        {
            if (eeprom.Settings.File is { Path: var file } && !EepromFile.Load(eeprom, file))
                throw eeprom.Settings.Position.Error($"the EEPROM's file {file} is missing or empty");
        }

        return new StepContext(machine, image, settings.Registers, options, cancellation);
    }

    private static (Verdict, IReadOnlyList<string>) Play(Scenario scenario, StepContext context)
    {
        Step[] steps = scenario.Strict
            ? [.. scenario.Steps, new ExpectWarningsStep { Position = scenario.Position, ExpectWarnings = [] }]
            : scenario.Steps;
        var actions = Array.ConvertAll(steps, step => step.Prepare(context));
        var fileWarnings = Array.ConvertAll(context.Machine.FileWarnings, warning => warning.ToString());
        foreach (var (step, action) in steps.Zip(actions))
        {
            if (action() is not { } failure)
                continue;
            string[] report =
            [
                $"{step.Position}: {failure.Subject}",
                $"expected: {failure.Expected}",
                $"actual:   {failure.Actual}",
                $"at:       {context.Whereabouts}",
                .. failure.Details,
                .. fileWarnings,
                .. context.WarningLines,
                LeaveSnapshot(scenario, context),
            ];
            return (Verdict.Failed, report);
        }

        return (Verdict.Passed, [.. fileWarnings, .. context.Notices]);
    }

    private static string LeaveSnapshot(Scenario scenario, StepContext context)
    {
        var path = context.ArtifactPath(
            $"{Path.ChangeExtension(scenario.Position.File, null)}.{scenario.Position.Line}.state"
        );
        static string Quoted(string word) => word.Contains(' ') ? $"\"{word}\"" : word;
        try
        {
            UserFiles.CreateFolderFor(path);
            UserFiles.Write(path, context.Machine.SaveState(), FileRole.Snapshot);
            return $"debug:    mn102 debug {Quoted(scenario.Position.ToString())} --load-state {Quoted(path)}";
        }
        catch (InputException error)
        {
            return $"no snapshot: {error.Message}";
        }
    }
}
