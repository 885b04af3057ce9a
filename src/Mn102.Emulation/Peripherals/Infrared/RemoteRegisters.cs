using Mn102.Emulation.Chip;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>One cause of the receiver's interrupt: its flag in RMIS and its enable in RMIR.</summary>
internal readonly record struct RemoteEvent(Field Flag, Field Enabled);

internal sealed class RemoteRegisters
{
    public RemoteRegisters(RegisterBus registers)
    {
        Register status = registers.Claim("RMIS"), control = registers.Claim("RMIR"), leader = registers.Claim("RMLD");
        var clock = registers.Claim("RMCS");
        (ResetsBitCount, ResetsOnSecondEdge, Format) = (status["BCRSTE"], status["BCEDGS"], status["FMTMON"]);
        (IsAutomatic, FixedFormat, IsFiltered, TimesFalls) = (control["MODAUTO"], control["MODSEL"], control["FILTRE"], control["POLSEL"]);
        (HeamaLeader, OldLeader) = (new(status["DOMESD"], control["LEADERE"]), new(status["M56BITD"], control["LEADERE"]));
        (Trailer, Byte) = (new(status["TRAILRD"], control["TRAILRE"]), new(status["DAT8D"], control["DAT8E"]));
        Edge = new(status["EDGED"], control["EDGEE"]);
        (WasLong, WasShort, Counter) = (clock["LONGDF"], clock["SHORTDF"], clock["TSCNT"]);
        (SlowFilter, SlowMode, LeaderLength) = (leader["SP"], leader["SPSLW"], leader["LD"]);
        (Divider, Shifter, Data) = (registers.Claim("RMTC")["RMTC"], registers.Claim("RMSR")["RMSR"], registers.Claim("RMTR")["RMTR"]);
        All = [status, control, leader, clock, Divider.Register, Shifter.Register, Data.Register];
        Off = registers.Claim("PCNT0")["RMCOFF"];
    }

    public Register[] All { get; }

    public Field Off { get; }

    public Field ResetsBitCount { get; }

    public Field ResetsOnSecondEdge { get; }

    /// <summary>1 for the 5-/6-bit format.</summary>
    public Field Format { get; }

    public Field IsAutomatic { get; }

    public Field FixedFormat { get; }

    public Field IsFiltered { get; }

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
}
