using System.Collections.Concurrent;
using System.Diagnostics;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Video;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Scenarios.Steps;
using Mn102.Toolchain.Sources;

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

/// <summary>The first line of <paramref name="Report"/> names the file, line and cause; those after it give details.</summary>
internal sealed record ScenarioResult(Scenario Scenario, Verdict Verdict, IReadOnlyList<string> Report, TimeSpan HostTime);

internal sealed record RunnerOptions
{
    public required Func<RegisterMap, FirmwareImage> BuiltInFirmware { get; init; }

    /// <summary>What a scenario does not set itself.</summary>
    public MachineOptions Machine { get; init; } = new();

    public int Jobs { get; init; } = Environment.ProcessorCount;

    public bool UpdateScreenshots { get; init; }

    /// <summary>Where a failure leaves its files; null for beside the scenario or picture that they are about.</summary>
    public string? ArtifactFolder { get; init; }
}

internal sealed class ScenarioRunner(RunnerOptions options)
{
    private readonly FirmwareShelf _shelf = new(options.BuiltInFirmware);

    /// <param name="scenarios">They run side by side; the results are in their order.</param>
    /// <param name="finished">Hears of each as it ends, one at a time.</param>
    /// <param name="cancellation">Ends those that are running, and skips the rest.</param>
    public ScenarioResult[] RunAll(IReadOnlyList<Scenario> scenarios, Action<ScenarioResult> finished, CancellationToken cancellation)
    {
        var results = new ScenarioResult[scenarios.Count];
        var oneByOne = Partitioner.Create(Enumerable.Range(0, scenarios.Count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = options.Jobs }, index =>
        {
            results[index] = Run(scenarios[index], cancellation);
            lock (results) finished(results[index]);
        });
        return results;
    }

    public ScenarioResult Run(Scenario scenario, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var (verdict, report) = Attempt(scenario, cancellation);
        return new ScenarioResult(scenario, verdict, report, Stopwatch.GetElapsedTime(started));
    }

    private (Verdict, IReadOnlyList<string>) Attempt(Scenario scenario, CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using var session = Prepare(scenario, cancellation);
            return Play(scenario, session);
        }
        catch (InputException error)
        {
            var isPlaced = error.Message.StartsWith(scenario.Place.File + ":", StringComparison.Ordinal);
            return (Verdict.Broken, [isPlaced ? error.Message : $"{scenario.Place}: {error.Message}"]);
        }
        catch (AssemblyException error)
        {
            return (Verdict.Failed,
                [$"{scenario.Place}: the firmware does not assemble", .. error.Diagnostics.SelectMany(each => each.Lines())]);
        }
        catch (OperationCanceledException)
        {
            return (Verdict.Interrupted, []);
        }
    }

    private Session Prepare(Scenario scenario, CancellationToken cancellation)
    {
        var registers = scenario.Registers is { Path: var path } ? RegisterMap.Default.WithCorrections(path) : options.Machine.Registers;
        var image = _shelf.Get(scenario, registers);
        var board = scenario.Board?.Build() ?? BoardDefinition.ReferenceTv;
        var machine = new Machine(image, options.Machine with
        {
            Chip = scenario.Model,
            Board = board,
            Registers = registers,
            Programme = new Programme
            {
                Captions = CaptionFile.Load(scenario.Captions),
                Field2Captions = CaptionFile.Load(scenario.CaptionsField2)
            },
            Characters = scenario.Charmap is { Path: var map } ? CharacterMap.Load(map) : options.Machine.Characters,
        });
        foreach (var eeprom in machine.Parts.OfType<Eeprom>())
        {
            if (eeprom.Settings.File is { Path: var file } && !EepromFile.Load(eeprom, file))
                throw eeprom.Settings.Place.Error($"the EEPROM's file {file} is missing or empty");
        }

        return new Session(machine, image, registers, options, cancellation);
    }

    private static (Verdict, IReadOnlyList<string>) Play(Scenario scenario, Session session)
    {
        // Every name is looked up, and every instrument put in place, before time starts.
        Step[] steps = scenario.Strict
            ? [.. scenario.Steps, new ExpectWarningsStep { Place = scenario.Place, ExpectWarnings = [] }] : scenario.Steps;
        var actions = Array.ConvertAll(steps, step => step.Prepare(session));
        foreach (var (step, action) in steps.Zip(actions))
        {
            if (action() is not { } failure) continue;
            return (Verdict.Failed,
            [
                $"{step.Place}: {failure.Subject}", $"expected: {failure.Expected}", $"actual:   {failure.Actual}",
                $"at:       {session.Whereabouts}", .. failure.Details, .. session.WarningLines,
            ]);
        }

        return (Verdict.Passed, session.Notices);
    }
}
