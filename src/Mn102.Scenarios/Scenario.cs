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
    [Description("What reports call it. Default the file's name.")]
    public string? Name { get; init; }

    [Description("An image, or one or more assembly sources; or the word demo for the built-in TV firmware.")]
    public required string[] Firmware { get; init; }

    [Description("Names to define above every source, as NAME or NAME=VALUE.")]
    public string[] Define { get; init; } = [];

    [Description("Folders to look for include files in.")]
    public FileName[] Include { get; init; } = [];

    [Description("A GNU ld script to link the sources by.")]
    public FileName? Script { get; init; }

    [Description("Where a raw image goes. Default 0x80000."), Limits(0, MemoryMap.AddressMask)]
    public int? Base { get; init; }

    [Description("mn102h75k (the default), mn102hf75k, mn102h85k, mn102hf85k or core.")]
    public string Chip { get; init; } = ChipModel.Mn102H75K.Name;

    [Description("reference-tv (the default), none, a board file, or a board written out here.")]
    public BoardFile? Board { get; init; }

    [Description("A file of corrections to the register map.")]
    public FileName? Registers { get; init; }

    [Description("An SCC file for line 21 of field 1 (CC1, CC2), in place of the board's.")]
    public FileName? Captions { get; init; }

    [Description("An SCC file for line 21 of field 2 (CC3, CC4), in place of the board's.")]
    public FileName? CaptionsField2 { get; init; }

    [Description("Whether to give every caption byte odd parity, for files written without it. Default false.")]
    public bool AddParity { get; init; }

    [Description("A character map, by which the text on the screen is read.")]
    public FileName? Charmap { get; init; }

    [Description("Whether any warning fails the scenario. Default false.")]
    public bool Strict { get; init; }

    [Description("What to do and expect, in order, from power-on.")]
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
