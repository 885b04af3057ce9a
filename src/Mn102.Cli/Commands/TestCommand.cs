using System.CommandLine;
using Mn102.Cli.Hosting;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Debugging.Analysis;
using Mn102.Emulation;
using Mn102.Emulation.Yaml;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Scenarios;
using Mn102.Scenarios.Context;

namespace Mn102.Cli.Commands;

internal sealed class TestCommand : Command
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = "Scenario files, or folders to search for them.",
    };
    private readonly TextOption _junit = new("--junit", "FILE", "Write the results as JUnit XML too.");
    private readonly TextOption _shard = new("--shard", "I/N", "Run only the I-th of N equal shares, counted from 1.");
    private readonly TextOption _filter = new("--filter", "TEXT", "Run only scenarios with this in their name.");
    private readonly TextOption _jobs = new(
        "--jobs",
        "N",
        "How many to run side by side; default one for each processor."
    );
    private readonly TextOption _artifacts = new(
        "--artifacts",
        "DIR",
        "Where failures leave their files; default beside the scenario's own."
    );
    private readonly Option<bool> _update = new("--update-screenshots")
    {
        Description = "Write the pictures that differ, and do not fail on them.",
    };
    private readonly Option<bool> _schema = new("--schema")
    {
        Description = "Print the JSON Schema of scenario files, and run nothing.",
    };

    private readonly EngineOption _engine = new();
    private readonly AnalysisOptions _analysis = new();

    public TestCommand(Terminal terminal, CancellationToken cancellation)
        : base("test", "Run scenarios: scripted tests of firmware.")
    {
        Arguments.Add(_paths);
        this.AddOptions([_junit, _shard, _filter, _jobs, _artifacts, _update, _engine, .. _analysis.All, _schema]);

        SetAction(arguments => (int)Execute(arguments, terminal, cancellation));
    }

    public static string Schema => SchemaWriter.Write(typeof(Scenario), "mn102 scenario");

    private ExitCode Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (arguments.GetValue(_schema))
        {
            terminal.Out.Write(Schema);
            return ExitCode.Success;
        }

        var options = new RunnerOptions
        {
            BuiltInFirmware = BuiltInFirmware.Assemble,
            Machine = new MachineOptions { Engine = _engine.Read(arguments) },
            Jobs = _jobs.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 1, 256))
                ?? Environment.ProcessorCount,
            UpdateScreenshots = arguments.GetValue(_update),
            ArtifactFolder = arguments.GetValue(_artifacts),
        };
        var scenarios = Choose(arguments);
        var junit = arguments.GetValue(_junit);
        var request = _analysis.Read(arguments, BuiltInFirmware.Source);
        var runner = new ScenarioRunner(options);
        runner.ReadInputs(scenarios, cancellation);
        FileGuard.CheckOutputs([junit, .. request?.Files ?? []]);

        var progress = new TestProgress(terminal, scenarios.Count);
        using var analysis = request is null ? null : new RunAnalysis(request);
        var results = runner.RunAll(scenarios, analysis, progress.Add, cancellation);
        if (junit is not null)
            UserFiles.Write(junit, JUnitReport.Write(results));
        analysis?.Dispose();
        progress.Finish(results, analysis?.ExtremeLines ?? []);
        foreach (var warning in analysis?.Warnings ?? [])
            terminal.Error(warning);
        var worst = results.Select(result => result.Verdict).DefaultIfEmpty(Verdict.Passed).Max();
        return worst switch
        {
            Verdict.Passed => ExitCode.Success,
            Verdict.Failed => ExitCode.Failed,
            Verdict.Broken => ExitCode.BadInput,
            _ => ExitCode.Interrupted,
        };
    }

    private List<Scenario> Choose(ParseResult arguments)
    {
        var (share, shares) = _shard.Read<(int, int)?>(arguments, ReadShard) ?? (1, 1);
        if (arguments.GetValue(_paths) is not [_, ..] paths)
            throw new InputException("test", "name a scenario file or a folder of them");
        var all = ScenarioFinder.Find(paths);
        var filter = arguments.GetValue(_filter) ?? "";
        var named = all.FindAll(scenario => scenario.Title.Contains(filter, StringComparison.OrdinalIgnoreCase));
        return named.Count > 0
            ? [.. named.Where((_, index) => index % shares == share - 1)]
            : throw new InputException(_filter.Name, $"none of the {all.Count} scenarios has '{filter}' in its name");
    }

    private static (int, int)? ReadShard(string option, string text)
    {
        if (text.Split('/') is not [var share, var of])
            throw new InputException(option, $"'{text}' is not written I/N, such as 1/4");
        var shares = AddressText.Number(option, of, 1, ushort.MaxValue);
        return (AddressText.Number(option, share, 1, shares), shares);
    }
}
