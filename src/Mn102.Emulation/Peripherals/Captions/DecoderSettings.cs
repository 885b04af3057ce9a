using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Captions;

internal enum ClampMode : byte
{
    [SavedAs("Automatic")]
    Automatic,

    [SavedAs("SyncTip")]
    SyncTip,

    [SavedAs("Pedestal")]
    Pedestal,

    [SavedAs("Off")]
    Off,
}

/// <summary>Samples after the separated HSYNC, both ends included.</summary>
internal readonly record struct SampleWindow([field: SavedAs("Start")] int Start, [field: SavedAs("End")] int End)
{
    public bool Contains(int position) => position >= Start && position <= End;
}

/// <summary>The registers that govern a decoder, decoded.</summary>
internal readonly record struct DecoderSettings
{
    /// <summary>Its logic has a clock.</summary>
    [field: SavedAs("IsRunning")]
    public bool IsRunning { get; init; }

    /// <summary>The converter is on and has its pin.</summary>
    [field: SavedAs("HasInput")]
    public bool HasInput { get; init; }

    [field: SavedAs("ClampMode")]
    public ClampMode ClampMode { get; init; }

    /// <summary>SCMING: the samples from one step of the clamp to the next.</summary>
    [field: SavedAs("ClampPeriod")]
    public int ClampPeriod { get; init; }

    /// <summary>The samples from BPPST on, in which the pedestal is measured.</summary>
    [field: SavedAs("PedestalWindow")]
    public SampleWindow PedestalWindow { get; init; }

    /// <summary>PCLV: the level that the pedestal is clamped to.</summary>
    [field: SavedAs("PedestalTarget")]
    public int PedestalTarget { get; init; }

    /// <summary>BSP: how far the sync threshold lies above half the tip level, while the pedestal is clamped.</summary>
    [field: SavedAs("PedestalSyncMargin")]
    public int PedestalSyncMargin { get; init; }

    /// <summary>PSP: the same, while the pedestal is not clamped.</summary>
    [field: SavedAs("TipSyncMargin")]
    public int TipSyncMargin { get; init; }

    /// <summary>Samples to a clock of the HSYNC separator.</summary>
    [field: SavedAs("HorizontalDivider")]
    public int HorizontalDivider { get; init; }

    /// <summary>Clocks of the HSYNC separator to one of the VSYNC separator.</summary>
    [field: SavedAs("VerticalDivider")]
    public int VerticalDivider { get; init; }

    /// <summary>
    /// Counted in clocks of the HSYNC separator, not in samples. A pulse before its start (HSEP2) is ignored. If none
    /// has come by its end (HSEP1), the separator makes one up.
    /// </summary>
    [field: SavedAs("HsyncWindow")]
    public SampleWindow HsyncWindow { get; init; }

    /// <summary>HLOCKLV: how many HSYNCs may be made up in one interval without losing lock.</summary>
    [field: SavedAs("MostCorrections")]
    public int MostCorrections { get; init; }

    /// <summary>HDISTW: the lines in that interval.</summary>
    [field: SavedAs("LockLines")]
    public int LockLines { get; init; }

    /// <summary>VPHASE: a VSYNC that is found this late in a line, or later, begins field 1.</summary>
    [field: SavedAs("FieldPhase")]
    public int FieldPhase { get; init; }

    [field: SavedAs("MasksEarlyVsync")]
    public bool MasksEarlyVsync { get; init; }

    /// <summary>VBIIRQ: the line after VSYNC on which the data interrupt is requested.</summary>
    [field: SavedAs("InterruptLine")]
    public int InterruptLine { get; init; }

    /// <summary>CRI1S to CRI1E: where the clock run-in gives the slicing level.</summary>
    [field: SavedAs("LevelWindow")]
    public SampleWindow LevelWindow { get; init; }

    /// <summary>CRI2S to CRI2E: where the clock run-in gives the phase of the bit clock.</summary>
    [field: SavedAs("PhaseWindow")]
    public SampleWindow PhaseWindow { get; init; }

    /// <summary>DATAS to DATAE: where the bits are taken.</summary>
    [field: SavedAs("DataWindow")]
    public SampleWindow DataWindow { get; init; }
}
