using System.Collections.Concurrent;
using System.Text;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Prompt;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Time;
using Mn102.Hardware.Input;

namespace Mn102.Debugging.Dap;

/// <summary>
/// Serves a <see cref="DebugSession"/> to an editor over the Debug Adapter Protocol.
/// <para>
/// One thread reads requests into a queue. The thread that calls <see cref="Serve"/> does everything else: it answers a
/// request, runs the machine for a short portion if that is running, and starts again. This class handles launching,
/// running and stopping. It passes other requests to <see cref="DapBreakpoints"/> and <see cref="DapViews"/>.
/// </para>
/// <para>
/// The protocol wants a response before the events that the request causes, so a handler leaves such work with
/// <see cref="AfterResponse"/>. A search of the past is not cut into portions. The reading thread therefore cancels it
/// when an urgent request, such as "pause", arrives.
/// </para>
/// </summary>
/// <param name="connection">To the editor.</param>
/// <param name="open">Makes a target from a program and the options of the command line.</param>
internal sealed class DapServer(DapConnection connection, Func<string, IReadOnlyList<string>, DebugTarget> open)
{
    private const int ThreadId = 1;
    private const long PortionTicks = 4 * Ticks.PerMillisecond;
    private const int IdleWaitMilliseconds = 100;

    private readonly List<byte> _serial = [];
    private readonly string _startFolder = Environment.CurrentDirectory;
    private DapLaunch? _launch;
    private DebugSession? _session;
    private DapChanges? _changes;
    private DapBreakpoints? _breakpoints;
    private DapViews? _views;

    /// <summary>Null while the machine is stopped.</summary>
    private StepPlan? _plan;
    private Stop? _lastStop;
    private InputException? _readError;
    private DapDialect _dialect = new();
    private bool _isOver;

    /// <summary>
    /// How many urgent requests are waiting in the queue. While there are any, no search of the past may run.
    /// </summary>
    private int _urgentRequests;
    private CancellationTokenSource? _search;

    /// <summary>What to do once the present request has been answered.</summary>
    private Action? _afterResponse;

    private DebugSession Session => _session ?? throw new DebugException("nothing has been launched yet");

    /// <exception cref="InputException">The client's messages cannot be read.</exception>
    public void Serve(CancellationToken cancellation)
    {
        var requests = new BlockingCollection<DapRequest>(boundedCapacity: 1000);
        new Thread(() => ReadRequests(requests)) { IsBackground = true }.Start();
        while (!_isOver && !requests.IsCompleted && !cancellation.IsCancellationRequested)
        {
            var wait = _plan is null ? IdleWaitMilliseconds : 0;
            if (requests.TryTake(out var request, wait, CancellationToken.None))
                Handle(request);
            if (_plan is not null && Session.Advance(_plan, PortionTicks) is { } stop)
                OnRunEnded(stop);
            FlushSerial();
        }

        if (_readError is not null)
            throw _readError;
    }

    private static bool IsUrgent(DapRequest request) => request.Command is "pause" or "disconnect" or "terminate";

    private void ReadRequests(BlockingCollection<DapRequest> requests)
    {
        try
        {
            while (connection.Read() is { } request)
            {
                if (IsUrgent(request))
                {
                    Interlocked.Increment(ref _urgentRequests);
                    Volatile.Read(ref _search)?.Cancel();
                }

                requests.Add(request);
            }
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            _readError = error as InputException;
        }

        requests.CompleteAdding();
    }

    private void Handle(DapRequest request)
    {
        if (IsUrgent(request))
            Interlocked.Decrement(ref _urgentRequests);
        _afterResponse = null;
        var debuggee = _session?.Debuggee;
        var pc = debuggee?.Pc;
        try
        {
            connection.Respond(request, Answer(request.Command, request.Arguments));
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            // A script in the console may have changed something before it failed.
            connection.Refuse(request, problem);
        }

        if (request.Command is "evaluate" or "setVariable" or "setExpression" or "writeMemory" or "restart")
            AnnounceChanges(hasJumped: debuggee != _session?.Debuggee || pc != _session?.Debuggee.Pc);
        _afterResponse?.Invoke();
    }

    private object? Answer(string command, JsonFields arguments) =>
        command switch
        {
            "initialize" => Initialize(arguments),
            "launch" => Launch(arguments),
            "configurationDone" => AfterResponse(Start),
            "restart" => Restart(arguments),
            "disconnect" => AfterResponse(() => _isOver = true),
            "terminate" => AfterResponse(Terminate),
            "threads" => new { threads = new[] { new { id = ThreadId, name = "MN102H" } } },
            "continue" => Continue(),
            "next" => Move(IsByInstruction(arguments) ? StepKind.InstructionOver : StepKind.LineOver),
            "stepIn" => Move(IsByInstruction(arguments) ? StepKind.Instruction : StepKind.Line),
            "stepOut" => Move(StepKind.Out),
            "stepBack" => MoveBack(IsByInstruction(arguments) ? StepKind.Instruction : StepKind.LineOver),
            "reverseContinue" => MoveBack(StepKind.Continue),
            "pause" => _plan is null ? null : AfterResponse(() => AnnounceStop(Session.Pause())),
            "exceptionInfo" => new
            {
                exceptionId = "stop",
                description = string.Join('\n', _lastStop?.Reasons ?? []),
                breakMode = "always",
            },
            "evaluate" when arguments.Text("context") == "repl" && arguments.Text("expression") is ['>', .. var line] =>
                RunCommand(line),
            _ when _session is null => throw new DebugException($"'{command}' cannot be answered before a launch"),
            _ => _breakpoints!.Answer(command, arguments) ?? _views!.Answer(command, arguments),
        };

    private static bool IsByInstruction(JsonFields arguments) => arguments.Text("granularity") == "instruction";

    /// <summary>Leaves an action for after the response, and returns the empty body of that response.</summary>
    private object? AfterResponse(Action action)
    {
        _afterResponse = action;
        return null;
    }

    private object Initialize(JsonFields arguments)
    {
        _dialect = DapDialect.Of(arguments);
        return DapCapabilities.All;
    }

    private object? Launch(JsonFields arguments)
    {
        var launch = DapLaunch.Of(arguments);
        var session = InFolderOf(launch, () => new DebugSession(open(launch.Program, launch.Options)));
        launch.Configure(session);
        session.Noted += text => Output("console", text + "\n");
        session.Received += (_, value) => _serial.Add(value);

        var sources = new DapSources(session, _dialect);
        var memory = new DapMemory(session);
        _launch = launch;
        _session = session;
        _plan = null;
        _views = new DapViews(session, _dialect, sources, memory);
        _breakpoints = new DapBreakpoints(session, sources, _views);
        _changes = new DapChanges(session, connection, _dialect, memory);

        // Breakpoints can be looked up only once there is firmware.
        return AfterResponse(() => connection.Announce("initialized"));
    }

    /// <summary>
    /// Starts again as a fresh launch does, but keeps the breakpoints, which the client does not send again. If it
    /// fails, nothing changes.
    /// </summary>
    private object? Restart(JsonFields arguments)
    {
        var session = Session;
        var launch = arguments.Has("arguments") ? DapLaunch.Of(arguments.Object("arguments")) : _launch!;
        InFolderOf(launch, () =>
        {
            var target = open(launch.Program, launch.Options);
            var machine = target.Create();
            launch.Configure(session);
            _breakpoints!.Reset();
            session.Reload(target, machine);
            return session;
        });
        _launch = launch;
        _plan = null;
        _lastStop = null;
        return AfterResponse(() =>
        {
            Start();
            if (_plan is not null)
                connection.Announce("continued", new { threadId = ThreadId, allThreadsContinued = true });
        });
    }

    /// <summary>Moves to the launch's folder, and stays there unless the loading fails.</summary>
    private DebugSession InFolderOf(DapLaunch launch, Func<DebugSession> load)
    {
        var folder = Path.Combine(_startFolder, launch.Folder ?? "");
        if (!Directory.Exists(folder))
            throw new DebugException($"cwd: there is no folder {launch.Folder}");
        var before = Environment.CurrentDirectory;
        try
        {
            Environment.CurrentDirectory = folder;
            return load();
        }
        catch (Exception) when (Directory.Exists(before))
        {
            Environment.CurrentDirectory = before;
            throw;
        }
    }

    private void Start()
    {
        if (_session is null)
            return;
        _plan = _launch!.StopsOnEntry ? null : _session.Begin(StepKind.Continue);
        if (_launch.StopsOnEntry)
            AnnounceStop(_session.Pause(), "entry");
    }

    /// <summary>After the response to a request, tells the client what else the request has changed.</summary>
    private void AnnounceChanges(bool hasJumped)
    {
        AnnounceBreakpoints();
        _changes?.Announce(hasJumped);
        if (!hasJumped || _afterResponse is not null)
            return;
        if (_plan is not null && !_launch!.Debugs)
            _plan = Session.Begin(StepKind.Continue);
        else
            AnnounceStop(Session.Pause(), "goto");
    }

    private void AnnounceBreakpoints()
    {
        foreach (var change in _breakpoints?.TakeChanges() ?? [])
            connection.Announce("breakpoint", change);
    }

    /// <summary>Without debugging there is nothing to stop for, so a run that can go no further is over.</summary>
    private void OnRunEnded(Stop stop)
    {
        if (_launch!.Debugs || stop.Kind != StopKind.Asleep)
        {
            AnnounceStop(stop);
            return;
        }

        FlushSerial();
        Output("console", stop.Cause + "\n");
        Terminate();
    }

    private void Terminate()
    {
        _plan = null;
        connection.Announce("terminated");
    }

    private object Continue()
    {
        Move(StepKind.Continue);
        return new { allThreadsContinued = true };
    }

    private object? Move(StepKind stepKind)
    {
        _plan = Session.Begin(stepKind);
        return null;
    }

    private object? MoveBack(StepKind stepKind)
    {
        var session = Session;
        return AfterResponse(() => AnnounceStop(session.Reverse(stepKind, NewSearch())));
    }

    private CancellationToken NewSearch()
    {
        var search = new CancellationTokenSource();
        Interlocked.Exchange(ref _search, search);
        if (Volatile.Read(ref _urgentRequests) > 0)
            search.Cancel();
        return search.Token;
    }

    private object RunCommand(string line)
    {
        List<string> lines = [];
        try
        {
            new CommandLineDebugger(Session, lines.Add) { MayMove = false }.Execute(line, NewSearch());
        }
        catch (AssertionException failure)
        {
            lines.Add(failure.Message);
        }

        return new { result = string.Join('\n', lines), variablesReference = 0 };
    }

    private void AnnounceStop(Stop stop, string? reason = null)
    {
        _plan = null;
        _lastStop = stop;
        FlushSerial();
        var text = string.Join("; ", stop.Reasons);
        connection.Announce(
            "stopped",
            new
            {
                reason = reason ?? ReasonFor(stop),
                threadId = ThreadId,
                allThreadsStopped = true,
                text = text.Length == 0 ? null : text,
                hitBreakpointIds = stop.Hits.Select(hit => hit.Breakpoint.Id),
            }
        );

        // A temporary breakpoint that was hit is gone now.
        AnnounceBreakpoints();
    }

    private string ReasonFor(Stop stop) =>
        stop.Kind switch
        {
            StopKind.Breakpoint => _breakpoints!.ReasonFor(stop.Hits[0].Breakpoint),
            StopKind.Fault => "exception",
            StopKind.Arrived => "step",
            StopKind.StartOfHistory => "entry",
            _ => "pause",
        };

    private void FlushSerial()
    {
        if (_serial.Count > 0)
            Output("stdout", Encoding.Latin1.GetString([.. _serial]));
        _serial.Clear();
    }

    private void Output(string category, string output) => connection.Announce("output", new { category, output });
}
