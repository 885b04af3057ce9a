using System.CommandLine;
using System.Diagnostics;
using Mn102.Cli.Hosting;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;
using Mn102.Images;

namespace Mn102.Cli.Commands;

/// <summary>What <c>run</c> and <c>demo</c> share: everything but where the firmware comes from.</summary>
internal abstract class MachineCommand : Command
{
    private readonly TextOption _for = new("--for", "DURATION", "Stop after this long: 250us, 20ms, 1.5s, 60fields or 1000cycles.");
    private readonly TextOption _until = new("--until", "ADDR", "Stop before the instruction at this address or symbol.");
    private readonly ListOption _dump = new("--dump", "ADDR:LENGTH", "Show memory or registers at the stop");
    private readonly TextOption _screenshot = new("--screenshot", "F.png", "Write what a viewer sees: the OSD over the programme.");
    private readonly TextOption _osdPng = new("--osd-png", "F.png", "Write the OSD alone, one column per dot clock.");
    private readonly ChipOption _chip = new();
    private readonly BoardOptions _board = new();
    private readonly VideoOptions _video = new();
    private readonly Option<bool> _realTime = new("--real-time") { Description = "Run no faster than the chip would." };
    private readonly TextOption _watchdog = new("--watchdog-cycles", "N", "The watchdog's period, in place of the assumed one.");
    private readonly RegistersOption _registers = new();
    private readonly EngineOption _engine = new();
    private readonly Option<bool> _strict = new("--strict") { Description = "Fail on any warning, and show notes too." };
    private readonly Option<bool> _json = new("--json") { Description = "Print the result as one JSON object and nothing else." };

    protected MachineCommand(string name, string description, Terminal terminal, CancellationToken cancellation)
        : base(name, description)
    {
        Option[] options = [_for, _until, _dump, _screenshot, _osdPng, _chip, .. _board.All, .. _video.All, _realTime, _watchdog,
            _registers, _engine, _strict, _json];
        foreach (var option in options) Options.Add(option);
        SetAction(arguments => (int)Execute(arguments, terminal, cancellation));
    }

    /// <summary>How long to run when no stop condition is given; null for no end.</summary>
    protected virtual Duration? DefaultDuration => null;

    protected virtual string? ImagePath(ParseResult arguments) => null;

    protected abstract FirmwareImage LoadImage(ParseResult arguments, MachineOptions options);

    private ExitCode Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        // Everything that can be refused is refused before the run.
        var options = _video.AddTo(ReadMachineOptions(arguments), arguments);
        var image = LoadImage(arguments, options);
        var machine = new Machine(image, options);
        _video.Connect(machine, arguments);
        var until = _until.Read<int?>(arguments, (option, text) => AddressText.Address(option, text, image, options.Registers));
        var duration = _for.Read<Duration?>(arguments, (option, text) => Values.Parse(option, text, Duration.Parse))
            ?? (until is null ? DefaultDuration : null);
        var dumps = Array.ConvertAll(_dump.Read(arguments), text => Values.Range(_dump.Name, text, image, options.Registers));
        string? screenshot = arguments.GetValue(_screenshot), osdPng = arguments.GetValue(_osdPng);
        var (vcd, vcdPins) = (_board.VcdPath(arguments), _board.VcdPins(arguments, machine));
        _board.ScheduleSignals(arguments, machine);
        using var run = new HostedRun(machine, terminal);
        UserFiles.CheckOutputs([screenshot, osdPng, vcd, .. run.Eeproms.Select(eeprom => eeprom.Path)],
            inputs: [ImagePath(arguments), arguments.GetValue(_registers), .. _board.Inputs(arguments), .. _video.Inputs(arguments)]);

        bool isJson = arguments.GetValue(_json), isStrict = arguments.GetValue(_strict);
        run.OpenEeproms();
        run.ConnectTerminals(isJson, cancellation);
        if (vcd is not null) run.RecordVcd(vcd, vcdPins);
        if (until is null && duration is null && !isJson) terminal.Error("No --for or --until: running until Ctrl-C.");
        var started = Stopwatch.GetTimestamp();
        var stop = run.Run(duration, until, arguments.GetValue(_realTime), cancellation);
        var report = new RunReport(image, machine, stop, Stopwatch.GetElapsedTime(started), dumps, [.. run.SerialText]);

        try
        {
            run.Dispose();
            if (isJson) terminal.PrintJson(report.WriteJson);
            else report.PrintText(run.UsesStandardOutput ? terminal with { Out = terminal.Err } : terminal, withNotes: isStrict);
        }
        finally
        {
            if (screenshot is not null) UserFiles.Write(screenshot, machine.Screenshot().ToPng());
            if (osdPng is not null) UserFiles.Write(osdPng, machine.OsdPlane().ToPng());
        }

        if (stop == StopReason.Interrupted) return ExitCode.Interrupted;
        var failure = until is not null && stop != StopReason.Until ? $"{arguments.GetValue(_until)} was not reached"
            : isStrict && machine.Warnings.Count > 0 ? "--strict allows no warnings"
            : null;
        if (failure is not null && !isJson) terminal.Error($"mn102: {failure}");
        return failure is null ? ExitCode.Success : ExitCode.Failed;
    }

    private MachineOptions ReadMachineOptions(ParseResult arguments)
    {
        return new MachineOptions
        {
            Engine = _engine.Read(arguments),
            Chip = _chip.Read(arguments),
            Board = _board.Board(arguments, _chip.Read(arguments)),
            Registers = _registers.Load(arguments),
            WatchdogCycles = _watchdog.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 1, int.MaxValue)),
        };
    }
}
