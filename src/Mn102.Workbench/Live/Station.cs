using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Toolchain.Sources;
using Mn102.Workbench.Recording;
using Mn102.Workbench.Views;

namespace Mn102.Workbench.Live;

/// <summary>
/// The set and all that is connected to it. Every open page sees this one. Only the <see cref="Desk"/> calls it.
/// </summary>
internal sealed class Station : IDisposable
{
    private readonly Dictionary<string, Action<Request>> _commands;
    private readonly Dictionary<string, Func<JsonFields, object>> _views;
    private long _touches;
    private bool _awaitsViewer;

    public Station(WorkbenchOptions options)
    {
        Loader = new Loader(options);
        (Fingers, Traffic, Tapes) = (new Fingers(Session), new Traffic(Session), new Tapes(Session));
        Transport = new Transport(Session, Fingers);
        Prompt = new Prompt(Session, Transport, Restart);
        _commands = Commands.For(this);
        _views = ViewTable.For(this);
        _awaitsViewer = !options.StartsPaused;
    }

    public Loader Loader { get; }

    public DebugSession Session => Loader.Session;

    public Transport Transport { get; }

    public Fingers Fingers { get; }

    public Prompt Prompt { get; }

    public Traffic Traffic { get; }

    public Tapes Tapes { get; }

    public ScreenLayers HiddenLayers { get; set; }

    /// <summary>Goes up whenever something other than the passing of time may have changed what a page shows.</summary>
    public long Changes => _touches + Transport.Stops + Loader.Generation;

    /// <summary>A page has opened. The set is switched on for the first, so that nobody misses its start.</summary>
    public void Welcome()
    {
        if (_awaitsViewer && Loader.BuildError is null)
            Transport.Go(StepKind.Continue);
        _awaitsViewer = false;
        _touches++;
    }

    public object? Answer(Request request)
    {
        if (request.Flaw is { } flaw)
            throw new DebugException(flaw);
        if (_views.TryGetValue(request.Name, out var view))
            return view(request.Fields);
        if (!_commands.TryGetValue(request.Name, out var command))
            throw new DebugException($"there is no request '{request.Name}'");

        _touches++;
        command(request);
        return null;
    }

    /// <summary>New firmware starts at once. Anything else leaves the machine running or paused, as it was.</summary>
    public string Open(IReadOnlyList<FoundFile> uploaded)
    {
        var files = new DroppedFiles(uploaded);
        Replace(() => Loader.Open(files), runs: Transport.IsRunning || files.HasFirmware);
        return $"Opened {string.Join(", ", files.Opened)}";
    }

    public void Restart() => Replace(Loader.Restart, Transport.IsRunning);

    public void RepeatCaptions() => Replace(Loader.RepeatCaptions, Transport.IsRunning);

    public byte[] Screenshot() =>
        Session.Debuggee.Machine.Screenshot(Session.Debuggee.Machine.Screenshot(), HiddenLayers).ToPng();

    /// <summary>To be called often.</summary>
    public void Tidy()
    {
        Tapes.StopUnwatched();
        if (Loader.Poll())
            Transport.Begin(runs: true);
    }

    public void Dispose() => Loader.Dispose();

    private void Replace(Action load, bool runs)
    {
        var old = Session.Debuggee;
        Fingers.LetGo();
        try
        {
            load();
        }
        finally
        {
            if (Session.Debuggee != old)
                Transport.Begin(runs);
        }
    }
}
