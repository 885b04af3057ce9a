using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;

namespace Mn102.Debugging.Prompt;

internal static class BreakCommands
{
    private static readonly OrderedDictionary<string, BreakKind> Catches = new()
    {
        ["warning"] = BreakKind.Warning,
        ["interrupt"] = BreakKind.Interrupt,
        ["line"] = BreakKind.ScanLine,
        ["unwritten"] = BreakKind.UnwrittenRam,
    };

    public static PromptCommand[] For(CommandLineDebugger debugger) =>
        [
            new("break b br", "[LOCATION] [if EXPR]", "Stop before a symbol, address, FILE:LINE or line", arguments =>
                Break(debugger, arguments, false)
            ),
            new("tbreak tb", "[LOCATION] [if EXPR]", "The same, once", arguments =>
                Break(debugger, arguments, isTemporary: true)
            ),
            new("watch", "ADDRESS[,LENGTH] [if EXPR]", "Stop after a write to memory or a register", arguments =>
                Watch(debugger, arguments, BreakKind.Write)
            ),
            new("rwatch", "ADDRESS[,LENGTH] [if EXPR]", "Stop after a read", arguments =>
                Watch(debugger, arguments, BreakKind.Read)
            ),
            new("awatch", "ADDRESS[,LENGTH] [if EXPR]", "Stop after either", arguments =>
                Watch(debugger, arguments, BreakKind.Access)
            ),
            new(
                "catch",
                "EVENT [if EXPR]",
                "Stop at: warning [CODE], interrupt [GROUP], line N, or unwritten (RAM is read)",
                arguments => Catch(debugger, arguments)
            ),
            new("condition cond", "N [EXPR]", "Give a breakpoint a condition, or take it away", arguments =>
            {
                var (id, text) = arguments.Split();
                var breakpoint = Numbered(debugger, id);
                breakpoint.BoundCondition = text.Length == 0 ? null : DebugExpression.Parse(text, debugger.Debuggee);
                breakpoint.Condition = text.Length == 0 ? null : text;
            }),
            new("ignore", "N COUNT", "Let its next hits pass", arguments =>
            {
                var (id, count) = arguments.Split();
                var breakpoint = Numbered(debugger, id);
                breakpoint.HitRule =
                    $"> {breakpoint.Hits + Math.Clamp(DebugExpression.Parse(count, debugger.Debuggee).Evaluate(), 0, int.MaxValue)}";
            }),
            new("delete d", "[N...]", "Remove these, or all", arguments =>
                debugger.Session.Breakpoints.Remove(Chosen(debugger, arguments).Contains)
            ),
            new("disable dis", "[N...]", "Turn them off", arguments => Enable(debugger, arguments, false)),
            new("enable", "[N...]", "Turn them on", arguments => Enable(debugger, arguments, true)),
        ];

    /// <summary>Nothing is the PC, and a decimal number is a line of the file that the PC is in.</summary>
    public static string Location(CommandLineDebugger debugger, string text)
    {
        var debuggee = debugger.Debuggee;
        if (text.Length == 0)
            return $"0x{debuggee.Pc:X6}";
        if (!text.All(char.IsAsciiDigit) || Images.AddressText.IsShownAddress(text))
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

    public static string Describe(Breakpoint breakpoint, Debuggee debuggee) =>
        (
            breakpoint.Problem is { } problem
                ? $"{breakpoint.Target} (pending: {problem})"
                : breakpoint.Kind switch
                {
                    BreakKind.Code => debuggee.Map.Describe(breakpoint.Addresses[0])
                        + (breakpoint.Addresses.Length > 1 ? $" and {breakpoint.Addresses.Length - 1} more" : ""),
                    _ when breakpoint.IsWatchpoint =>
                        $"{breakpoint.Kind.ToString().ToLowerInvariant()} of {breakpoint.Target} ({breakpoint.Range})",
                    _ => $"{Catches.First(each => each.Value == breakpoint.Kind).Key} {breakpoint.Target}".TrimEnd(),
                }
        ) + (breakpoint.Condition is { } condition ? $" if {condition}" : "");

    private static (string Target, string? Condition) SplitCondition(string text) =>
        $" {text}".Split(" if ", 2, StringSplitOptions.TrimEntries) is [var target, var condition]
            ? (target, condition)
            : (text, null);

    private static void Add(CommandLineDebugger debugger, Breakpoint breakpoint) =>
        debugger.Print(
            $"{breakpoint.Noun} {debugger.Session.Breakpoints.Add(breakpoint).Id}: {Describe(breakpoint, debugger.Debuggee)}"
        );

    private static void Break(CommandLineDebugger debugger, Arguments arguments, bool isTemporary)
    {
        var (target, condition) = SplitCondition(arguments.Text);
        Add(
            debugger,
            new Breakpoint(BreakKind.Code, Location(debugger, target))
            {
                Condition = condition,
                IsTemporary = isTemporary,
            }
        );
    }

    private static void Watch(CommandLineDebugger debugger, Arguments arguments, BreakKind kind)
    {
        var (target, condition) = SplitCondition(arguments.Required("an address, variable or register"));
        var parts = target.Split(',', 2, StringSplitOptions.TrimEntries);
        int? length =
            parts.Length == 1
                ? null
                : (int)Math.Clamp(DebugExpression.Parse(parts[1], debugger.Debuggee).Evaluate(), 0, int.MaxValue);
        Add(debugger, new Breakpoint(kind, parts[0]) { Condition = condition, Length = length });
    }

    private static void Catch(CommandLineDebugger debugger, Arguments arguments)
    {
        var (target, condition) = SplitCondition(arguments.Required($"one of {string.Join(", ", Catches.Keys)}"));
        var (what, which) = (arguments with { Text = target }).Split();
        Add(
            debugger,
            new Breakpoint(Catches[CommandLineDebugger.Choose(what, Catches.Keys, "event")], which)
            {
                Condition = condition,
            }
        );
    }

    private static Breakpoint Numbered(CommandLineDebugger debugger, string id) =>
        debugger.Session.Breakpoints.All.FirstOrDefault(each => $"{each.Id}" == id)
        ?? throw new DebugException($"there is no breakpoint '{id}'");

    private static List<Breakpoint> Chosen(CommandLineDebugger debugger, Arguments arguments) =>
        arguments.Text.Length == 0
            ? [.. debugger.Session.Breakpoints.All]
            :
            [
                .. arguments
                    .Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(id => Numbered(debugger, id)),
            ];

    private static void Enable(CommandLineDebugger debugger, Arguments arguments, bool isEnabled)
    {
        Chosen(debugger, arguments).ForEach(breakpoint => breakpoint.IsEnabled = isEnabled);
        debugger.Session.Breakpoints.Arm();
    }
}
