using System.Collections.Concurrent;
using Mn102.Debugging.Code;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sources;

namespace Mn102.Scenarios;

/// <summary>Loads or assembles each firmware once, however many scenarios run it.</summary>
internal sealed class FirmwareCache(Func<RegisterMap, FirmwareImage> builtIn)
{
    private readonly ConcurrentDictionary<string, Lazy<FirmwareImage>> _images = [];

    /// <summary>What the scenario's machine is made from. The defaults give what it does not set itself.</summary>
    public (FirmwareImage Image, MachineOptions Options) Setup(Scenario scenario, MachineOptions defaults)
    {
        var registers = RegistersOf(scenario, defaults);
        var image = Get(scenario, registers);
        var options = defaults with
        {
            Chip = scenario.Model,
            Board = scenario.Board?.Build() ?? BoardDefinition.ReferenceTv,
            Registers = registers,
            Programme = new Programme
            {
                Captions = CaptionFile.Load(scenario.Captions),
                Field2Captions = CaptionFile.Load(scenario.CaptionsField2),
                AddParity = scenario.AddParity,
            },
            Characters = scenario.Charmap is { Path: var map } ? CharacterMap.Load(map) : defaults.Characters,
        };
        return (image, options);
    }

    /// <summary>
    /// Reads the board and the firmware, since these name further files: base boards and included sources.
    /// </summary>
    public void ReadInputs(Scenario scenario, MachineOptions defaults)
    {
        IgnoringErrors(() => scenario.Board?.Build());
        IgnoringErrors(() =>
        {
            var image = Get(scenario, RegistersOf(scenario, defaults));
            if (!scenario.IsOfDemo)
                SourceFiles.Protect(image, builtIn: _ => null);
        });
    }

    private static void IgnoringErrors(Action read)
    {
        try
        {
            read();
        }
        catch (Exception error) when (error is InputException or AssemblyException)
        {
            // The scenario reports it when its turn comes.
        }
    }

    private static RegisterMap RegistersOf(Scenario scenario, MachineOptions defaults) =>
        scenario.Registers is { Path: var path } ? RegisterMap.Default.WithCorrections(path) : defaults.Registers;

    private FirmwareImage Get(Scenario scenario, RegisterMap registers)
    {
        if (scenario.IsOfDemo)
            return Cached($"demo\n{scenario.Registers}", () => builtIn(registers));

        var paths = Array.ConvertAll(scenario.Firmware, scenario.Position.Resolve);

        // The key holds everything that the image depends on.
        var key = string.Join(
            '\n',
            [
                .. paths,
                .. scenario.Define,
                .. scenario.Include.Select(folder => folder.Path),
                $"{scenario.Script} {scenario.Base} {scenario.Registers} {scenario.Model == ChipModel.Core}",
            ]
        );
        return Cached(key, () => Load(scenario, paths, registers));
    }

    private static FirmwareImage Load(Scenario scenario, string[] paths, RegisterMap registers)
    {
        if (!Array.TrueForAll(paths, SourceFile.IsSource))
        {
            return paths is [var image] && scenario is { Define: [], Include: [], Script: null }
                ? FirmwareImage.Load(image, scenario.Base)
                : throw scenario.Position.Error(
                    "several files, 'define', 'include' and 'script' are for assembly source (.s, .asm) only"
                );
        }

        if (scenario.Base is not null)
            throw scenario.Position.Error("'base' is for raw images only, not for source");
        var sources = Array.ConvertAll(paths, SourceFile.Load);
        var position = scenario.Position.ToString();
        var options = new BuildOptions
        {
            Files = new DiskFileFinder(Array.ConvertAll(scenario.Include, folder => folder.Path)),
            Registers = () => registers,
            Definitions = Array.ConvertAll(scenario.Define, text => BuildOptions.Definition(position, text)),
            Layout = new LayoutOptions
            {
                ForBareCore = scenario.Model == ChipModel.Core,
                Scripts = scenario.Script is { Path: var script } ? [SourceFile.LoadScript(script)] : [],
            },
        };
        return Assembler.Build(sources, options).Image;
    }

    private FirmwareImage Cached(string key, Func<FirmwareImage> load) =>
        _images.GetOrAdd(key, new Lazy<FirmwareImage>(load)).Value;
}
