using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Prompt;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Time;
using Mn102.Workbench.Protocol;

namespace Mn102.Workbench.Running;

/// <summary>The debugger's commands in the page, and what they and the machine have printed.</summary>
internal sealed class DebugConsole
{
    private const int KeptLines = 400;
    private const int LongestLine = 1000;

    /// <summary>
    /// A counted step runs flat out and holds up the picture, so one that does not come back is interrupted.
    /// </summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(2);

    /// <summary>Named one by one, so that a new command that takes a file cannot get into the page by itself.</summary>
    // csharpier-ignore
    private static readonly string[] OfferedCommands =
    [
        "continue", "until", "step", "next", "stepi", "nexti", "finish", "scanline", "field",
        "reverse-continue", "reverse-step", "reverse-next", "reverse-stepi", "reverse-nexti", "reverse-finish",
        "reverse-scanline", "reverse-field", "goto", "who-wrote",
        "break", "tbreak", "watch", "rwatch", "awatch", "catch", "condition", "ignore", "delete", "disable", "enable",
        "print", "x", "info", "backtrace", "frame", "up", "down", "list", "disassemble", "display", "undisplay",
        "set", "patch", "remote", "press", "release", "send", "pin", "reset", "reload",
        "help", "echo",
    ];

    private readonly Queue<ConsoleLine> _lines = [];
    private readonly CommandLineDebugger _debugger;
    private readonly Playback _playback;

    public DebugConsole(DebugSession session, Playback playback, Action restart)
    {
        _debugger = new CommandLineDebugger(session, text => AddLine(text, "output"));
        _playback = playback;
        foreach (var (name, commands) in _debugger.Groups.ToList())
        {
            var offered = commands.Where(command => OfferedCommands.Contains(command.Name));
            _debugger.Groups[name] = [.. offered.Select(command => Adapt(command, restart))];
        }

        session.Noted += text => AddLine(text, "note");
        playback.Stopped += () =>
        {
            _debugger.Frame = 0;
            _debugger.ListFrom = null;
            foreach (var reason in playback.Reasons)
                AddLine(reason, "note");
        };
    }

    public IEnumerable<ConsoleLine> Lines => _lines;

    /// <summary>Lines so far, kept or not.</summary>
    public long LineCount { get; private set; }

    public List<string> Displays => _debugger.Displays;

    /// <summary>Its output and any error go to <see cref="Lines"/>.</summary>
    public void Enter(string line, CancellationToken cancellation)
    {
        AddLine(line, "typed");
        try
        {
            _debugger.Execute(line, cancellation);
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            AddLine(problem, "error");
        }
    }

    /// <summary>Makes the commands that move the machine go through the playback, which paces them.</summary>
    private PromptCommand Adapt(PromptCommand command, Action restart) =>
        command with
        {
            Run = command.Name switch
            {
                "continue" => arguments =>
                    _playback.Go(StepKind.Continue, arguments.Text.Length == 0 ? null : Duration.Parse(arguments.Text)),
                "until" => arguments =>
                    _playback.RunTo(BreakCommands.Location(_debugger, arguments.Required("a location"))),
                "reload" => _ => restart(),
                "break" or "tbreak" or "watch" or "rwatch" or "awatch" or "catch" => arguments =>
                    AddBreakpoint(command, arguments),
                _ when command.Moves => arguments => _playback.Jump(() => Move(command, arguments)),
                _ => command.Run,
            },
        };

    private static Stop Move(PromptCommand command, Arguments arguments)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(arguments.Cancellation);
        if (command.Name != "reverse-continue")
            timeout.CancelAfter(LongestStep);
        command.Run(arguments with { Cancellation = timeout.Token });
        return new Stop(StopKind.Arrived);
    }

    private void AddBreakpoint(PromptCommand command, Arguments arguments)
    {
        Limits.CheckRoomIn(_debugger.Session.Breakpoints);
        command.Run(arguments);
    }

    private void AddLine(string text, string kind)
    {
        if (_lines.Count == KeptLines)
            _lines.Dequeue();
        _lines.Enqueue(new ConsoleLine(text[..Math.Min(text.Length, LongestLine)], kind));
        LineCount++;
    }
}
