using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;

namespace Mn102.Debugging.Dap;

/// <summary>
/// The requests that set breakpoints. Each replaces one group: those of a file, or all of a kind. The console and a
/// restart change breakpoints too, so what the client was last told of each is kept, to find what it must hear.
/// </summary>
internal sealed class DapBreakpoints(DebugSession session, DapSources sources, DapViews views)
{
    private const string Functions = "function breakpoint",
        Instructions = "instruction breakpoint",
        Data = "data breakpoint",
        Events = "exception";

    private readonly Dictionary<string, List<Breakpoint>> _groups = [];
    private readonly Dictionary<Breakpoint, Description> _told = [];
    private readonly HashSet<Breakpoint> _fromConsole = [];
    private readonly Dictionary<Breakpoint, (string? Condition, string? HitRule)> _asked = [];

    public static OrderedDictionary<string, (string Label, BreakKind Kind)> Filters { get; } =
        new()
        {
            ["warning"] = ("Warnings", BreakKind.Warning),
            ["interrupt"] = ("Interrupts", BreakKind.Interrupt),
            ["unwritten"] = ("Reads of RAM that was never written", BreakKind.UnwrittenRam),
        };

    /// <summary>Null for a request that is not about breakpoints.</summary>
    public object? Answer(string command, JsonFields arguments) =>
        command switch
        {
            "setBreakpoints" => ReplaceInFile(sources.FileOf(arguments.Object("source")), arguments),
            "setFunctionBreakpoints" => Replace(Functions, arguments, each =>
                New(BreakKind.Code, each.RequiredText("name"), each)
            ),
            "setInstructionBreakpoints" => Replace(Instructions, arguments, each =>
                New(BreakKind.Code, $"({each.RequiredText("instructionReference")})+{each.Number("offset") ?? 0}", each)
            ),
            "setDataBreakpoints" => Replace(Data, arguments, each => New(
                    each.Text("accessType") switch
                    {
                        "read" => BreakKind.Read,
                        "readWrite" => BreakKind.Access,
                        _ => BreakKind.Write,
                    },
                    each.RequiredText("dataId"),
                    each
                )),
            "setExceptionBreakpoints" => Replace(
                Events,
                arguments
                    .Texts("filters")
                    .ConvertAll(name => new Breakpoint(
                        Filters.TryGetValue(name, out var filter)
                            ? filter.Kind
                            : throw new DebugException($"there is no filter '{name}'"),
                        ""
                    ))
            ),
            "dataBreakpointInfo" => DataInfo(
                views.ExpressionOf(arguments.Number("variablesReference") ?? 0, arguments.RequiredText("name"))
            ),
            _ => null,
        };

    public string ReasonFor(Breakpoint breakpoint) =>
        Array.Find([Functions, Instructions, Data, Events], group =>
            _groups.GetValueOrDefault(group)?.Contains(breakpoint) == true
        ) ?? (breakpoint.IsWatchpoint ? Data : "breakpoint");

    /// <summary>The bodies of the breakpoint events that bring the client up to date.</summary>
    public List<object> TakeChanges()
    {
        List<object> changes = [];
        foreach (var gone in _told.Keys.Except(session.Breakpoints.All).ToList())
        {
            changes.Add(new { reason = "removed", breakpoint = _told[gone] with { Verified = false } });
            Forget(gone);
        }

        foreach (var breakpoint in session.Breakpoints.All)
        {
            var before = _told.GetValueOrDefault(breakpoint);
            var now = Tell(breakpoint);
            if (before is null)
                Adopt(breakpoint);
            if (now != before)
                changes.Add(new { reason = before is null ? "new" : "changed", breakpoint = now });
        }

        return changes;
    }

    /// <summary>Puts each back as a fresh launch would have it. The reload that follows looks them up again.</summary>
    public void Reset()
    {
        foreach (var breakpoint in session.Breakpoints.All)
        {
            var asked = _asked.GetValueOrDefault(breakpoint, (breakpoint.Condition, HitRule: null));
            breakpoint.Condition = asked.Condition;
            breakpoint.HitRule = asked.HitRule;
            breakpoint.Hits = 0;
            breakpoint.IsEnabled = true;
        }
    }

    private static Breakpoint New(BreakKind kind, string target, JsonFields fields, bool isFileOnDisk = false)
    {
        string? Given(string name) => fields.Text(name) is { } text && text.Trim().Length > 0 ? text : null;
        return new Breakpoint(kind, target)
        {
            IsFileOnDisk = isFileOnDisk,
            Condition = Given("condition"),
            HitRule = Given("hitCondition"),
            LogMessage = Given("logMessage"),
        };
    }

    private static string GroupOf(ClientFile file) => $"file {file.Key}";

    private Description Tell(Breakpoint breakpoint)
    {
        int? address = breakpoint is { Problem: null, Addresses: [var first, ..] } ? first : null;
        var line = address is null ? null : session.Debuggee.Map.LineAt(address.Value);
        var source = sources.SourceOf(line);
        return _told[breakpoint] = new Description(
            breakpoint.Id,
            Verified: breakpoint.IsLive,
            Message: breakpoint.Problem ?? (breakpoint.IsEnabled ? null : "it is disabled in the console"),
            source,
            Line: source is null ? null : sources.LineForClient(line),
            InstructionReference: address is null ? null : $"0x{address:X6}"
        );
    }

    private void Forget(Breakpoint breakpoint)
    {
        _told.Remove(breakpoint);
        _asked.Remove(breakpoint);
        _fromConsole.Remove(breakpoint);
    }

    /// <summary>
    /// The editor shows one from the console in its margin, and from then on lists it with that file's own.
    /// </summary>
    private void Adopt(Breakpoint breakpoint)
    {
        if (_told[breakpoint].Source is null)
            return;
        var file = session.Debuggee.Map.LineAt(breakpoint.Addresses[0])!.Value.File;
        var path = session.Debuggee.Sources.PathOf(file);
        var group = GroupOf(new ClientFile(path ?? file, IsOnDisk: path is not null));
        _groups[group] = [.. _groups.GetValueOrDefault(group) ?? [], breakpoint];
        _fromConsole.Add(breakpoint);
    }

    private object ReplaceInFile(ClientFile file, JsonFields arguments)
    {
        var group = GroupOf(file);
        var adopted = (_groups.GetValueOrDefault(group) ?? []).FindAll(_fromConsole.Contains);
        return Replace(group, arguments, fields =>
        {
            var line = fields.Number("line", 0, int.MaxValue - 1);
            var wanted = New(BreakKind.Code, $"{file.Name}:{sources.LineFromClient(line)}", fields, file.IsOnDisk);

            // The editor knows only the line of one from the console, which must not lose its condition by that.
            var isPlain = wanted is { Condition: null, HitRule: null, LogMessage: null };
            return adopted.Find(each => isPlain && _told[each].Line == line) ?? wanted;
        });
    }

    private object Replace(string group, JsonFields arguments, Converter<JsonFields, Breakpoint> create) =>
        Replace(group, arguments.Objects("breakpoints").ConvertAll(create));

    private object Replace(string group, List<Breakpoint> wanted)
    {
        var unwanted = (_groups.GetValueOrDefault(group) ?? []).Except(wanted).ToList();
        session.Breakpoints.Remove(unwanted.Contains);
        unwanted.ForEach(Forget);
        _groups[group] = wanted;
        foreach (var added in wanted.Except(_fromConsole))
        {
            _asked[added] = (added.Condition, added.HitRule);
            session.Breakpoints.AddOrKeepPending(added);
        }

        return new { breakpoints = wanted.ConvertAll(Tell) };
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

    /// <summary>The protocol's Breakpoint.</summary>
    private sealed record Description(
        int Id,
        bool Verified,
        string? Message,
        DapSource? Source,
        int? Line,
        string? InstructionReference
    );
}
