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
internal readonly record struct Window([field: SavedAs("Start")] int Start, [field: SavedAs("End")] int End)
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

    /// <summary>SCMING.</summary>
    [field: SavedAs("ClampPeriod")]
    public int ClampPeriod { get; init; }

    /// <summary>BPPST on.</summary>
    [field: SavedAs("PedestalWindow")]
    public Window PedestalWindow { get; init; }

    /// <summary>PCLV.</summary>
    [field: SavedAs("PedestalTarget")]
    public int PedestalTarget { get; init; }

    /// <summary>BSP and PSP: the sync threshold above half the tip level, in each clamping mode.</summary>
    [field: SavedAs("PedestalSyncMargin")]
    public int PedestalSyncMargin { get; init; }

    [field: SavedAs("TipSyncMargin")]
    public int TipSyncMargin { get; init; }

    /// <summary>Samples to a clock of the HSYNC separator.</summary>
    [field: SavedAs("HorizontalDivider")]
    public int HorizontalDivider { get; init; }

    /// <summary>Clocks of the HSYNC separator to one of the VSYNC separator.</summary>
    [field: SavedAs("VerticalDivider")]
    public int VerticalDivider { get; init; }

    /// <summary>
    /// HSEP2 and HSEP1: in separator clocks, the earliest HSYNC that is believed, and when one is made up.
    /// </summary>
    [field: SavedAs("HsyncWindow")]
    public Window HsyncWindow { get; init; }

    /// <summary>HLOCKLV and HDISTW.</summary>
    [field: SavedAs("MostCorrections")]
    public int MostCorrections { get; init; }

    [field: SavedAs("LockLines")]
    public int LockLines { get; init; }

    /// <summary>VPHASE.</summary>
    [field: SavedAs("FieldPhase")]
    public int FieldPhase { get; init; }

    [field: SavedAs("MasksEarlyVsync")]
    public bool MasksEarlyVsync { get; init; }

    /// <summary>VBIIRQ.</summary>
    [field: SavedAs("InterruptLine")]
    public int InterruptLine { get; init; }

    /// <summary>CRI1, CRI2 and DATA.</summary>
    [field: SavedAs("LevelWindow")]
    public Window LevelWindow { get; init; }

    [field: SavedAs("PhaseWindow")]
    public Window PhaseWindow { get; init; }

    [field: SavedAs("DataWindow")]
    public Window DataWindow { get; init; }
}
