using System.Diagnostics;
using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Snapshots;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Workbench.Loading;

/// <summary>
/// Builds the session's machines: at the start, at a restart, when files are dropped on the page, and when watched
/// files change. Each is built whole before it takes over, so a failure changes nothing.
/// </summary>
internal sealed class MachineLoader : IDisposable
{
    /// <summary>From now to the first caption of a file: half a second.</summary>
    private const int FramesBeforeFirstCaption = 15;

    private readonly WorkbenchOptions _options;
    private readonly EepromFiles _eeproms = new();

    private readonly FirmwareOrigin _commandLineFirmware;

    /// <summary>What is running: that of the command line, unless the page has given other firmware.</summary>
    private FirmwareOrigin _firmware;

    /// <summary>The picture and captions that the page has given. They outlast a restart.</summary>
    private Programme _programme = new();
    private MachineOptions _powerOnOptions = new();
    private FileWatch _files = new([]);
    private long _polledAt;
    private bool _hasSeenChange;

    public MachineLoader(WorkbenchOptions options)
    {
        _options = options;
        _commandLineFirmware = new FirmwareOrigin(BuildFromCommandLine, options.BuiltInSource, IsFromDisk: true);
        _firmware = _commandLineFirmware;
        Machine machine;
        try
        {
            var notes = new BuildNotes();
            machine = _commandLineFirmware.Build(notes);
            Warnings = notes.Warnings;
        }
        catch (AssemblyException failure) when (options.Watches)
        {
            // An empty chip stands in until the source is mended.
            machine = new Machine(new FirmwareImage("no firmware", []));
            BuildError = DebugException.Explain(failure);
        }

        Session = new DebugSession(TargetOf(machine, _firmware));
        OnMachineInstalled();
    }

    public DebugSession Session { get; }

    /// <summary>Why the watched files did not build the last time; null if they did.</summary>
    public string? BuildError { get; private set; }

    public IReadOnlyList<Diagnostic> Warnings { get; private set; } = [];

    /// <summary>Goes up when there is another machine or another error.</summary>
    public int Generation { get; private set; }

    public bool Watches => _options.Watches;

    public VisibleArea Screen =>
        (Machine.Parts.OfType<VideoPart>().FirstOrDefault()?.Source.Standard ?? VideoStandard.Ntsc).Visible;

    private Machine Machine => Session.Debuggee.Machine;

    /// <summary>Reads the firmware again, and starts from power-on.</summary>
    public void Restart() => Restart(_firmware);

    /// <summary>Sends the programme's captions from their start, which begins a new history.</summary>
    public void RepeatCaptions()
    {
        var programme = Machine.Programme;
        if (programme.CaptionsName is null)
            throw new DebugException("the programme has no captions; open an SCC file");
        var captions = new Programme { Captions = programme.Captions, Field2Captions = programme.Field2Captions };
        Install(WithProgramme(Machine, captions), _firmware);
    }

    public void Open(DroppedFiles files)
    {
        var notes = new BuildNotes();
        var options = _powerOnOptions;
        var firmware = _firmware;
        var machine = Machine;
        var given = new Programme { Picture = files.ReadPicture(Screen), Captions = ReadCaptions(files) };
        var programme = new Programme
        {
            Picture = given.Picture ?? _programme.Picture,
            Captions = given.Captions ?? _programme.Captions,
        };
        if (files.HasFirmware)
        {
            firmware = new FirmwareOrigin(
                buildNotes => new Machine(files.ReadFirmware(options, buildNotes), options),
                files.Source,
                IsFromDisk: false
            );
            machine = firmware.Build(notes);
        }

        if (files.Snapshot is { } file)
        {
            var snapshot = new Snapshot(file.Name, file.Bytes);
            var before = machine.Image;
            machine = files.HasFirmware
                ? Machine.Resume(snapshot, before, SnapshotLoader.OptionsFor(machine, snapshot, new Programme()))
                : SnapshotLoader.Replace(machine, snapshot, new Programme());
            if (machine.Image != before)
                firmware = FirmwareOfSnapshot(snapshot, machine, notes);
        }

        var isOtherFirmware = firmware != _firmware;

        // A machine from power-on also needs the picture and captions that were dropped earlier.
        var isFromPowerOn = files is { HasFirmware: true, Snapshot: null };
        Install(WithProgramme(machine, isFromPowerOn ? programme : given), firmware);
        _programme = programme;
        if (isOtherFirmware)
            BuildError = null;
        var ofFirmware = isOtherFirmware ? notes.Warnings : Warnings;
        Warnings = [.. ofFirmware.Concat(given.Warnings.Select(Diagnostic.Of)).DistinctBy(warning => warning.Headline)];
    }

    /// <summary>Call it often. True if the watched files have changed and their machine has taken over.</summary>
    public bool Poll()
    {
        _eeproms.SaveChanges();
        if (!Watches || Stopwatch.GetElapsedTime(_polledAt) < FileWatch.Interval)
            return false;

        // The build comes one interval after a change is seen, so that the editor can finish saving.
        var isDue = _hasSeenChange;
        _hasSeenChange = !isDue && _files.HasChanged;
        _polledAt = Stopwatch.GetTimestamp();
        if (!isDue)
            return false;
        try
        {
            Restart(_commandLineFirmware);
            return true;
        }
        catch (Exception error) when (DebugException.Explain(error) is { } problem)
        {
            BuildError = problem;
            Generation++;
            return false;
        }
    }

    public void Dispose() => _eeproms.Dispose();

    /// <summary>The same moment with another picture, or with other captions, which then begin shortly.</summary>
    private static Machine WithProgramme(Machine machine, Programme programme)
    {
        if (programme == new Programme())
            return machine;
        if ((programme.Captions?.FirstFrame ?? programme.Field2Captions?.FirstFrame) is { } first)
        {
            var framesSoFar = machine.Scheduler.Now / (2 * Ticks.PerNtscField);
            programme = programme with
            {
                CaptionsStart = Timecode.OfFrame((int)(first - FramesBeforeFirstCaption - framesSoFar)),
            };
        }

        return machine.Parts.OfType<VideoPart>().Any()
            ? Machine.FromState(machine.SaveState(), machine.Image, machine.Options with { Programme = programme })
            : throw new DebugException("the board has no part of type video, so it can show no picture or captions");
    }

    /// <summary>The firmware that came in a snapshot, which a restart then powers on again.</summary>
    private static FirmwareOrigin FirmwareOfSnapshot(Snapshot snapshot, Machine resumed, BuildNotes notes)
    {
        var notice = $"the snapshot's own firmware is running: {snapshot.FirmwareName} as it was then";
        notes.Warnings.Add(Diagnostic.Of(new InputWarning(snapshot.Name, notice)));
        var image = resumed.Image;
        var options = resumed.Options;
        return new FirmwareOrigin(_ => new Machine(image, options), Source: _ => null, IsFromDisk: false);
    }

    private CaptionFile? ReadCaptions(DroppedFiles files) =>
        _powerOnOptions.Programme.AddParity ? files.ReadCaptions()?.WithParity() : files.ReadCaptions();

    private Machine BuildFromCommandLine(BuildNotes notes)
    {
        // A build that fails must be tried again when one of its files changes, too.
        _files = notes.Files;
        var machine = _options.Build(notes);
        _powerOnOptions = machine.Options;
        return machine;
    }

    private void Restart(FirmwareOrigin firmware)
    {
        var notes = new BuildNotes();
        Install(WithProgramme(firmware.Build(notes), _programme), firmware);
        Warnings = notes.Warnings;
        BuildError = null;
    }

    private DebugTarget TargetOf(Machine machine, FirmwareOrigin firmware) =>
        new(() => machine)
        {
            BuiltInSource = firmware.Source,
            ReadsSourceFromDisk = firmware.IsFromDisk,
            HistoryBytes = _options.HistoryBytes,
        };

    private void Install(Machine machine, FirmwareOrigin firmware)
    {
        _eeproms.CopyContentsTo(machine);
        var before = Session.Debuggee;
        Session.Reload(TargetOf(machine, firmware));
        BreakpointMover.FollowEdits(Session, before);
        _firmware = firmware;
        Generation++;
        OnMachineInstalled();
    }

    private void OnMachineInstalled()
    {
        // Reading the sources now caches the text that was built, whatever is saved over it later.
        if (Watches)
        {
            foreach (var file in Session.Debuggee.Map.Files)
                Session.Debuggee.Sources.LinesOf(file);
        }

        _eeproms.Attach(Machine);
    }

    /// <summary>
    /// How to build some firmware again, and where its source is. An image from the page could name any file as its
    /// source, so its source is never read from the disk.
    /// </summary>
    private sealed record FirmwareOrigin(
        Func<BuildNotes, Machine> Build,
        Func<string, string?> Source,
        bool IsFromDisk
    );
}
