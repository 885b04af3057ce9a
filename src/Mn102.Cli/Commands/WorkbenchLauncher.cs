using System.CommandLine;
using Mn102.Cli.Hosting;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Emulation;
using Mn102.Emulation.Hosting;
using Mn102.Files;
using Mn102.Images;
using Mn102.Workbench;
using Mn102.Workbench.Web;

namespace Mn102.Cli.Commands;

/// <summary>
/// The options of the workbench, and its life from start to Ctrl-C. Nothing of it is loaded before <see cref="Run"/>.
/// </summary>
internal sealed class WorkbenchLauncher
{
    private readonly TextOption _port = new("--port", "N", "The workbench's port on 127.0.0.1; default a free one.");
    private readonly Option<bool> _noBrowser = new("--no-browser")
    {
        Description = "Only print the workbench's address.",
    };
    private readonly Option<bool> _paused = new("--paused")
    {
        Description = "Open the workbench before the first instruction.",
    };
    private readonly HistoryOption _history = new();

    public Option[] Options => [_port, _noBrowser, _paused, _history];

    /// <summary>For a command that has firmware on disk.</summary>
    public Option<bool> Watch { get; } =
        new("--watch") { Description = "Build again and restart whenever a file is saved." };

    public ExitCode Run(MachineSetup setup, ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        if (setup.IsPlainDemo(arguments))
            setup.DefaultProgramme = BuiltInFirmware.Programme();
        using var server = new WorkbenchServer(
            new WorkbenchOptions(notes => Build(setup, arguments, terminal, notes))
            {
                Port = _port.Read(arguments, (option, text) => AddressText.Number(option, text, 0, ushort.MaxValue)),
                Watches = arguments.GetValue(Watch),
                StartsPaused = arguments.GetValue(_paused),
                HistoryBytes = _history.Read(arguments),
                BuiltInSource = setup.BuiltInSource(arguments),
                Failed = error => terminal.Err.WriteLine($"mn102: internal error: {error}"),
            }
        );
        var isOpening = !arguments.GetValue(_noBrowser) && Browser.TryOpen(server.Address);
        var advice = isOpening ? "The workbench is opening in your browser" : "Open the workbench in a browser";
        terminal.Error($"{advice}; Ctrl-C ends it.");
        terminal.Print(server.Address.AbsoluteUri);
        terminal.Out.Flush();
        cancellation.WaitHandle.WaitOne();
        return ExitCode.Interrupted;
    }

    private static Machine Build(MachineSetup setup, ParseResult arguments, Terminal terminal, BuildNotes notes)
    {
        setup.Firmware?.Trying = notes.Files.Add;
        foreach (var path in setup.Inputs(arguments).OfType<string>())
            notes.Files.Add(path);
        var machine = setup.Create(arguments, warnings =>
        {
            notes.Warnings.AddRange(warnings);
            terminal.Report(warnings);
        });
        FileGuard.CheckOutputs(EepromFile.Of(machine));
        return machine;
    }
}
