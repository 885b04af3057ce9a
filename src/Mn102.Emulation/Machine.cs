using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Inspection;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Setup;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Pictures;

namespace Mn102.Emulation;

/// <summary>A chip on its board with firmware loaded, fresh from reset. Looking at it never changes it.</summary>
public sealed class Machine : ISavableMachine
{
    private TvScreen? _screen;

    /// <summary>Builds the machine and loads the image.</summary>
    /// <exception cref="InputException">The image or the board does not fit the chip.</exception>
    public Machine(FirmwareImage image, MachineOptions? options = null)
    {
        Image = image;
        Options = options ?? new MachineOptions();
        var chip = Options.Chip == ChipModel.Core ? null : new Microcontroller(Options.ForChip());
        Device = (Device?)chip ?? new BareCore(Options.ForChip());
        Device.Load(image);
        Control = new RunControl(Device);
        Cpu = new CpuInspector(Device.Cpu);
        Memory = new MemoryInspector(Device);

        var board = (chip is null ? BoardDefinition.None : Options.Board).WithProgramme(Options.Programme);
        if (chip is null)
            return;
        Chip = new ChipInspector(chip);
        Pins = chip.Pins;
        Parts = [.. board.Parts.Select(recipe => AttachPart(recipe, chip.Pins))];
    }

    /// <summary>Machine cycles since power-on, HALT and DMA stalls included. The clock stands still in STOP.</summary>
    public long Cycles => Device.Scheduler.Cycle;

    /// <summary>Instructions executed since power-on.</summary>
    public long Instructions => Device.Cpu.State.Instructions;

    /// <summary>Emulated time since power-on.</summary>
    public double Seconds => (double)Device.Scheduler.Now / Ticks.PerSecond;

    /// <summary>The CPU's registers now.</summary>
    public CpuRegisters Registers => new(Device.Cpu.State);

    /// <summary>Misuse of the chip so far, in the order it first happened.</summary>
    public IReadOnlyList<RunWarning> Warnings => Logged(notes: false);

    /// <summary>Like <see cref="Warnings"/>, for things that are legal or harmless but worth knowing.</summary>
    public IReadOnlyList<RunWarning> Notes => Logged(notes: true);

    /// <summary>
    /// The inferred registers and assumed behaviours that the run has relied on; docs/accuracy.md explains them.
    /// </summary>
    public IReadOnlyList<string> Inferred => Device.Log.Inferred;

    /// <summary>The text layer's rows in the last whole field, top first.</summary>
    public IReadOnlyList<string> ScreenText => OsdFrame.Text(code => Options.Characters[code]);

    /// <summary>
    /// The chip or the bare core itself, for this project and its tests. Front ends use <see cref="Control"/>,
    /// <see cref="Cpu"/>, <see cref="Memory"/> and <see cref="Chip"/>, and a test holds them to that.
    /// </summary>
    internal Device Device { get; }

    internal RunControl Control { get; }

    internal CpuInspector Cpu { get; }

    internal MemoryInspector Memory { get; }

    /// <summary>Null on the bare core.</summary>
    internal ChipInspector? Chip { get; }

    internal Scheduler Scheduler => Device.Scheduler;

    internal RunLog Log => Device.Log;

    internal FirmwareImage Image { get; }

    internal MachineOptions Options { get; }

    /// <summary>What the board's video is showing, whether the options or the board's own file named it.</summary>
    internal Programme Programme => Video?.Source.Programme ?? new();

    internal VideoPart? Video => Parts.OfType<VideoPart>().FirstOrDefault();

    /// <summary>What the readers of the firmware, the register corrections and the captions had to say.</summary>
    internal InputWarning[] FileWarnings
    {
        get
        {
            InputWarning[] ofImage = Image.Doubt is { } warning ? [new InputWarning(Image.Name, warning)] : [];
            return [.. ofImage, .. Options.Registers.Warnings, .. Programme.Warnings];
        }
    }

    internal StateCatalog States => field ??= ListStates();

    internal IReadOnlyList<BoardPart> Parts { get; } = [];

    /// <summary>Null on the bare core.</summary>
    internal PinSet? Pins { get; }

    FirmwareImage ISavableMachine.Image => Image;

    MachineOptions ISavableMachine.Options => Options;

    IReadOnlyList<BoardPart> ISavableMachine.Parts => Parts;

    VideoSource? ISavableMachine.VideoSource => Video?.Source;

    StateCatalog ISavableMachine.States => States;

    private OsdFrame OsdFrame => Chip?.Osd.Frame ?? default;

    private TvScreen Screen => _screen ??= Video?.Screen ?? new TvScreen(video: null, power: null);

    /// <summary>A machine that goes on from a snapshot, exactly as the saved one would have.</summary>
    /// <param name="snapshot">From <see cref="SaveState"/>, of this release or an earlier one.</param>
    /// <param name="image">The same firmware.</param>
    /// <param name="options">
    /// With the same chip and board. The programme is the saved one, unless this names another.
    /// </param>
    /// <param name="name">What errors call the snapshot.</param>
    /// <exception cref="InputException">
    /// The snapshot is damaged, of another machine, or from a newer release.
    /// </exception>
    public static Machine FromState(
        byte[] snapshot,
        FirmwareImage image,
        MachineOptions? options = null,
        string name = "snapshot"
    ) => Resume(new Snapshot(name, snapshot), image, options ?? new MachineOptions());

    /// <summary>
    /// A machine that goes on from a snapshot, with the firmware, chip and board that the snapshot holds.
    /// </summary>
    /// <exception cref="InputException">
    /// The snapshot is damaged, of format 1, or has a part that a program made.
    /// </exception>
    public static Machine FromState(byte[] snapshot)
    {
        var saved = new Snapshot("snapshot", snapshot);
        return Resume(saved, saved.Firmware(), saved.Options(new MachineOptions()));
    }

    /// <summary>The contents of a snapshot file: firmware, chip, board, and the inputs that are yet to come.</summary>
    /// <exception cref="InputException">The state of a part is not plain data.</exception>
    public byte[] SaveState() => Snapshot.Save(this);

    /// <summary>Runs as fast as possible until one of the conditions is met.</summary>
    /// <param name="duration">Stop at the first instruction boundary this long from now.</param>
    /// <param name="until">Stop before the instruction at this address.</param>
    /// <param name="cancellation">Stop when this is cancelled.</param>
    public StopReason Run(Duration? duration = null, int? until = null, CancellationToken cancellation = default) =>
        Device.Run(duration, until, cancellation);

    /// <summary>The first part of the board that has this type, and this name if one is given.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public T Part<T>(string? name = null)
        where T : BoardPart =>
        Parts.OfType<T>().FirstOrDefault(part => name?.Equals(part.Name, StringComparison.OrdinalIgnoreCase) ?? true)
        ?? throw new KeyNotFoundException($"The board has no such {typeof(T).Name}.");

    /// <summary>
    /// Memory or registers as the CPU would read them, without side effects. Addresses wrap at 24 bits.
    /// </summary>
    public byte[] Peek(int address, int length)
    {
        var bytes = new byte[length];
        for (var i = 0; i < length; i++)
            bytes[i] = Device.Peek((address + i) & MemoryMap.AddressMask);
        return bytes;
    }

    /// <summary>
    /// What a viewer sees: the last two whole fields of the OSD over the programme, 640 by 480 (PAL: 768 by 576).
    /// </summary>
    public Picture Screenshot() => Screenshot(Screen.CreatePicture());

    /// <summary>Draws a screenshot over an earlier one, and returns that.</summary>
    public Picture Screenshot(Picture reused) => Screenshot(reused, hidden: ScreenLayers.None);

    /// <summary>
    /// From now on draws each field that the OSD finishes, always into the same picture, and calls back with that.
    /// </summary>
    public void WatchScreen(Action<Picture> fieldDrawn)
    {
        var picture = Screenshot();
        (Device as Microcontroller)?.Osd.FieldEnded += () =>
        {
            Screen.Draw(OsdFrame, Device.Scheduler.Now, picture, latestFieldOnly: true);
            fieldDrawn(picture);
        };
    }

    /// <summary>The OSD alone: a column per dot clock, two rows per scan line, opaque where YS is active.</summary>
    public Picture OsdPlane() => OsdFrame.ToPlane();

    /// <summary>A new machine at the saved moment.</summary>
    /// <exception cref="InputException">The firmware, chip or board is not the saved one.</exception>
    internal static Machine Resume(Snapshot snapshot, FirmwareImage image, MachineOptions options) =>
        snapshot.Resume(image, options, (firmware, chosen) => new Machine(firmware, chosen));

    /// <summary>Builds a chip and drops it, which loads its tables and code ahead of the first real machine.</summary>
    internal static void WarmUp() => GC.KeepAlive(new Microcontroller(new MachineOptions().ForChip()));

    /// <summary>A CPU register, a register of the chip or REGISTER.FIELD; null for any other name.</summary>
    /// <exception cref="InputException">The register has no such field. The error names the place.</exception>
    internal Cell? FindCell(string name, string place)
    {
        if (Cpu.Register(name) is { } cpuRegister)
            return cpuRegister;
        var parts = name.Split('.', 2);
        if (Chip is null || Options.Registers.Find(parts[0]) is not RegisterDefinition register)
            return null;
        if (parts is not [_, var fieldName])
            return Chip.Cell(register);
        if (register.FindField(fieldName) is { } field)
            return Chip.Cell(register, field);

        var hint = Spelling.HintOrList(fieldName, register.Fields.Select(each => each.Name));
        throw new InputException(place, $"{register.Name} has no field '{fieldName}'{hint}");
    }

    internal Picture Screenshot(Picture reused, ScreenLayers hidden)
    {
        Screen.Draw(OsdFrame with { Hidden = hidden }, Device.Scheduler.Now, reused, latestFieldOnly: false);
        return reused;
    }

    private BoardPart AttachPart(PartRecipe recipe, PinSet pins)
    {
        var part = recipe.Create();
        part.Name = recipe.Name;
        part.Context = new BoardContext(pins, Scheduler, recipe.Place);
        part.Attach(part.Context);

        // Only a note, since a program that never saves a snapshot works all the same.
        if (recipe.Settings is null && part.StateType is { } state && PlainData.Objection(state) is { } objection)
        {
            Log.Warn(
                BoardWarnings.PartState,
                part.Name,
                $"no snapshot can hold the part '{part.Name}', because {objection}"
            );
        }
        return part;
    }

    private StateCatalog ListStates()
    {
        var states = new StateCatalog();
        Device.AddStateTo(states, Image, DiagnosticCatalog.FindWarning);
        foreach (var part in Parts)
            part.AddStateTo(states);
        return states;
    }

    private List<RunWarning> Logged(bool notes) =>
        [
            .. Device
                .Log.Entries.Where(entry => entry.Kind.IsNote == notes)
                .Select(entry => new RunWarning(entry, Image.Describe(entry.Pc))),
        ];
}
