namespace Mn102.Emulation.Peripherals.Captions;

internal enum ClampMode : byte
{
    Automatic,
    SyncTip,
    Pedestal,
    Off,
}

/// <summary>Samples after the separated HSYNC, both ends included.</summary>
internal readonly record struct Window(int Start, int End)
{
    public bool Contains(int position) => position >= Start && position <= End;
}

/// <summary>The registers that govern a decoder, decoded.</summary>
internal readonly record struct DecoderSettings
{
    /// <summary>Its logic has a clock.</summary>
    public bool IsRunning { get; init; }

    /// <summary>The converter is on and has its pin.</summary>
    public bool HasInput { get; init; }

    public ClampMode ClampMode { get; init; }

    /// <summary>SCMING.</summary>
    public int ClampPeriod { get; init; }

    /// <summary>BPPST on.</summary>
    public Window PedestalWindow { get; init; }

    /// <summary>PCLV.</summary>
    public int PedestalTarget { get; init; }

    /// <summary>BSP and PSP: the sync threshold above half the tip level, in each clamping mode.</summary>
    public int PedestalSyncMargin { get; init; }

    public int TipSyncMargin { get; init; }

    /// <summary>Samples to a clock of the HSYNC separator.</summary>
    public int HorizontalDivider { get; init; }

    /// <summary>Clocks of the HSYNC separator to one of the VSYNC separator.</summary>
    public int VerticalDivider { get; init; }

    /// <summary>
    /// HSEP2 and HSEP1: in separator clocks, the earliest HSYNC that is believed, and when one is made up.
    /// </summary>
    public Window HsyncWindow { get; init; }

    /// <summary>HLOCKLV and HDISTW.</summary>
    public int MostCorrections { get; init; }

    public int LockLines { get; init; }

    /// <summary>VPHASE.</summary>
    public int FieldPhase { get; init; }

    public bool MasksEarlyVsync { get; init; }

    /// <summary>VBIIRQ.</summary>
    public int InterruptLine { get; init; }

    /// <summary>CRI1, CRI2 and DATA.</summary>
    public Window LevelWindow { get; init; }

    public Window PhaseWindow { get; init; }

    public Window DataWindow { get; init; }
}
