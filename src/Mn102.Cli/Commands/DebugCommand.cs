using System.CommandLine;
using Mn102.Cli.Options;
using Mn102.Cli.Output;
using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Prompt;
using Mn102.Files;

namespace Mn102.Cli.Commands;

internal sealed class DebugCommand : Command
{
    private const string Prompt = "(mn102) ";

    /// <summary>It marks the end of a text file on Windows.</summary>
    private const char CtrlZ = '\u001A';

    private readonly MachineSetup _setup = new(new FirmwareOptions());
    private readonly HistoryOption _history = new();
    private readonly ListOption _scripts = new("-x", "FILE", "Run the commands in a file first", "--commands");
    private readonly ListOption _commands = new("--ex", "COMMAND", "Then run this command", "-ex");
    private readonly Option<bool> _batch = new("--batch") { Description = "Leave after those, and read no more." };

    public DebugCommand(Terminal terminal, CancellationToken cancellation)
        : base("debug", "Debug firmware, forwards and backwards, with GDB's commands.")
    {
        _setup.AddTo(this);
        this.AddOptions(_scripts, _commands, _batch, _history);
        SetAction(arguments => (int)Execute(arguments, terminal, cancellation));
    }

    public DebugTarget Target(ParseResult arguments, Terminal terminal) =>
        _setup.Target(arguments, terminal.Report) with
        {
            HistoryBytes = _history.Read(arguments),
        };

    private ExitCode Execute(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
    {
        var debugger = new CommandLineDebugger(new DebugSession(Target(arguments, terminal)), terminal.Print);
        ScriptFiles.Protect(_scripts.Read(arguments), _commands.Read(arguments));
        if (!arguments.GetValue(_batch))
            FileGuard.ProtectStandardInput();
        var readKey = arguments.GetValue(_batch) ? null : terminal.OpenKeyboard();
        debugger.Listen();
        if (readKey is not null)
            terminal.Print("Type 'help' for the commands.");
        debugger.Report(stop: null);
        try
        {
            foreach (var script in _scripts.Read(arguments))
                debugger.RunScript(script, cancellation);
            debugger.RunLines(_commands.Name, _commands.Read(arguments), cancellation);
            if (readKey is not null)
            {
                var names = debugger.Commands.Select(each => each.Name).ToList();
                Interact(debugger, new LineEditor(readKey, terminal.Out, debugger.History, names), terminal);
            }
            else if (!arguments.GetValue(_batch))
            {
                debugger.RunLines("standard input", LinesOf(terminal.OpenInput(), cancellation), cancellation);
            }
        }
        catch (AssertionException failure)
        {
            terminal.Error($"mn102: {failure.Message}");
            return ExitCode.Failed;
        }

        return cancellation.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Success;
    }

    /// <summary>Line by line, so that a program at the other end of a pipe can wait for each answer.</summary>
    private static IEnumerable<string> LinesOf(Stream input, CancellationToken cancellation)
    {
        var reader = new StreamReader(input);
        while (true)
        {
            // A read of standard input cannot be cancelled, so it runs on another thread and is abandoned at Ctrl-C.
            var reading = Task.Run(reader.ReadLine, CancellationToken.None);
            var interrupt = Task.Delay(Timeout.Infinite, cancellation);
            if (Task.WaitAny([reading, interrupt], CancellationToken.None) != 0 || reading.Result is not { } line)
                yield break;
            yield return line.TrimEnd(CtrlZ);
        }
    }

    private static string? Explain(Exception error) =>
        error is AssertionException ? error.Message : DebugException.Explain(error);

    private static void Interact(CommandLineDebugger debugger, LineEditor editor, Terminal terminal)
    {
        while (!debugger.HasQuit && editor.ReadLine(Prompt) is { } line)
        {
            using var pause = new CancellationTokenSource();
            using var redirection = terminal.CatchInterrupt(pause.Cancel);
            try
            {
                debugger.Enter(line, pause.Token);
            }
            catch (Exception error) when (Explain(error) is { } problem)
            {
                foreach (var row in problem.Split('\n'))
                    terminal.Error(row);
            }
        }
    }
}
