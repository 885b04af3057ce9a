using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Prompt;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Time;

namespace Mn102.Workbench.Live;

/// <summary>The debugger's commands in the page, and what they and the machine have printed.</summary>
internal sealed class Prompt
{
    private const int KeptLines = 400,
        LongestLine = 1000;

    /// <summary>
    /// A counted step runs flat out and holds up the picture, so one that does not come back is interrupted.
    /// </summary>
    private static readonly TimeSpan LongestStep = TimeSpan.FromSeconds(2);

    /// <summary>Named one by one, so that a new command that takes a file cannot get into the page by itself.</summary>
    private static readonly string[] Offered =
    [
        "continue",
        "until",
        "step",
        "next",
        "stepi",
        "nexti",
        "finish",
        "scanline",
        "field",
        "reverse-continue",
        "reverse-step",
        "reverse-next",
        "reverse-stepi",
        "reverse-nexti",
        "reverse-finish",
        "reverse-scanline",
        "reverse-field",
        "goto",
        "who-wrote",
        "break",
        "tbreak",
        "watch",
        "rwatch",
        "awatch",
        "catch",
        "condition",
        "ignore",
        "delete",
        "disable",
        "enable",
        "print",
        "x",
        "info",
        "backtrace",
        "frame",
        "up",
        "down",
        "list",
        "disassemble",
        "display",
        "undisplay",
        "set",
        "patch",
        "remote",
        "press",
        "release",
        "send",
        "pin",
        "reset",
        "reload",
        "help",
        "echo",
    ];

    private readonly Queue<Line> _lines = [];
    private readonly CommandLineDebugger _debugger;
    private readonly Transport _transport;

    public Prompt(DebugSession session, Transport transport, Action restart)
    {
        _debugger = new CommandLineDebugger(session, text => Add(text, "output"));
        _transport = transport;
        foreach (var (name, commands) in _debugger.Groups.ToList())
        {
            _debugger.Groups[name] =
            [
                .. commands.Where(command => Offered.Contains(command.Name)).Select(each => Adapt(each, restart)),
            ];
        }
        session.Noted += text => Add(text, "note");
        transport.Stopped += () =>
        {
            _debugger.Frame = 0;
            _debugger.ListFrom = null;
            foreach (var reason in transport.Reasons)
                Add(reason, "note");
        };
    }

    public IEnumerable<Line> Lines => _lines;

    /// <summary>Lines so far, kept or not.</summary>
    public long Count { get; private set; }

    public List<string> Displays => _debugger.Displays;

    /// <summary>Its output and any error go to <see cref="Lines"/>.</summary>
    public void Enter(string line, CancellationToken cancellation)
    {
        Add(line, "typed");
        try
        {
            _debugger.Execute(line, cancellation);
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            Add(problem, "error");
        }
    }

    private PromptCommand Adapt(PromptCommand command, Action restart) =>
        command with
        {
            Run = command.Name switch
            {
                "continue" => arguments =>
                    _transport.Go(
                        StepKind.Continue,
                        arguments.Text.Length == 0 ? null : Duration.Parse(arguments.Text)
                    ),
                "until" => arguments =>
                    _transport.RunTo(BreakCommands.Location(_debugger, arguments.Required("a location"))),
                "reload" => _ => restart(),
                "break" or "tbreak" or "watch" or "rwatch" or "awatch" or "catch" => arguments =>
                    AddBreakpoint(command, arguments),
                _ when command.Moves => arguments => _transport.Jump(() => Move(command, arguments)),
                _ => command.Run,
            },
        };

    private static Stop Move(PromptCommand command, Arguments arguments)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(arguments.Cancellation);
        if (command.Name != "reverse-continue")
            patience.CancelAfter(LongestStep);
        command.Run(arguments with { Cancellation = patience.Token });
        return new Stop(StopKind.Arrived);
    }

    private void AddBreakpoint(PromptCommand command, Arguments arguments)
    {
        Limits.CheckRoomIn(_debugger.Session.Breakpoints);
        command.Run(arguments);
    }

    private void Add(string text, string kind)
    {
        if (_lines.Count == KeptLines)
            _lines.Dequeue();
        _lines.Enqueue(new Line(text[..Math.Min(text.Length, LongestLine)], kind));
        Count++;
    }

    internal sealed record Line(string Text, string Kind);
}
