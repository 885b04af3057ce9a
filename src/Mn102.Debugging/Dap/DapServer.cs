using System.Collections.Concurrent;
using System.Text;
using Mn102.Debugging.Prompt;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;

namespace Mn102.Debugging.Dap;

/// <summary>A debug session behind the Debug Adapter Protocol. The machine runs in short slices between requests, on one thread.</summary>
/// <param name="connection">To the editor.</param>
/// <param name="open">Makes a target from a program and the options of the command line.</param>
internal sealed class DapServer(DapConnection connection, Func<string, IReadOnlyList<string>, DebugTarget> open)
{
    private const int ThreadId = 1;

    private readonly List<byte> _serial = [];
    private DebugSession? _session;
    private DapBreakpoints? _breakpoints;
    private DapViews? _views;
    private Motion? _motion;
    private Stop? _lastStop;
    private InputException? _broken;
    private DapDialect _dialect = new();
    private bool _stopsOnEntry, _isOver;

    /// <summary>Requests that end a search of the past, counted from when they arrive until they are dealt with.</summary>
    private int _urgentRequests;
    private CancellationTokenSource? _search;

    /// <summary>What follows the response to the request in hand.</summary>
    private Action? _then;

    private DebugSession Session => _session ?? throw new DebugException("nothing has been launched yet");

    /// <exception cref="InputException">The client's messages cannot be read.</exception>
    public void Serve(CancellationToken cancellation)
    {
        var requests = new BlockingCollection<DapRequest>(boundedCapacity: 1000);
        new Thread(() => Read(requests)) { IsBackground = true }.Start();
        while (!_isOver && !requests.IsCompleted && !cancellation.IsCancellationRequested)
        {
            if (requests.TryTake(out var request, millisecondsTimeout: _motion is null ? 100 : 0, CancellationToken.None)) Handle(request);
            if (_motion is not null && Session.Advance(_motion, 4 * Ticks.PerMillisecond) is { } stop) Stopped(stop);
            FlushSerial();
        }

        if (_broken is not null) throw _broken;
    }

    private static bool IsUrgent(DapRequest request) => request.Command is "pause" or "disconnect" or "terminate";

    private void Read(BlockingCollection<DapRequest> requests)
    {
        try
        {
            while (connection.Read() is { } request)
            {
                if (IsUrgent(request)) Interlocked.Increment(ref _urgentRequests);
                if (IsUrgent(request)) Volatile.Read(ref _search)?.Cancel();
                requests.Add(request);
            }
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            _broken = error as InputException;
        }

        requests.CompleteAdding();
    }

    private void Handle(DapRequest request)
    {
        if (IsUrgent(request)) Interlocked.Decrement(ref _urgentRequests);
        _then = null;
        try
        {
            connection.Respond(request, Answer(request.Command, request.Arguments));
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            connection.Refuse(request, problem);
            return;
        }

        _then?.Invoke();
    }

    private object? Answer(string command, JsonFields arguments) => command switch
    {
        "initialize" => Initialize(arguments),
        "launch" => Launch(arguments),
        "configurationDone" => Then(Start),
        "restart" => Restart(),
        "disconnect" => Then(() => _isOver = true),
        "terminate" => Then(Terminate),
        "threads" => new { threads = new[] { new { id = ThreadId, name = "MN102H" } } },
        "continue" => Move(Stride.Continue) ?? new { allThreadsContinued = true },
        "next" => Move(IsByInstruction(arguments) ? Stride.InstructionOver : Stride.LineOver),
        "stepIn" => Move(IsByInstruction(arguments) ? Stride.Instruction : Stride.Line),
        "stepOut" => Move(Stride.Out),
        "stepBack" => MoveBack(IsByInstruction(arguments) ? Stride.Instruction : Stride.LineOver),
        "reverseContinue" => MoveBack(Stride.Continue),
        "pause" => _motion is null ? null : Then(() => Stopped(Session.Pause())),
        "exceptionInfo" => new { exceptionId = "stop", description = string.Join('\n', _lastStop?.Reasons ?? []), breakMode = "always" },
        "evaluate" when arguments.Text("context") == "repl" && arguments.Text("expression") is ['>', .. var line] => RunCommand(line),
        _ when _session is null => throw new DebugException($"'{command}' cannot be answered before a launch"),
        _ => _breakpoints!.Answer(command, arguments) ?? _views!.Answer(command, arguments),
    };

    private static bool IsByInstruction(JsonFields arguments) => arguments.Text("granularity") == "instruction";

    private object? Then(Action action)
    {
        _then = action;
        return null;
    }

    private object Initialize(JsonFields arguments)
    {
        _dialect = DapDialect.Of(arguments);
        return new
        {
            supportsConfigurationDoneRequest = true,
            supportsFunctionBreakpoints = true,
            supportsConditionalBreakpoints = true,
            supportsHitConditionalBreakpoints = true,
            supportsLogPoints = true,
            supportsInstructionBreakpoints = true,
            supportsDataBreakpoints = true,
            supportsEvaluateForHovers = true,
            supportsStepBack = true,
            supportsSteppingGranularity = true,
            supportsSetVariable = true,
            supportsSetExpression = true,
            supportsReadMemoryRequest = true,
            supportsWriteMemoryRequest = true,
            supportsDisassembleRequest = true,
            supportsExceptionInfoRequest = true,
            supportsRestartRequest = true,
            supportsTerminateRequest = true,
            exceptionBreakpointFilters = DapBreakpoints.Filters.Select(each => new { filter = each.Key, label = each.Value.Label }),
        };
    }

    private object? Launch(JsonFields arguments)
    {
        if (arguments.Text("cwd") is { } folder)
        {
            Directory.SetCurrentDirectory(Directory.Exists(folder)
                ? folder : throw new DebugException($"cwd: there is no folder {folder}"));
        }

        _stopsOnEntry = arguments.Flag("stopOnEntry") ?? false;
        var session = new DebugSession(open(arguments.RequiredText("program"), arguments.Texts("args")))
        {
            StepsIntoInterrupts = arguments.Flag("stepIntoInterrupts") ?? false,
        };
        session.Noted += text => Output("console", text + "\n");
        session.Received += (_, value) => _serial.Add(value);
        (_session, _motion, _views) = (session, null, new DapViews(session, _dialect));
        _breakpoints = new DapBreakpoints(session, _views);

        // Breakpoints can be looked up only once there is firmware.
        return Then(() => connection.Announce("initialized"));
    }

    private void Start()
    {
        if (_session is null) return;
        _motion = _stopsOnEntry ? null : _session.Begin(Stride.Continue);
        if (_stopsOnEntry) Stopped(_session.Pause(), "entry");
    }

    private object? Restart()
    {
        Session.Reload();
        return Then(() =>
        {
            foreach (var each in Session.Breakpoints.All)
            {
                connection.Announce("breakpoint",
                new { reason = "changed", breakpoint = _breakpoints!.Describe(each) });
            }

            Start();
        });
    }

    private void Terminate()
    {
        _motion = null;
        connection.Announce("terminated");
    }

    private object? Move(Stride stride)
    {
        _motion = Session.Begin(stride);
        return null;
    }

    private object? MoveBack(Stride stride)
    {
        var session = Session;
        return Then(() => Stopped(session.Reverse(stride, NewSearch())));
    }

    private CancellationToken NewSearch()
    {
        var search = new CancellationTokenSource();
        Interlocked.Exchange(ref _search, search);
        if (Volatile.Read(ref _urgentRequests) > 0) search.Cancel();
        return search.Token;
    }

    private object RunCommand(string line)
    {
        List<string> lines = [];
        var (debuggee, pc) = (Session.Debuggee, Session.Debuggee.Pc);
        try
        {
            new CommandLineDebugger(Session, lines.Add) { MayMove = false }.Execute(line, NewSearch());
        }
        catch (AssertionException failure)
        {
            lines.Add(failure.Message);
        }

        if (debuggee != Session.Debuggee || pc != Session.Debuggee.Pc) Then(() => Stopped(Session.Pause(), "goto"));
        return new { result = string.Join('\n', lines), variablesReference = 0 };
    }

    private void Stopped(Stop stop, string? reason = null)
    {
        (_motion, _lastStop) = (null, stop);
        FlushSerial();
        var text = string.Join("; ", stop.Reasons);
        connection.Announce("stopped", new
        {
            reason = reason ?? stop.Kind switch
            {
                StopKind.Breakpoint => _breakpoints!.ReasonFor(stop.Hits[0].Breakpoint),
                StopKind.Fault => "exception",
                StopKind.Arrived => "step",
                StopKind.StartOfHistory => "entry",
                _ => "pause",
            },
            threadId = ThreadId,
            allThreadsStopped = true,
            text = text.Length == 0 ? null : text,
            hitBreakpointIds = stop.Hits.Select(hit => hit.Breakpoint.Id),
        });
    }

    private void FlushSerial()
    {
        if (_serial.Count > 0) Output("stdout", Encoding.Latin1.GetString([.. _serial]));
        _serial.Clear();
    }

    private void Output(string category, string output) => connection.Announce("output", new { category, output });
}
