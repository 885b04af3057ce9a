using Mn102.Debugging;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Toolchain.Sources;
using Mn102.Workbench.Loading;
using Mn102.Workbench.Recording;

namespace Mn102.Workbench.Running;

/// <summary>
/// The machine on the workbench, with its controls and instruments. All open pages share it. Only the emulation thread
/// may call it.
/// </summary>
internal sealed class LiveMachine : IDisposable
{
    private long _notedChanges;
    private bool _startsWithFirstPage;

    public LiveMachine(WorkbenchOptions options)
    {
        Loader = new MachineLoader(options);
        Keys = new HeldKeys(Session);
        Traffic = new TrafficLog(Session);
        Recordings = new Recordings(Session);
        Playback = new Playback(Session, Keys);
        Console = new DebugConsole(Session, Playback, Restart);
        _startsWithFirstPage = !options.StartsPaused;
    }

    public MachineLoader Loader { get; }

    public DebugSession Session => Loader.Session;

    /// <summary>There is a new one after each restart or opened file.</summary>
    public Debuggee Debuggee => Session.Debuggee;

    public Playback Playback { get; }

    public HeldKeys Keys { get; }

    public DebugConsole Console { get; }

    public TrafficLog Traffic { get; }

    public Recordings Recordings { get; }

    public ScreenLayers HiddenLayers { get; set; }

    /// <summary>Goes up whenever something other than the passing of time may have changed what a page shows.</summary>
    public long Changes => _notedChanges + Playback.Stops + Loader.Generation;

    public void NoteChange() => _notedChanges++;

    /// <summary>The machine starts only when the first page opens, so that nobody misses the beginning.</summary>
    public void OnPageOpened()
    {
        if (_startsWithFirstPage && Loader.BuildError is null)
            Playback.Go(StepKind.Continue);
        _startsWithFirstPage = false;
        NoteChange();
    }

    /// <summary>New firmware starts at once. Anything else leaves the machine running or paused, as it was.</summary>
    public string Open(IReadOnlyList<FoundFile> uploaded)
    {
        var files = new DroppedFiles(uploaded);
        ReplaceMachine(() => Loader.Open(files), runs: Playback.IsRunning || files.HasFirmware);
        return $"Opened {string.Join(", ", files.OpenedNames)}";
    }

    public void Restart() => ReplaceMachine(Loader.Restart, Playback.IsRunning);

    public void RepeatCaptions() => ReplaceMachine(Loader.RepeatCaptions, Playback.IsRunning);

    public byte[] Screenshot() => Debuggee.Machine.Screenshot(Debuggee.Machine.Screenshot(), HiddenLayers).ToPng();

    /// <summary>
    /// Ends recordings that nobody asks for, and restarts if watched files have changed. Call it often.
    /// </summary>
    public void Poll()
    {
        Recordings.StopUnused();
        if (Loader.Poll())
            Playback.OnMachineReplaced(runs: true);
    }

    public void Dispose() => Loader.Dispose();

    private void ReplaceMachine(Action load, bool runs)
    {
        var old = Debuggee;
        Keys.ReleaseBeforeJump();
        try
        {
            load();
        }
        finally
        {
            if (Debuggee != old)
                Playback.OnMachineReplaced(runs);
        }
    }
}
