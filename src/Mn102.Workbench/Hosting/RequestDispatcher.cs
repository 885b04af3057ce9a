using System.Reflection;
using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Running;
using Mn102.Workbench.Views;

namespace Mn102.Workbench.Hosting;

/// <summary>Has a handler for each query and command of the protocol, and calls the one that a request names.</summary>
internal sealed class RequestDispatcher
{
    private readonly Dictionary<string, Func<PageRequest, object?>> _handlers = [];
    private readonly LiveMachine _live;

    public RequestDispatcher(LiveMachine live)
    {
        _live = live;
        AddQueries();
        AddCommands();
    }

    public IEnumerable<string> Names => _handlers.Keys;

    private Debuggee Debuggee => _live.Debuggee;

    /// <summary>The view for a query, and null for a command.</summary>
    public object? Answer(PageRequest request)
    {
        if (request.ParseError is { } error)
            throw new DebugException(error);
        return _handlers.TryGetValue(request.Name, out var handler)
            ? handler(request)
            : throw new DebugException($"there is no request '{request.Name}'");
    }

    private static string NameOf<T>() => typeof(T).GetCustomAttribute<RequestNameAttribute>()!.Name;

    private void AddQueries()
    {
        Query((SetupQuery _) => SetupViewBuilder.Build(_live));
        Query((CpuQuery _) => CpuViewBuilder.Build(_live));
        Query((EvaluateQuery query) => new EvaluationView(CpuViewBuilder.Evaluate(query.Text, Debuggee)));
        Query((ConsoleQuery _) => new ConsoleView([.. _live.Console.Lines]));
        Query((SourceQuery query) => CodeViewBuilder.Source(query, Debuggee));
        Query((DisassemblyQuery query) => CodeViewBuilder.Disassembly(query, Debuggee));
        Query((LocateQuery query) => CodeViewBuilder.Locate(query, Debuggee));
        Query((MemoryQuery query) => MemoryViewBuilder.Bytes(query, Debuggee));
        Query((VariablesQuery query) => MemoryViewBuilder.Variables(query, Debuggee));
        Query((LastStoreQuery query) => MemoryViewBuilder.LastStore(query, _live.Session));
        Query((RegistersQuery query) => RegistersViewBuilder.Build(query, _live.Session));
        Query((WarningsQuery _) => WarningsViewBuilder.Build(_live));
        Query((VramQuery _) => VramViewBuilder.Build(Debuggee));
        Query((DotQuery query) => DotViewBuilder.Build(query, _live));
        Query((PatternsQuery query) => PatternsViewBuilder.Build(query, Debuggee));
        Query((RasterQuery _) => RasterViewBuilder.Build(_live));
        Query((Line21Query query) => Line21ViewBuilder.Build(query, _live));
        Query((LogicQuery query) => LogicViewBuilder.Build(query, _live));
        Query((TrafficQuery _) => TrafficViewBuilder.Build(_live));
    }

    private void AddCommands()
    {
        var session = _live.Session;
        var playback = _live.Playback;
        var handlers = new CommandHandlers(session);
        Command<PauseCommand>(_ => playback.Pause());
        Command<GoCommand>(command => playback.Go(command.Stride));
        Command<BackCommand>((command, request) => playback.GoBack(command.Stride, request.Cancellation));
        Command<RunToCommand>(command => playback.RunTo(handlers.TextOf(command.Location)));
        Command<SeekCommand>(command => playback.Seek(command.Tick));
        Command<SpeedCommand>(command => playback.Speed = command.Percent / 100.0);
        Command<ResetChipCommand>(_ => session.Reset());
        Command<RestartCommand>(_ => _live.Restart());
        Command<RepeatCaptionsCommand>(_ => _live.RepeatCaptions());
        Command<PressKeyCommand>((command, request) => _live.Keys.Press(command.Key, command.IsFront, request.Sender));
        Command<ReleaseKeyCommand>((_, request) => _live.Keys.Release(request.Sender));
        Command<HideLayersCommand>(command => _live.HiddenLayers = (ScreenLayers)command.Layers);
        Command<SendTextCommand>(handlers.SendText);
        Command<AssignCommand>(command => session.Assign(command.Target, command.Value));
        Command<PokeCommand>(command => session.Poke(command.Address, [command.Value]));
        Command<ToggleBreakpointCommand>(handlers.ToggleBreakpoint);
        Command<ToggleWatchpointCommand>(handlers.ToggleWatchpoint);
        Command<EnableBreakpointCommand>(handlers.EnableBreakpoint);
        Command<DeleteBreakpointCommand>(handlers.DeleteBreakpoint);
        Command<ConsoleLineCommand>((command, request) => _live.Console.Enter(command.Line, request.Cancellation));
    }

    private void Query<TQuery, TView>(Func<TQuery, TView> build)
        where TQuery : PageQuery<TView>, new() =>
        _handlers.Add(NameOf<TQuery>(), request => build(RequestFields.Read<TQuery>(request.Fields)));

    private void Command<TCommand>(Action<TCommand> run)
        where TCommand : PageCommand, new() => Command<TCommand>((command, _) => run(command));

    private void Command<TCommand>(Action<TCommand, PageRequest> run)
        where TCommand : PageCommand, new()
    {
        object? Handle(PageRequest request)
        {
            _live.NoteChange();
            run(RequestFields.Read<TCommand>(request.Fields), request);
            return null;
        }

        _handlers.Add(NameOf<TCommand>(), Handle);
    }
}
