using Mn102.Emulation.Bus;

namespace Mn102.Emulation.Peripherals.I2c;

internal enum I2cRole
{
    SlaveReceiver,
    SlaveTransmitter,
    MasterReceiver,
    MasterTransmitter,
}

internal sealed class I2cRegisters
{
    public I2cRegisters(RegisterBus registers)
    {
        Command = registers.Claim("I2CDTRM");
        Status = registers.Claim("I2CDREC");
        Start = Command["STA"];
        Stop = Command["STP"];
        Refuses = Command["ACK"];
        Outgoing = Command["DT"];
        RoleField = Status["MODE"];
        SawStop = Status["STS"];
        LastBit = Status["LRB"];
        IsAddressed = Status["AAS"];
        LostArbitration = Status["LAB"];
        IsBusFree = Status["BB"];
        Incoming = Status["D"];
        OwnAddress = registers.Claim("I2CMYAD")["A"];
        Rate = registers.Claim("I2CCLK")["C"];
        Runs = registers.Claim("I2CBRST")["BRST"];
        SdaLevel = registers.Claim("I2CBSTS")["SDAS"];
        SclLevel = registers.Claim("I2CBSTS")["SCLS"];
        Channels = [registers.Claim("PCNT0")["I2CSEL0"], registers.Claim("PCNT0")["I2CSEL1"]];
        Off = registers.Claim("PCNT2")["I2COFF"];
    }

    public Register Command { get; }

    public Register Status { get; }

    public Field Start { get; }

    public Field Stop { get; }

    /// <summary>The level for the ninth bit when receiving.</summary>
    public Field Refuses { get; }

    public Field Outgoing { get; }

    public Field RoleField { get; }

    public Field SawStop { get; }

    public Field LastBit { get; }

    public Field IsAddressed { get; }

    public Field LostArbitration { get; }

    public Field IsBusFree { get; }

    public Field Incoming { get; }

    public Field OwnAddress { get; }

    public Field Rate { get; }

    public Field Runs { get; }

    public Field SdaLevel { get; }

    public Field SclLevel { get; }

    public Field[] Channels { get; }

    public Field Off { get; }

    public I2cRole Role
    {
        get => (I2cRole)RoleField.Value;
        set => RoleField.Set((int)value);
    }

    /// <summary>Both bits together act like neither.</summary>
    public bool AsksForStart => Start.IsSet && !Stop.IsSet;

    public bool AsksForStop => Stop.IsSet && !Start.IsSet;
}
