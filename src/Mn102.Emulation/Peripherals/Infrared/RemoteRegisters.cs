using Mn102.Emulation.Bus;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>One cause of the receiver's interrupt: its flag in RMIS and its enable in RMIR.</summary>
internal readonly record struct RemoteEvent(Field Flag, Field Enabled);

/// <summary>The registers of the IR receiver, with their fields named for what they mean.</summary>
internal sealed class RemoteRegisters
{
    public RemoteRegisters(RegisterBus registers)
    {
        var status = registers.Claim("RMIS");
        var control = registers.Claim("RMIR");
        var leader = registers.Claim("RMLD");
        var clock = registers.Claim("RMCS");
        ResetsBitCount = status["BCRSTE"];
        ResetsOnSecondEdge = status["BCEDGS"];
        Format = status["FMTMON"];
        IsAutomatic = control["MODAUTO"];
        FixedFormat = control["MODSEL"];
        IsFiltered = control["FILTRE"];
        TimesFalls = control["POLSEL"];
        HeamaLeader = new(status["DOMESD"], control["LEADERE"]);
        OldLeader = new(status["M56BITD"], control["LEADERE"]);
        Trailer = new(status["TRAILRD"], control["TRAILRE"]);
        Byte = new(status["DAT8D"], control["DAT8E"]);
        Edge = new(status["EDGED"], control["EDGEE"]);
        WasLong = clock["LONGDF"];
        WasShort = clock["SHORTDF"];
        Counter = clock["TSCNT"];
        SlowFilter = leader["SP"];
        SlowMode = leader["SPSLW"];
        LeaderLength = leader["LD"];
        Divider = registers.Claim("RMTC")["RMTC"];
        Shifter = registers.Claim("RMSR")["RMSR"];
        Data = registers.Claim("RMTR")["RMTR"];
        All = [status, control, leader, clock, Divider.Register, Shifter.Register, Data.Register];
        Off = registers.Claim("PCNT0")["RMCOFF"];
    }

    public Register[] All { get; }

    public Field Off { get; }

    /// <summary>BCRSTE: the first or second edge of a frame starts a new byte, for frames without a leader.</summary>
    public Field ResetsBitCount { get; }

    public Field ResetsOnSecondEdge { get; }

    /// <summary>FMTMON, the format in force. 0: HEAMA; 1: the old 5-/6-bit format.</summary>
    public Field Format { get; }

    public Field IsAutomatic { get; }

    /// <summary>MODSEL: the format to use unless <see cref="IsAutomatic"/> lets each leader choose it.</summary>
    public Field FixedFormat { get; }

    public Field IsFiltered { get; }

    /// <summary>POLSEL, the active edge. 0: rising; 1: falling.</summary>
    public Field TimesFalls { get; }

    public RemoteEvent HeamaLeader { get; }

    public RemoteEvent OldLeader { get; }

    public RemoteEvent Trailer { get; }

    public RemoteEvent Byte { get; }

    public RemoteEvent Edge { get; }

    public Field WasLong { get; }

    public Field WasShort { get; }

    public Field Counter { get; }

    public Field SlowFilter { get; }

    public Field SlowMode { get; }

    public Field LeaderLength { get; }

    public Field Divider { get; }

    public Field Shifter { get; }

    public Field Data { get; }

    public bool AllowsHeama => IsAutomatic.IsSet || !FixedFormat.IsSet;

    public bool AllowsOldFormat => IsAutomatic.IsSet || FixedFormat.IsSet;
}
