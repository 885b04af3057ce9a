using System.Numerics;
using Mn102.Emulation.Bus;

namespace Mn102.Emulation.Peripherals.Serial;

internal enum SerialMode
{
    Uart,
    Clocked,
    I2c,
}

/// <summary>The values of SCnS: where the bit clock comes from.</summary>
internal enum SerialClock
{
    Pin,
    Timer0By8,
    Timer1By2,
    Timer1By8,
}

/// <summary>The values of SCnPTY. 1 to 3 are reserved.</summary>
internal enum SerialParity
{
    None,
    Zero = 4,
    One,
    Even,
    Odd,
}

/// <summary>The registers of one serial interface, and the character format that they select.</summary>
internal sealed class SerialRegisters
{
    private readonly Field _clocked;
    private readonly Field _msbFirst;
    private readonly Field _i2c;
    private readonly Field _eightBits;
    private readonly Field _twoStopBits;

    public SerialRegisters(RegisterBus registers, int port)
    {
        var name = $"SC{port}";
        Control = registers.Claim(name + "CTR");
        Buffer = registers.Claim(name + "TRB");
        var status = registers.Claim(name + "STR");
        Transmits = Control[name + "TEN"];
        Receives = Control[name + "REN"];
        Breaks = Control[name + "BRE"];
        HoldsBus = Control[name + "I2CS"];
        _clocked = Control[name + "PTL"];
        _msbFirst = Control[name + "OD"];
        _i2c = Control[name + "ICM"];
        _eightBits = Control[name + "LN"];
        ParityField = Control[name + "PTY"];
        _twoStopBits = Control[name + "SB"];
        ClockField = Control[name + "S"];
        IsSending = status[name + "TBY"];
        IsReceiving = status[name + "RBY"];
        SawStop = status[name + "ISP"];
        HasData = status[name + "RXA"];
        SawStart = status[name + "IST"];
        FramingError = status[name + "FE"];
        ParityError = status[name + "PE"];
        Overrun = status[name + "OE"];
        OpenDrain = registers.Claim("PCNT0")[$"ODASCI{port}"];
    }

    public Register Control { get; }

    /// <summary>Holds the last character written; reads give the last one received.</summary>
    public Register Buffer { get; }

    public Field Transmits { get; }

    public Field Receives { get; }

    public Field Breaks { get; }

    /// <summary>I2CS. Setting it makes an I2C start, and clearing it a stop.</summary>
    public Field HoldsBus { get; }

    public Field ParityField { get; }

    public Field ClockField { get; }

    public Field IsSending { get; }

    public Field IsReceiving { get; }

    public Field SawStop { get; }

    public Field HasData { get; }

    public Field SawStart { get; }

    public Field FramingError { get; }

    public Field ParityError { get; }

    public Field Overrun { get; }

    public Field OpenDrain { get; }

    public SerialClock Clock => (SerialClock)ClockField.Value;

    /// <summary>
    /// The mode that PTL and ICM ask for. An outside clock makes the interface clocked whatever they say.
    /// </summary>
    public SerialMode RequestedMode =>
        (_clocked.IsSet, _i2c.IsSet) switch
        {
            (false, _) => SerialMode.Uart,
            (true, false) => SerialMode.Clocked,
            (true, true) => SerialMode.I2c,
        };

    public SerialMode Mode => Clock == SerialClock.Pin ? SerialMode.Clocked : RequestedMode;

    public int UnderflowsPerBit => Clock == SerialClock.Timer1By2 ? 2 : 8;

    public bool HasParity => (SerialParity)ParityField.Value >= SerialParity.Zero;

    public int StopBits => _twoStopBits.IsSet ? 2 : 1;

    /// <summary>The data bits and the parity bit, without start and stop bits.</summary>
    public int CharacterBits => DataBits + (HasParity ? 1 : 0);

    /// <summary>The bits of the control register that must stay as they are during a character.</summary>
    public int FormatMask =>
        Control.Definition.Writable & ~(Transmits.Bits.Mask | Receives.Bits.Mask | Breaks.Bits.Mask);

    private int DataBits => _eightBits.IsSet ? 8 : 7;

    /// <summary>Data and parity in the order of the wire, the first in bit 0.</summary>
    public int Encode(int data)
    {
        var bits = Ordered(data);
        return HasParity ? bits | (ParityOf(bits) << DataBits) : bits;
    }

    public (int Data, bool HasWrongParity) Decode(int bits)
    {
        var data = Ordered(bits);
        var parityBit = (bits >> DataBits) & 1;
        return (data, HasParity && parityBit != ParityOf(data));
    }

    /// <summary>Just the data bits, reversed if the highest goes first. This converts in both directions.</summary>
    private int Ordered(int value)
    {
        var ordered = 0;
        for (var bit = 0; bit < DataBits; bit++)
        {
            var position = _msbFirst.IsSet ? DataBits - 1 - bit : bit;
            ordered |= ((value >> bit) & 1) << position;
        }

        return ordered;
    }

    private int ParityOf(int data) =>
        (SerialParity)ParityField.Value switch
        {
            SerialParity.One => 1,
            SerialParity.Even => BitOperations.PopCount((uint)data) & 1,
            SerialParity.Odd => ~BitOperations.PopCount((uint)data) & 1,
            _ => 0,
        };
}
