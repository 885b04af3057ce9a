using Mn102.Emulation.Chip;

namespace Mn102.Emulation.Peripherals.I2c;

internal enum I2cRole { SlaveReceiver, SlaveTransmitter, MasterReceiver, MasterTransmitter }

internal sealed class I2cRegisters
{
    public I2cRegisters(RegisterBus registers)
    {
        (Command, Status) = (registers.Claim("I2CDTRM"), registers.Claim("I2CDREC"));
        (Start, Stop, Refuses, Outgoing) = (Command["STA"], Command["STP"], Command["ACK"], Command["DT"]);
        (RoleField, SawStop, LastBit, IsAddressed) = (Status["MODE"], Status["STS"], Status["LRB"], Status["AAS"]);
        (LostArbitration, IsBusFree, Incoming) = (Status["LAB"], Status["BB"], Status["D"]);
        (OwnAddress, Rate, Runs) = (registers.Claim("I2CMYAD")["A"], registers.Claim("I2CCLK")["C"], registers.Claim("I2CBRST")["BRST"]);
        (SdaLevel, SclLevel) = (registers.Claim("I2CBSTS")["SDAS"], registers.Claim("I2CBSTS")["SCLS"]);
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
