using Mn102.Debugging.Breakpoints;

namespace Mn102.Debugging.Dap;

/// <summary>The requests that set breakpoints. Each replaces one group: those of a file, or all of a kind.</summary>
internal sealed class DapBreakpoints(DebugSession session, DapViews views)
{
    private const string Functions = "function breakpoint", Instructions = "instruction breakpoint", Data = "data breakpoint",
        Events = "exception";

    private readonly Dictionary<string, List<Breakpoint>> _groups = [];

    public static OrderedDictionary<string, (string Label, BreakKind Kind)> Filters { get; } = new()
    {
        ["warning"] = ("Warnings", BreakKind.Warning),
        ["interrupt"] = ("Interrupts", BreakKind.Interrupt),
        ["unwritten"] = ("Reads of RAM that was never written", BreakKind.UnwrittenRam),
    };

    /// <summary>Null for a request that is not about breakpoints.</summary>
    public object? Answer(string command, JsonFields arguments) => command switch
    {
        "setBreakpoints" when (arguments.Object("source").Text("path") ?? arguments.Object("source").RequiredText("name")) is var path =>
            Replace("file " + path, arguments, each =>
                New(BreakKind.Code, $"{views.PathFromClient(path)}:{views.LineFromClient(each.Number("line", 0, int.MaxValue - 1))}",
                    each)),
        "setFunctionBreakpoints" => Replace(Functions, arguments, each => New(BreakKind.Code, each.RequiredText("name"), each)),
        "setInstructionBreakpoints" => Replace(Instructions, arguments,
            each => New(BreakKind.Code, $"({each.RequiredText("instructionReference")})+{each.Number("offset") ?? 0}", each)),
        "setDataBreakpoints" => Replace(Data, arguments, each => New(
            each.Text("accessType") switch { "read" => BreakKind.Read, "readWrite" => BreakKind.Access, _ => BreakKind.Write },
                each.RequiredText("dataId"), each)),
        "setExceptionBreakpoints" => Replace(Events, arguments.Texts("filters").ConvertAll(name =>
            new Breakpoint(Filters.TryGetValue(name, out var filter)
                ? filter.Kind : throw new DebugException($"there is no filter '{name}'"), ""))),
        "dataBreakpointInfo" => DataInfo(views.ExpressionOf(arguments.Number("variablesReference") ?? 0, arguments.RequiredText("name"))),
        _ => null,
    };

    public string ReasonFor(Breakpoint breakpoint) =>
        Array.Find([Functions, Instructions, Data, Events], group => _groups.GetValueOrDefault(group)?.Contains(breakpoint) == true)
        ?? (breakpoint.IsWatchpoint ? Data : "breakpoint");

    public object Describe(Breakpoint breakpoint)
    {
        int? address = breakpoint is { Problem: null, Addresses: [var first, ..] } ? first : null;
        var line = address is null ? null : session.Debuggee.Map.LineAt(address.Value);
        return new
        {
            id = breakpoint.Id,
            verified = breakpoint.Problem is null,
            message = breakpoint.Problem,
            source = views.SourceOf(line),
            line = views.LineForClient(line),
            instructionReference = address is null ? null : $"0x{address:X6}",
        };
    }

    private static Breakpoint New(BreakKind kind, string target, JsonFields fields)
    {
        string? Given(string name) => fields.Text(name) is { } text && text.Trim().Length > 0 ? text : null;
        return new Breakpoint(kind, target)
        {
            Condition = Given("condition"),
            HitRule = Given("hitCondition"),
            LogMessage = Given("logMessage")
        };
    }

    private object Replace(string group, JsonFields arguments, Converter<JsonFields, Breakpoint> create) =>
        Replace(group, arguments.Objects("breakpoints").ConvertAll(create));

    private object Replace(string group, List<Breakpoint> wanted)
    {
        session.Breakpoints.Remove((_groups.GetValueOrDefault(group) ?? []).Contains);
        _groups[group] = wanted;
        return new { breakpoints = wanted.ConvertAll(each => Describe(session.Breakpoints.AddOrKeepPending(each))) };
    }

    private Dictionary<string, object?> DataInfo(string expression)
    {
        try
        {
            var range = BreakpointBinder.RangeOf(expression, length: null, session.Debuggee);
            return new()
            {
                ["dataId"] = expression,
                ["description"] = $"{expression} ({range})",
                ["accessTypes"] = (string[])["read", "write", "readWrite"],
                ["canPersist"] = true,
            };
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            // The protocol wants the null written out.
            return new() { ["dataId"] = null, ["description"] = problem };
        }
    }
}
