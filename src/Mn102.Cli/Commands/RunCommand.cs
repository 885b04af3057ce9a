using System.CommandLine;
using System.Diagnostics;
using Mn102.Cli.Hosting;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Hosting;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Images;

namespace Mn102.Cli.Commands;

/// <summary>Runs firmware to a stop condition, and reports.</summary>
internal class RunCommand : Command
{
    private readonly TextOption _for = new(
        "--for",
        "DURATION",
        "Stop after this long: 250us, 20ms, 1.5s, 60fields or 1000cycles."
    );
    private readonly TextOption _until = new(
        "--until",
        "ADDR",
        "Stop before the instruction at this address or symbol."
    );
    private readonly ListOption _dump = new("--dump", "ADDR:LENGTH", "Show memory or registers at the stop");
    private readonly TextOption _screenshot = new(
        "--screenshot",
        "F.png",
        "Write what a viewer sees: the OSD over the programme."
    );
    private readonly TextOption _osdPng = new("--osd-png", "F.png", "Write the OSD alone, one column per dot clock.");
    private readonly TextOption _saveState = new("--save-state", "FILE", "Write a snapshot at the stop.");
    private readonly Option<bool> _realTime = new("--real-time") { Description = "Run no faster than the chip would." };
    private readonly Option<bool> _strict = new("--strict")
    {
        Description = "Fail on any warning, and show notes too.",
    };
    private readonly Option<bool> _json = new("--json")
    {
        Description = "Print the result as one JSON object and nothing else.",
    };
    private readonly AnalysisOptions _analysis = new();

    public RunCommand(Terminal terminal, CancellationToken cancellation)
        : this("run", "Run firmware as fast as possible.", new FirmwareOptions(), terminal, cancellation) { }

    protected RunCommand(
        string name,
        string description,
        FirmwareOptions? firmware,
        Terminal terminal,
        CancellationToken cancellation
    )
        : base(name, description)
    {
        Setup = new MachineSetup(firmware);
        this.AddOptions(_for, _until);
        Setup.AddTo(this);
        BatchOptions =
        [
            _for,
            _until,
            _dump,
            _screenshot,
            _osdPng,
            _saveState,
            .. Setup.Board.HostLinks,
            .. Setup.Video.ForTiming,
            .. _analysis.All,
            _realTime,
            _strict,
            _json,
        ];
        this.AddOptions(BatchOptions.Except(Options).ToList());
        SetAction(arguments => (int)Execute(arguments, terminal, cancellation));
    }

    protected MachineSetup Setup { get; }

    /// <summary>The options that make sense only for a run that ends and reports.</summary>
    protected Option[] BatchOptions { get; }

    /// <summary>How long to run when no stop condition is given; null for no end.</summary>
    protected virtual Duration? DefaultDuration => null;

    protected virtual ExitCode Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        // Everything that can be refused is refused before the run.
        var machine = Setup.Create(arguments, terminal.Report);
        var image = machine.Image;
        var registers = machine.Options.Registers;
        var until = _until.Read<int?>(arguments, (option, text) => AddressText.Address(option, text, image, registers));
        var duration = _for.Read<Duration?>(arguments, (option, text) => Values.Parse(option, text, Duration.Parse))
            ?? (until is null ? DefaultDuration : null);
        var dumps = Array.ConvertAll(_dump.Read(arguments), text => Values.Range(_dump.Name, text, image, registers));

        var vcd = Setup.Board.VcdPath(arguments);
        var vcdPins = Setup.Board.VcdPins(arguments, machine);
        var request = _analysis.Read(arguments, Setup.BuiltInSource(arguments));
        request?.CheckFor(image);
        using var run = new HostedRun(machine, terminal);
        if (run.ReadsStandardInput)
            FileGuard.ProtectStandardInput();
        FileGuard.CheckOutputs([
            arguments.GetValue(_screenshot),
            arguments.GetValue(_osdPng),
            new(arguments.GetValue(_saveState), FileRole.Snapshot),
            vcd,
            .. request?.Files ?? [],
            .. EepromFile.Of(machine),
        ]);

        var isJson = arguments.GetValue(_json);
        Setup.Video.Connect(machine, arguments);
        run.OpenEeproms();
        run.ConnectTerminals(isJson, cancellation);
        if (vcd is not null)
            run.RecordVcd(vcd, vcdPins);
        var analysis = request is null ? null : run.Analyse(request);
        if (until is null && duration is null && !isJson)
            terminal.Error("No --for or --until: running until Ctrl-C.");
        var started = Stopwatch.GetTimestamp();
        var stop = run.Run(duration, until, arguments.GetValue(_realTime), cancellation);
        var hostTime = Stopwatch.GetElapsedTime(started);
        var extremes = request is { Extremes: true } ? analysis : null;
        var report = new RunReport(image, machine, stop, hostTime, dumps, [.. run.SerialText], extremes);

        // The files are written even if the report cannot be printed.
        try
        {
            run.Dispose();
            foreach (var warning in analysis?.Warnings ?? [])
                terminal.Error(warning);
            var textTerminal = run.UsesStandardOutput ? terminal with { Out = terminal.Err } : terminal;
            if (isJson)
                terminal.PrintJson(report.WriteJson);
            else
                report.PrintText(textTerminal, withNotes: arguments.GetValue(_strict));
        }
        finally
        {
            WriteFiles(arguments, machine);
        }

        if (stop == StopReason.Interrupted)
            return ExitCode.Interrupted;
        if (FailureOf(arguments, machine, stop) is not { } failure)
            return ExitCode.Success;
        if (!isJson)
            terminal.Error($"mn102: {failure}");
        return ExitCode.Failed;
    }

    private void WriteFiles(ParseResult arguments, Machine machine)
    {
        if (arguments.GetValue(_saveState) is { } snapshot)
            UserFiles.Write(snapshot, machine.SaveState(), FileRole.Snapshot);
        if (arguments.GetValue(_screenshot) is { } screenshot)
            UserFiles.Write(screenshot, machine.Screenshot().ToPng());
        if (arguments.GetValue(_osdPng) is { } osdPng)
            UserFiles.Write(osdPng, machine.OsdPlane().ToPng());
    }

    /// <summary>Why the run counts as failed; null if it does not.</summary>
    private string? FailureOf(ParseResult arguments, Machine machine, StopReason stop)
    {
        if (arguments.GetValue(_until) is { } address && stop != StopReason.Until)
            return $"{address} was not reached";
        if (arguments.GetValue(_strict) && machine.Warnings.Count > 0)
            return "--strict allows no warnings";
        return null;
    }
}
