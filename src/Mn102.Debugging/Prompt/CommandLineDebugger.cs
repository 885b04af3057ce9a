using System.Text;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Numbers;
using Mn102.Debugging.Stepping;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Debugging.Prompt;

/// <summary>An <c>assert</c> command was not true.</summary>
internal sealed class AssertionException(string message) : Exception(message);

/// <summary>A debug session behind GDB's commands, one line at a time.</summary>
internal sealed class CommandLineDebugger
{
    public const int MaxScriptDepth = 16;
    private const int MaxSerialLine = 200;

    private readonly Action<string> _print;
    private readonly StringBuilder _serial = new();
    private string _serialName = "";
    private int _scriptDepth;

    public CommandLineDebugger(DebugSession session, Action<string> print)
    {
        Session = session;
        _print = print;
        Groups = new()
        {
            ["Running"] = new RunCommands(this).All,
            ["Stopping"] = new BreakCommands(this).All,
            ["Looking"] = new InspectCommands(this).All,
            ["Changing"] = new EditCommands(this).All,
            ["The debugger"] =
            [
                new("help h", "[COMMAND]", "List the commands, or explain one", Help),
                new("source", "FILE", "Run the commands in a file", arguments =>
                    RunScript(arguments.Required("a file"), arguments.Cancellation)
                ),
                new("echo", "TEXT", "Print the text", arguments => Print(arguments.Text)),
                new("assert", "EXPR", "Fail, and end a script with exit code 1, if it is 0", Assert),
                new("history", "", "List the commands given so far", _ =>
                    Print(History.Select((line, index) => $"{index + 1, 4}  {line}"))
                ),
                new("quit q exit", "", "Leave", _ => HasQuit = true),
            ],
        };
    }

    public DebugSession Session { get; }

    public Debuggee Debuggee => Session.Debuggee;

    public OrderedDictionary<string, PromptCommand[]> Groups { get; }

    public List<string> History { get; } = [];

    /// <summary>Expressions to print at each stop.</summary>
    public List<string> Displays { get; } = [];

    /// <summary>The frame that <c>up</c> and <c>down</c> have chosen.</summary>
    public int Frame { get; set; }

    /// <summary>Where a bare <c>list</c> is to go on.</summary>
    public (string File, int Line)? ListFrom { get; set; }

    public bool HasQuit { get; private set; }

    /// <summary>False where something else, such as an editor, runs the machine.</summary>
    public bool MayMove { get; init; } = true;

    public IEnumerable<PromptCommand> Commands => Groups.Values.SelectMany(group => group);

    /// <summary>The name that was typed in full, or the only name that starts with what was typed.</summary>
    public static string Choose(string typed, IReadOnlyCollection<string> names, string noun) =>
        names.Where(name => name.StartsWith(typed, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            var found when found.Find(name => name.Length == typed.Length) is { } exact => exact,
            [var only] => only,
            [] => throw new DebugException($"there is no {noun} '{typed}'{Spelling.HintOrList(typed, names)}"),
            var several => throw new DebugException($"'{typed}' could be {string.Join(", ", several)}"),
        };

    /// <summary>From now on, prints warnings and what the firmware sends over a serial port.</summary>
    public void Listen()
    {
        Session.Noted += Print;
        Session.Received += (uart, value) =>
        {
            if (uart.Name != _serialName || _serial.Length >= MaxSerialLine)
                FlushSerial();
            _serialName = uart.Name;
            if (value == '\n')
                FlushSerial();
            else if (value != '\r')
                _serial.Append((char)value);
        };
    }

    public void Print(string line)
    {
        FlushSerial();
        _print(line);
    }

    public void Print(IEnumerable<string> lines)
    {
        foreach (var line in lines)
            Print(line);
    }

    /// <summary>
    /// Takes a line from the keyboard. It goes into the history, and an empty line repeats the last step.
    /// </summary>
    public void Enter(string line, CancellationToken cancellation)
    {
        var typed = line.Trim();
        if (typed.Length > 0)
            History.Add(typed);
        else if (History.Count == 0 || !Repeats(History[^1]))
            return;
        Execute(History[^1], cancellation);
    }

    /// <exception cref="DebugException">It cannot be done; other errors of the user's may come too.</exception>
    public void Execute(string line, CancellationToken cancellation)
    {
        if (line.Trim() is "" or ['#', ..])
            return;
        var (command, arguments) = Parse(line.Trim(), cancellation);
        if (command.Moves && !MayMove)
            throw new DebugException($"'{command.Name}' runs the machine; use the buttons for that");
        ExplainingNumbers(arguments.Text, () => command.Run(arguments));
    }

    /// <summary>Carries out a command, and says once how each ambiguous number in it was read.</summary>
    private void ExplainingNumbers(string typed, Action action)
    {
        HashSet<string> explained = [];
        void Explain(TypedNumber number)
        {
            // Displays and log messages are parsed too, but were typed earlier.
            if (typed.Contains(number.Word) && explained.Add(number.Word))
                Print($"note: {number.Remark}");
        }

        var debuggee = Debuggee;
        debuggee.AmbiguousNumberRead += Explain;
        try
        {
            action();
        }
        finally
        {
            debuggee.AmbiguousNumberRead -= Explain;
        }
    }

    public void RunScript(string path, CancellationToken cancellation)
    {
        if (_scriptDepth == MaxScriptDepth)
            throw new DebugException($"scripts are nested deeper than the limit of {MaxScriptDepth}");
        _scriptDepth++;
        try
        {
            RunLines(path, UserFiles.ReadText(path, FileLimits.Script).Split('\n'), cancellation);
        }
        finally
        {
            _scriptDepth--;
        }
    }

    /// <summary>The first error ends a script, and names its line.</summary>
    public void RunLines(string name, IEnumerable<string> lines, CancellationToken cancellation)
    {
        // An error that comes out of a nested script names its own line already.
        static bool IsSourceCommand(string line) => line.TrimStart().StartsWith("so", StringComparison.Ordinal);
        bool IsPlaced(string problem) => problem.StartsWith(name + ":", StringComparison.Ordinal);

        foreach (var (index, line) in lines.Index())
        {
            try
            {
                Execute(line, cancellation);
            }
            catch (AssertionException failure) when (!IsSourceCommand(line))
            {
                throw new AssertionException($"{name}:{index + 1}: {failure.Message}");
            }
            catch (Exception error) when (DebugException.Explain(error) is { } problem && !IsPlaced(problem))
            {
                throw new InputException(name, index + 1, problem);
            }

            if (HasQuit || cancellation.IsCancellationRequested)
                return;
        }
    }

    /// <summary>Says why the machine stopped and where it is.</summary>
    public void Report(Stop? stop, bool byInstruction = false)
    {
        Frame = 0;
        ListFrom = null;
        Print(stop?.Kind == StopKind.Paused ? ["Interrupted"] : stop?.Reasons ?? []);
        ShowLocation(Debuggee.Pc, byInstruction, Debuggee.Machine.Control.IsAsleep ? " (asleep)" : "");
        foreach (var (index, text) in Displays.Index())
        {
            try
            {
                Print($"{index + 1}: {text} = {ValueText.Of(Debuggee.Evaluate(text))}");
            }
            catch (Exception error) when (DebugException.Explain(error) is { } problem)
            {
                Print($"{index + 1}: {text}: {problem}");
            }
        }
    }

    public void ShowLocation(int address, bool byInstruction, string remark = "")
    {
        Print(Debuggee.Map.Describe(address) + remark);
        var line = Debuggee.Map.LineAt(address);
        var text = line is { } known ? Debuggee.Sources.LinesOf(known.File)?.ElementAtOrDefault(known.Line - 1) : null;
        if (text is null || byInstruction)
            Print(InspectCommands.CodeRow(Debuggee, Debuggee.Code.At(address)));
        else
            Print(InspectCommands.SourceRow(line!.Value.Line, text, isCurrent: false));
    }

    private void FlushSerial()
    {
        if (_serial.Length > 0)
            _print($"{_serialName}: {_serial}");
        _serial.Clear();
    }

    private PromptCommand Find(string name)
    {
        if (Commands.FirstOrDefault(command => command.Aliases.Contains(name)) is { } known)
            return known;
        var chosen = Choose(name, [.. Commands.Select(command => command.Name)], "command");
        return Commands.First(command => command.Name == chosen);
    }

    /// <summary>Whether an empty line repeats this one.</summary>
    private bool Repeats(string line)
    {
        var name = line.Split(' ')[0];
        return Commands.Any(command => command.Moves && command.Name != "run" && command.Aliases.Contains(name));
    }

    private (PromptCommand, Arguments) Parse(string line, CancellationToken cancellation)
    {
        var name = string.Concat(line.TakeWhile(letter => char.IsAsciiLetter(letter) || letter == '-'));
        if (name.Length == 0)
            throw new DebugException($"'{line}' is not a command; try 'help', or 'print {line}'");
        var rest = line[name.Length..].TrimStart();
        var command = Find(name);
        var takesFormat = command.Usage.StartsWith("[/", StringComparison.Ordinal);
        var format = "";
        if (takesFormat && rest is ['/', .. var afterSlash])
        {
            format = string.Concat(afterSlash.TakeWhile(char.IsAsciiLetterOrDigit));
            rest = afterSlash[format.Length..];
        }

        return (command, new Arguments(rest.Trim(), format, cancellation));
    }

    private void Assert(Arguments arguments)
    {
        if (Debuggee.Evaluate(arguments.Required("an expression")) == 0)
            throw new AssertionException($"{arguments.Text} is not true at {Debuggee.Map.Describe(Debuggee.Pc)}");
    }

    private void Help(Arguments arguments)
    {
        static string Row(PromptCommand command) =>
            $"  {$"{string.Join(", ", command.Aliases)} {command.Usage}", -42} {command.Help}";

        if (arguments.Text.Length > 0)
        {
            Print(Row(Find(arguments.Text)));
            return;
        }

        foreach (var (title, commands) in Groups)
        {
            Print($"{title}:");
            Print(commands.Select(Row));
        }

        Print("Any unambiguous start of a name will do. An empty line repeats a step, and Ctrl-C pauses a run.");
    }
}
