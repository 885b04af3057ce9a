using System.CommandLine;
using Mn102.Cli.Hosting;
using Mn102.Debugging;
using Mn102.Debugging.Code;
using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Video;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Scenarios;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Options;

/// <summary>The options of every command that makes a machine.</summary>
/// <param name="firmware">Null for a command that always runs the built-in firmware.</param>
internal sealed class MachineSetup(FirmwareOptions? firmware)
{
    private readonly ChipOption _chip = new();
    private readonly TextOption _watchdog = new("--watchdog-cycles", "N", "The watchdog's period, in place of the assumed one.");
    private readonly RegistersOption _registers = new();
    private readonly EngineOption _engine = new();
    private readonly TextOption _loadState = new("--load-state", "FILE", "Go on from a snapshot of this firmware on this board.");

    public BoardOptions Board { get; } = new();

    public VideoOptions Video { get; } = new();

    public FirmwareOptions? Firmware => firmware;

    /// <summary>What is shown unless an option names something else.</summary>
    public Programme DefaultProgramme { get; set; } = new();

    /// <summary>The built-in firmware on the reference TV, with nothing said about its programme.</summary>
    public bool IsPlainDemo(ParseResult arguments) => (firmware?.IsBuiltIn(arguments) ?? true)
        && _chip.Read(arguments) != ChipModel.Core && Board.IsDefault(arguments)
        && arguments.FirstGiven(Video.All.Append(_loadState)) is null;

    public void AddTo(Command command)
    {
        firmware?.AddTo(command);
        foreach (var option in (Option[])[_chip, .. Board.All, .. Video.All, _loadState, _watchdog, _registers,
            _engine])
        {
            command.Options.Add(option);
        }
    }

    /// <summary>The files that the command line names, and that <c>--watch</c> follows.</summary>
    public string?[] Inputs(ParseResult arguments) =>
        [firmware?.Path(arguments), arguments.GetValue(_registers), .. Board.Inputs(arguments), .. Video.Inputs(arguments)];

    public Func<string, string?> BuiltInSource(ParseResult arguments) =>
        firmware?.IsBuiltIn(arguments) ?? true ? BuiltInFirmware.Source : _ => null;

    public DebugTarget Target(ParseResult arguments, Action<IEnumerable<Diagnostic>> warn) =>
        new(() => Create(arguments, warn)) { BuiltInSource = BuiltInSource(arguments) };

    /// <summary>Reads every file afresh. The EEPROM's file, if there is one, wins over a snapshot's contents, as it may be newer.</summary>
    public Machine Create(ParseResult arguments, Action<IEnumerable<Diagnostic>> warn)
    {
        var (image, options) = Load(arguments, warn);
        options = Video.AddTo(options with { Board = Board.Board(arguments, options) }, arguments);
        var machine = arguments.GetValue(_loadState) is { } path
            ? Machine.FromState(UserFiles.ReadBytes(path, role: FileRole.Snapshot), image, options, path)
            : new Machine(image, options);
        SourceFiles.Protect(image, BuiltInSource(arguments));
        if (image.Doubt is not null) warn(Diagnostic.DoubtsAbout(image));
        foreach (var eeprom in machine.Parts.OfType<Eeprom>())
        {
            if (eeprom.Settings.File is { Path: var file }) EepromFile.Load(eeprom, file);
        }

        Board.ScheduleSignals(arguments, machine);
        return machine;
    }

    private (FirmwareImage, MachineOptions) Load(ParseResult arguments, Action<IEnumerable<Diagnostic>> warn)
    {
        var options = new MachineOptions
        {
            Chip = _chip.Read(arguments),
            Programme = DefaultProgramme,
            Engine = _engine.Read(arguments),
            Registers = _registers.Load(arguments),
            WatchdogCycles = _watchdog.Read<int?>(arguments, (option, text) => AddressText.Number(option, text, 1, int.MaxValue)),
        };
        if (firmware is null) return (BuiltInFirmware.Assemble(options.Registers), options);
        return ScenarioFinder.FindOne(firmware.Path(arguments)) is { } scenario
            ? new FirmwareShelf(BuiltInFirmware.Assemble).Setup(scenario, options)
            : (firmware.Load(arguments, options, warn), options);
    }
}
