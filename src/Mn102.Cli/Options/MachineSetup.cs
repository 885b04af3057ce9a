using System.CommandLine;
using Mn102.Cli.Hosting;
using Mn102.Debugging.Code;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Snapshots;
using Mn102.Emulation;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Hosting;
using Mn102.Emulation.Snapshots;
using Mn102.Hardware;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Scenarios;
using Mn102.Toolchain.Sources;

namespace Mn102.Cli.Options;

/// <summary>The options of every command that makes a machine.</summary>
/// <param name="firmware">Null for a command that always runs the built-in firmware.</param>
internal sealed class MachineSetup(FirmwareOptions? firmware)
{
    private readonly ChipOption _chip = new();
    private readonly TextOption _watchdog = new(
        "--watchdog-cycles",
        "N",
        "The watchdog's period, in place of the assumed one."
    );
    private readonly RegistersOption _registers = new();
    private readonly EngineOption _engine = new();
    private readonly TextOption _loadState = new(
        "--load-state",
        "FILE",
        "Go on from a snapshot, which holds its firmware and board."
    );

    public BoardOptions Board { get; } = new();

    public VideoOptions Video { get; } = new();

    public FirmwareOptions? Firmware => firmware;

    /// <summary>What is shown unless an option names something else.</summary>
    public Programme DefaultProgramme { get; set; } = new();

    /// <summary>The built-in firmware on the reference TV, with nothing said about its programme.</summary>
    public bool IsPlainDemo(ParseResult arguments) =>
        (firmware?.IsBuiltIn(arguments) ?? true)
        && _chip.Read(arguments) != ChipModel.Core
        && Board.IsDefault(arguments)
        && arguments.FirstGiven(Video.All.Append(_loadState)) is null;

    public void AddTo(Command command)
    {
        firmware?.AddTo(command);
        command.AddOptions([_chip, .. Board.All, .. Video.All, _loadState, _watchdog, _registers, _engine]);

        firmware?.RequireImageUnless(command, _loadState);
    }

    /// <summary>The files that the command line names, and that <c>--watch</c> follows.</summary>
    public string?[] Inputs(ParseResult arguments) =>
        [
            firmware?.Path(arguments),
            arguments.GetValue(_registers),
            .. Board.Inputs(arguments),
            .. Video.Inputs(arguments),
        ];

    public Func<string, string?> BuiltInSource(ParseResult arguments) =>
        firmware?.Path(arguments) is null || firmware.IsBuiltIn(arguments) ? BuiltInFirmware.Source : _ => null;

    public DebugTarget Target(ParseResult arguments, Action<IEnumerable<Diagnostic>> warn) =>
        new(() => Create(arguments, warn)) { BuiltInSource = BuiltInSource(arguments) };

    /// <summary>
    /// Reads every file afresh. The EEPROM's file, if there is one, wins over a snapshot's contents, as it may be
    /// newer.
    /// </summary>
    public Machine Create(ParseResult arguments, Action<IEnumerable<Diagnostic>> warn)
    {
        var snapshot = _loadState.Read(arguments, (_, path) => Snapshot.Load(path));
        var (image, options) = Load(arguments, snapshot, warn);
        options = Video.AddTo(options with { Board = Board.Board(arguments, options) }, arguments);
        var machine = snapshot is null ? new Machine(image, options) : Machine.Resume(snapshot, image, options);
        SourceFiles.Protect(image, BuiltInSource(arguments));
        if (machine.FileWarnings is [_, ..] warnings)
            warn(warnings.Select(Diagnostic.Of));
        foreach (var eeprom in machine.Parts.OfType<Eeprom>())
        {
            if (eeprom.Settings.File is { Path: var file })
                EepromFile.Load(eeprom, file);
        }

        Board.ScheduleSignals(arguments, machine);
        return machine;
    }

    /// <summary>A snapshot says what the machine is, unless the command line says otherwise.</summary>
    private MachineOptions ReadOptions(ParseResult arguments, Snapshot? snapshot)
    {
        var options = new MachineOptions { Programme = DefaultProgramme, Engine = _engine.Read(arguments) };
        options = snapshot?.Options(options) ?? options;
        var watchdogCycles = _watchdog.Read<int?>(arguments, (option, text) =>
            AddressText.Number(option, text, 1, int.MaxValue)
        );
        return options with
        {
            Chip = arguments.GetValue(_chip) is null ? options.Chip : _chip.Read(arguments),
            Registers = _registers.Read(arguments, (_, path) => RegisterMap.Default.WithCorrections(path))
                ?? options.Registers,
            WatchdogCycles = watchdogCycles ?? options.WatchdogCycles,
        };
    }

    private (FirmwareImage, MachineOptions) Load(
        ParseResult arguments,
        Snapshot? snapshot,
        Action<IEnumerable<Diagnostic>> warn
    )
    {
        var options = ReadOptions(arguments, snapshot);
        if (firmware is null)
            return (AsSavedIn(snapshot, BuiltInFirmware.Assemble(options.Registers), options), options);
        if (firmware.Path(arguments) is not { } path)
        {
            firmware.RefuseOptionsWithoutImage(arguments);
            return (FirmwareOf(snapshot!, options.Registers), options);
        }

        if (ScenarioFinder.FindOne(path) is { } scenario)
        {
            var (image, ofScenario) = new FirmwareCache(BuiltInFirmware.Assemble).Setup(scenario, options);
            return (scenario.IsOfDemo ? AsSavedIn(snapshot, image, ofScenario) : image, ofScenario);
        }

        var named = firmware.Load(arguments, options, warn);
        return (firmware.IsBuiltIn(arguments) ? AsSavedIn(snapshot, named, options) : named, options);
    }

    /// <summary>
    /// The snapshot's firmware. If that equals today's built-in firmware, the latter is used, as it has source.
    /// </summary>
    private static FirmwareImage FirmwareOf(Snapshot snapshot, RegisterMap registers)
    {
        var demo = SnapshotLoader.MayBeOfDemo(snapshot) ? BuiltInFirmware.Assemble(registers) : null;
        if (demo is not null && snapshot.IsOf(demo))
            return demo;
        return SnapshotLoader.FirmwareOf(snapshot, atHand: null, registers);
    }

    /// <summary>Beside a snapshot, "demo" means the built-in firmware of the release that saved it.</summary>
    private static FirmwareImage AsSavedIn(Snapshot? snapshot, FirmwareImage demo, MachineOptions options) =>
        snapshot is not null && SnapshotLoader.MayBeOfDemo(snapshot)
            ? SnapshotLoader.FirmwareOf(snapshot, demo, options.Registers)
            : demo;
}
