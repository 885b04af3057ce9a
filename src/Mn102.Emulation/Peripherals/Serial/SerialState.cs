using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals.Serial;

/// <summary>What the transmitter does next.</summary>
internal enum SendPhase
{
    [SavedAs("Idle")]
    Idle,

    /// <summary>
    /// Put out the next bit, and lower the clock if there is one. If no bit is left, end the character.
    /// </summary>
    [SavedAs("NextBit")]
    NextBit,

    /// <summary>Raise the clock in the middle of a bit.</summary>
    [SavedAs("ClockRise")]
    ClockRise,

    /// <summary>Raise the clock, as the first half of an I2C stop.</summary>
    [SavedAs("StopClock")]
    StopClock,

    /// <summary>Raise the data line, as the second half.</summary>
    [SavedAs("StopData")]
    StopData,
}

/// <summary>The state of a <see cref="SerialInterface"/>.</summary>
internal sealed class SerialState
{
    /// <summary>The bits that are still to be sent, with the next one in bit 0.</summary>
    [SavedAs("Outgoing")]
    public int Outgoing;

    /// <summary>How many of them there are.</summary>
    [SavedAs("BitsToSend")]
    public int BitsToSend;

    /// <summary>
    /// What the transmitter does at <see cref="SendPulse"/>, or at the next edge of an outside clock.
    /// </summary>
    [SavedAs("Step")]
    public SendPhase Phase;

    /// <summary>The bits that have been received of the present character, with the first one in bit 0.</summary>
    [SavedAs("Incoming")]
    public int Incoming;

    /// <summary>
    /// How many of them there are. A UART first counts -2 and -1 here, for its two samples of the start bit.
    /// </summary>
    [SavedAs("BitsTaken")]
    public int BitsTaken;

    /// <summary>The last whole character, which a read of SCnTRB returns.</summary>
    [SavedAs("Received")]
    public int Received;

    /// <summary>The number of the baud timer's underflow at which the transmitter acts next.</summary>
    [SavedAs("SendPulse")]
    public long SendPulse = Ticks.Never;

    /// <summary>The number of the baud timer's underflow at which a UART next samples its input.</summary>
    [SavedAs("ReceivePulse")]
    public long ReceivePulse = Ticks.Never;

    /// <summary>The level of the data output.</summary>
    [SavedAs("Data")]
    public bool Data = true;

    /// <summary>The level of the clock output.</summary>
    [SavedAs("Clock")]
    public bool Clock = true;

    /// <summary>No byte has been written since the last I2C start. Used only for a warning.</summary>
    [SavedAs("AwaitsAddress")]
    public bool AwaitsAddress;

    /// <summary>An I2C stop was sent while the receiver was off, so ISP was not set. Used only for a warning.</summary>
    [SavedAs("StoppedUnheard")]
    public bool StoppedUnheard;

    /// <summary>When the outside clock last rose. Used only to warn of a clock that is too fast.</summary>
    [SavedAs("LastRiseTick")]
    public long LastRiseTick = -Ticks.PerSecond;
}
