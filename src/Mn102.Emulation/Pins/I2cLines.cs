using Mn102.Emulation.State;

namespace Mn102.Emulation.Pins;

internal enum I2cEvent
{
    None,
    Start,
    Stop,
    ClockRose,
    ClockFell,
    ByteEnded,
}

/// <summary>
/// Follows the two lines of an I2C bus, as every device on it must. The default value is an idle bus.
/// </summary>
internal struct I2cLines
{
    public const int AcknowledgeBit = 8;

    [SavedAs("IsSclLow")]
    public bool IsSclLow;

    [SavedAs("IsSdaLow")]
    public bool IsSdaLow;

    /// <summary>The bit of the byte that is on the bus, from 0 to <see cref="AcknowledgeBit"/>.</summary>
    [SavedAs("Bit")]
    public int Bit;

    /// <summary>The last eight data bits.</summary>
    [SavedAs("Shift")]
    public byte Shift;

    /// <summary>SDA at the last rise of SCL. In the ninth bit, true means not acknowledged.</summary>
    [SavedAs("LastBit")]
    public bool LastBit;

    [SavedAs("roseSinceStart")]
    private bool _roseSinceStart;

    /// <summary>If both lines have changed, SDA counts as having done so while SCL was low.</summary>
    public I2cEvent Observe(bool scl, bool sda)
    {
        var sclChanged = scl ? IsSclLow : !IsSclLow;
        var sdaChanged = sda ? IsSdaLow : !IsSdaLow;
        IsSclLow = !scl;
        IsSdaLow = !sda;
        if (sclChanged)
            return scl ? Rise(sda) : Fall();
        if (!sdaChanged || !scl)
            return I2cEvent.None;
        Bit = 0;
        _roseSinceStart = false;
        return sda ? I2cEvent.Stop : I2cEvent.Start;
    }

    private I2cEvent Rise(bool sda)
    {
        LastBit = sda;
        _roseSinceStart = true;
        if (Bit < AcknowledgeBit)
            Shift = (byte)((Shift << 1) | (sda ? 1 : 0));
        return I2cEvent.ClockRose;
    }

    private I2cEvent Fall()
    {
        if (!_roseSinceStart)
            return I2cEvent.ClockFell;
        Bit = Bit == AcknowledgeBit ? 0 : Bit + 1;
        return Bit == 0 ? I2cEvent.ByteEnded : I2cEvent.ClockFell;
    }
}
