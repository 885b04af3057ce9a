using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;

namespace Mn102.Debugging.Dap;

/// <summary>
/// Answers the requests that set breakpoints. Each request replaces one group: the breakpoints of a file, or all of one
/// kind.
/// <para>
/// The console and a restart change breakpoints too. So this keeps what the client was last told of each, and
/// <see cref="TakeChanges"/> compares that with the present.
/// </para>
/// </summary>
internal sealed class DapBreakpoints(DebugSession session, DapSources sources, DapViews views)
{
    private const string Functions = "function breakpoint";
    private const string Instructions = "instruction breakpoint";
    private const string Data = "data breakpoint";
    private const string Events = "exception";

    private readonly Dictionary<string, List<Breakpoint>> _groups = [];
    private readonly Dictionary<Breakpoint, DapBreakpoint> _told = [];
    private readonly HashSet<Breakpoint> _fromConsole = [];
    private readonly Dictionary<Breakpoint, (string? Condition, string? HitRule)> _requested = [];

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
            "setFunctionBreakpoints" => Replace(Functions, arguments, NewOnFunction),
            "setInstructionBreakpoints" => Replace(Instructions, arguments, NewOnInstruction),
            "setDataBreakpoints" => Replace(Data, arguments, NewOnData),
            "setExceptionBreakpoints" => Replace(Events, arguments.Texts("filters").ConvertAll(NewOnEvent)),
            "dataBreakpointInfo" => DataInfo(arguments),
            _ => null,
        };

    /// <summary>The reason that a "stopped" event gives for a breakpoint, which is the name of its group.</summary>
    public string ReasonFor(Breakpoint breakpoint)
    {
        foreach (var group in (string[])[Functions, Instructions, Data, Events])
        {
            if (MembersOf(group).Contains(breakpoint))
                return group;
        }

        return breakpoint.IsWatchpoint ? Data : "breakpoint";
    }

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

    /// <summary>
    /// Puts each breakpoint back as a fresh launch would have it. The reload that follows looks them up again.
    /// </summary>
    public void Reset()
    {
        foreach (var breakpoint in session.Breakpoints.All)
        {
            var asked = _requested.GetValueOrDefault(breakpoint, (breakpoint.Condition, HitRule: null));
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

    private static Breakpoint NewOnFunction(JsonFields fields) =>
        New(BreakKind.Code, fields.RequiredText("name"), fields);

    private static Breakpoint NewOnInstruction(JsonFields fields)
    {
        var address = $"({fields.RequiredText("instructionReference")})+{fields.Number("offset") ?? 0}";
        return New(BreakKind.Code, address, fields);
    }

    private static Breakpoint NewOnData(JsonFields fields)
    {
        var kind = fields.Text("accessType") switch
        {
            "read" => BreakKind.Read,
            "readWrite" => BreakKind.Access,
            _ => BreakKind.Write,
        };
        return New(kind, fields.RequiredText("dataId"), fields);
    }

    private static Breakpoint NewOnEvent(string name) =>
        Filters.TryGetValue(name, out var filter)
            ? new Breakpoint(filter.Kind, "")
            : throw new DebugException($"there is no filter '{name}'");

    private static string GroupOf(ClientFile file) => $"file {file.Key}";

    private List<Breakpoint> MembersOf(string group) => _groups.GetValueOrDefault(group) ?? [];

    /// <summary>Describes a breakpoint for the client, and remembers that the client knows it so.</summary>
    private DapBreakpoint Tell(Breakpoint breakpoint)
    {
        int? address = breakpoint is { Problem: null, Addresses: [var first, ..] } ? first : null;
        var line = address is null ? null : session.Debuggee.Map.LineAt(address.Value);
        var source = sources.SourceOf(line);
        _told[breakpoint] = new DapBreakpoint(
            breakpoint.Id,
            Verified: breakpoint.IsLive,
            Message: breakpoint.Problem ?? (breakpoint.IsEnabled ? null : "it is disabled in the console"),
            source,
            Line: source is null ? null : sources.LineForClient(line),
            InstructionReference: address is null ? null : $"0x{address:X6}"
        );
        return _told[breakpoint];
    }

    private void Forget(Breakpoint breakpoint)
    {
        _told.Remove(breakpoint);
        _requested.Remove(breakpoint);
        _fromConsole.Remove(breakpoint);
    }

    /// <summary>
    /// Puts a breakpoint from the console into the group of its file. The editor shows it in the margin, and from then
    /// on sends it with its own breakpoints for that file.
    /// </summary>
    private void Adopt(Breakpoint breakpoint)
    {
        if (_told[breakpoint].Source is null)
            return;
        var file = session.Debuggee.Map.LineAt(breakpoint.Addresses[0])!.Value.File;
        var path = session.Debuggee.Sources.PathOf(file);
        var group = GroupOf(new ClientFile(path ?? file, IsOnDisk: path is not null));
        _groups[group] = [.. MembersOf(group), breakpoint];
        _fromConsole.Add(breakpoint);
    }

    private object ReplaceInFile(ClientFile file, JsonFields arguments)
    {
        var group = GroupOf(file);
        var adopted = MembersOf(group).FindAll(_fromConsole.Contains);
        return Replace(group, arguments, fields =>
        {
            var line = fields.Number("line", 0, int.MaxValue - 1);
            var wanted = New(BreakKind.Code, $"{file.Name}:{sources.LineFromClient(line)}", fields, file.IsOnDisk);

            // The editor sends a breakpoint from the console back as a bare line. Keep the original, with its
            // condition.
            var isPlain = wanted is { Condition: null, HitRule: null, LogMessage: null };
            return adopted.Find(each => isPlain && _told[each].Line == line) ?? wanted;
        });
    }

    private object Replace(string group, JsonFields arguments, Converter<JsonFields, Breakpoint> create) =>
        Replace(group, arguments.Objects("breakpoints").ConvertAll(create));

    private object Replace(string group, List<Breakpoint> wanted)
    {
        var unwanted = MembersOf(group).Except(wanted).ToList();
        session.Breakpoints.Remove(unwanted.Contains);
        unwanted.ForEach(Forget);
        _groups[group] = wanted;
        foreach (var added in wanted.Except(_fromConsole))
        {
            _requested[added] = (added.Condition, added.HitRule);
            session.Breakpoints.AddOrKeepPending(added);
        }

        return new { breakpoints = wanted.ConvertAll(Tell) };
    }

    private Dictionary<string, object?> DataInfo(JsonFields arguments)
    {
        var parent = arguments.Number("variablesReference") ?? 0;
        var expression = views.ExpressionOf(parent, arguments.RequiredText("name"));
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
    private sealed record DapBreakpoint(
        int Id,
        bool Verified,
        string? Message,
        DapSource? Source,
        int? Line,
        string? InstructionReference
    );
}
