using Mn102.Emulation.Bus;

namespace Mn102.Emulation.Peripherals.I2c;

/// <summary>The values of I2CDREC.MODE. An idle controller shows the first.</summary>
internal enum I2cRole
{
    SlaveReceiver,
    SlaveTransmitter,
    MasterReceiver,
    MasterTransmitter,
}

/// <summary>The registers of the I2C controller, with their fields named for what they mean.</summary>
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

    /// <summary>ACK, the level of the ninth bit when receiving. 0: acknowledge; 1: do not.</summary>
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

    /// <summary>BRST. 0: the controller is held in reset; 1: it runs.</summary>
    public Field Runs { get; }

    public Field SdaLevel { get; }

    public Field SclLevel { get; }

    /// <summary>I2CSEL0 and I2CSEL1, which connect the two pairs of pins.</summary>
    public Field[] Channels { get; }

    public Field Off { get; }

    public I2cRole Role
    {
        get => (I2cRole)RoleField.Value;
        set => RoleField.Set((int)value);
    }

    /// <summary>STA and STP together act like neither.</summary>
    public bool AsksForStart => Start.IsSet && !Stop.IsSet;

    public bool AsksForStop => Stop.IsSet && !Start.IsSet;

    /// <summary>The value of I2CBSTS for these levels of the lines.</summary>
    public int BusStatus(bool isSdaHigh, bool isSclHigh)
    {
        var status = SclLevel.Bits.Set(0, isSclHigh ? 1 : 0);
        return SdaLevel.Bits.Set(status, isSdaHigh ? 1 : 0);
    }
}
