using System.ComponentModel;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Scenarios.Steps;

namespace Mn102.Scenarios;

/// <summary>One document of a scenario file: firmware on a board, and what to do to it and expect of it.</summary>
internal sealed record Scenario : SettingsRecord
{
    [Description("Names the scenario in reports. The default is the file's name.")]
    public string? Name { get; init; }

    [Description("Names an image, or one or more assembly sources. The word demo stands for the built-in TV firmware.")]
    public required string[] Firmware { get; init; }

    [Description("Defines names above every source. Write each as NAME or NAME=VALUE.")]
    public string[] Define { get; init; } = [];

    [Description("Lists the folders in which to look for include files.")]
    public FileName[] Include { get; init; } = [];

    [Description("Names a GNU ld script that links the sources.")]
    public FileName? Script { get; init; }

    [Description("Gives the address of a raw image. The default is 0x80000."), Limits(0, MemoryMap.AddressMask)]
    public int? Base { get; init; }

    [Description("Chooses the chip: mn102h75k (the default), mn102hf75k, mn102h85k, mn102hf85k or core.")]
    public string Chip { get; init; } = ChipModel.Mn102H75K.Name;

    [Description("Chooses the board: reference-tv (the default), none, a board file, or a board written out here.")]
    public BoardFile? Board { get; init; }

    [Description("Names a file of corrections to the register map.")]
    public FileName? Registers { get; init; }

    [Description("Names an SCC file for line 21 of field 1 (CC1, CC2). It replaces the board's.")]
    public FileName? Captions { get; init; }

    [Description("Names an SCC file for line 21 of field 2 (CC3, CC4). It replaces the board's.")]
    public FileName? CaptionsField2 { get; init; }

    [Description("If true, gives every caption byte odd parity, for files written without it. The default is false.")]
    public bool AddParity { get; init; }

    [Description("Names the character map that is used to read the text on the screen.")]
    public FileName? Charmap { get; init; }

    [Description("If true, any warning fails the scenario. The default is false.")]
    public bool Strict { get; init; }

    [Description("Lists what to do and what to expect, in order, starting at power-on.")]
    public required Step[] Steps { get; init; }

    public string Title => Name ?? Path.GetFileNameWithoutExtension(Position.File);

    public ChipModel Model =>
        ChipModel.All.FirstOrDefault(model => model.Name.Equals(Chip, StringComparison.OrdinalIgnoreCase))
        ?? throw Position.Error(
            $"there is no chip '{Chip}'{Spelling.HintOrList(Chip, ChipModel.All.Select(model => model.Name))}"
        );

    public bool IsOfDemo => Firmware is ["demo"];

    public override IEnumerable<string> OtherFiles => IsOfDemo ? [] : Firmware;

    public override void Check()
    {
        if (Firmware.Length == 0)
            throw Position.Error("'firmware' names no file");
        if (Steps.Length == 0)
            throw Position.Error("'steps' is empty, so nothing would be tested");
        _ = Model;
    }
}
