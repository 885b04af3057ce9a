using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Images;

namespace Mn102.Debugging.Prompt;

/// <summary>The commands that set and manage breakpoints, watchpoints and catchpoints.</summary>
internal sealed class BreakCommands(CommandLineDebugger debugger)
{
    private static readonly OrderedDictionary<string, BreakKind> Catches = new()
    {
        ["warning"] = BreakKind.Warning,
        ["interrupt"] = BreakKind.Interrupt,
        ["line"] = BreakKind.ScanLine,
        ["unwritten"] = BreakKind.UnwrittenRam,
    };

    // csharpier-ignore
    public PromptCommand[] All =>
    [
        new("break b br", "[LOCATION] [if EXPR]", "Stop before a symbol, address, FILE:LINE or line",
            arguments => Break(arguments, isTemporary: false)),
        new("tbreak tb", "[LOCATION] [if EXPR]", "The same, once",
            arguments => Break(arguments, isTemporary: true)),
        new("watch", "ADDRESS[,LENGTH] [if EXPR]", "Stop after a write to memory or a register",
            arguments => Watch(arguments, BreakKind.Write)),
        new("rwatch", "ADDRESS[,LENGTH] [if EXPR]", "Stop after a read",
            arguments => Watch(arguments, BreakKind.Read)),
        new("awatch", "ADDRESS[,LENGTH] [if EXPR]", "Stop after either",
            arguments => Watch(arguments, BreakKind.Access)),
        new("catch", "EVENT [if EXPR]",
            "Stop at: warning [CODE], interrupt [GROUP], line N, or unwritten (RAM is read)", Catch),
        new("condition cond", "N [EXPR]", "Give a breakpoint a condition, or take it away", SetCondition),
        new("ignore", "N COUNT", "Let its next hits pass", Ignore),
        new("delete d", "[N...]", "Remove these, or all", Delete),
        new("disable dis", "[N...]", "Turn them off", arguments => Enable(arguments, isEnabled: false)),
        new("enable", "[N...]", "Turn them on", arguments => Enable(arguments, isEnabled: true)),
    ];

    private DebugSession Session => debugger.Session;

    private Debuggee Debuggee => debugger.Debuggee;

    /// <summary>
    /// Completes a typed location. An empty one is the PC, and a decimal number is a line of the present file.
    /// </summary>
    public static string Location(CommandLineDebugger debugger, string text)
    {
        var debuggee = debugger.Debuggee;
        if (text.Length == 0)
            return $"0x{debuggee.Pc:X6}";
        if (!text.All(char.IsAsciiDigit) || AddressText.IsShownAddress(text))
            return text;

        var hint = $"for an address, write 0x{text} if it is hexadecimal, or *{text}";
        var file = debugger.ListFrom?.File
            ?? debuggee.Map.LineAt(debuggee.Pc)?.File
            ?? throw new DebugException($"there is no source here to have a line {text}; {hint}");
        var lastLine = debuggee.Map.Lines.Where(line => line.File == file).Max(line => (int?)line.Line) ?? 0;
        if (text.Length >= 4 && (!int.TryParse(text, out var number) || number > lastLine))
            throw new DebugException($"{file} has no code on or after line {text}; {hint}");
        return $"{file}:{text}";
    }

    public static string Describe(Breakpoint breakpoint, Debuggee debuggee)
    {
        var condition = breakpoint.Condition is null ? "" : $" if {breakpoint.Condition}";
        return DescribeTarget(breakpoint, debuggee) + condition;
    }

    private static string DescribeTarget(Breakpoint breakpoint, Debuggee debuggee)
    {
        if (breakpoint.Problem is { } problem)
            return $"{breakpoint.Target} (pending: {problem})";
        if (breakpoint.IsWatchpoint)
            return $"{breakpoint.Kind.ToString().ToLowerInvariant()} of {breakpoint.Target} ({breakpoint.Range})";
        if (breakpoint.Kind != BreakKind.Code)
            return $"{Catches.First(each => each.Value == breakpoint.Kind).Key} {breakpoint.Target}".TrimEnd();
        var others = breakpoint.Addresses.Length - 1;
        return debuggee.Map.Describe(breakpoint.Addresses[0]) + (others > 0 ? $" and {others} more" : "");
    }

    private static (string Target, string? Condition) SplitCondition(string text) =>
        $" {text}".Split(" if ", 2, StringSplitOptions.TrimEntries) is [var target, var condition]
            ? (target, condition)
            : (text, null);

    private void Add(Breakpoint breakpoint)
    {
        Session.Breakpoints.Add(breakpoint);
        debugger.Print($"{breakpoint.Noun} {breakpoint.Id}: {Describe(breakpoint, Debuggee)}");
    }

    private void Break(Arguments arguments, bool isTemporary)
    {
        var (target, condition) = SplitCondition(arguments.Text);
        var location = Location(debugger, target);
        Add(new Breakpoint(BreakKind.Code, location) { Condition = condition, IsTemporary = isTemporary });
    }

    private void Watch(Arguments arguments, BreakKind kind)
    {
        var (target, condition) = SplitCondition(arguments.Required("an address, variable or register"));
        var parts = target.Split(',', 2, StringSplitOptions.TrimEntries);
        int? length = parts.Length == 1 ? null : CountOf(parts[1]);
        Add(new Breakpoint(kind, parts[0]) { Condition = condition, Length = length });
    }

    private void Catch(Arguments arguments)
    {
        var (target, condition) = SplitCondition(arguments.Required($"one of {string.Join(", ", Catches.Keys)}"));
        var (what, which) = Arguments.Split(target);
        var kind = Catches[CommandLineDebugger.Choose(what, Catches.Keys, "event")];
        Add(new Breakpoint(kind, which) { Condition = condition });
    }

    private void SetCondition(Arguments arguments)
    {
        var (id, text) = arguments.Split();
        var breakpoint = Numbered(id);
        breakpoint.BoundCondition = text.Length == 0 ? null : DebugExpression.Parse(text, Debuggee);
        breakpoint.Condition = text.Length == 0 ? null : text;
    }

    private void Ignore(Arguments arguments)
    {
        var (id, count) = arguments.Split();
        var breakpoint = Numbered(id);
        breakpoint.HitRule = $"> {breakpoint.Hits + CountOf(count)}";
    }

    private void Delete(Arguments arguments) => Session.Breakpoints.Remove(Chosen(arguments).Contains);

    private int CountOf(string expression) => (int)Math.Clamp(Debuggee.Evaluate(expression), 0, int.MaxValue);

    private Breakpoint Numbered(string id) =>
        Session.Breakpoints.All.FirstOrDefault(each => $"{each.Id}" == id)
        ?? throw new DebugException($"there is no breakpoint '{id}'");

    private List<Breakpoint> Chosen(Arguments arguments)
    {
        if (arguments.Text.Length == 0)
            return [.. Session.Breakpoints.All];
        return [.. arguments.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Numbered)];
    }

    private void Enable(Arguments arguments, bool isEnabled)
    {
        Chosen(arguments).ForEach(breakpoint => breakpoint.IsEnabled = isEnabled);
        Session.Breakpoints.Arm();
    }
}
