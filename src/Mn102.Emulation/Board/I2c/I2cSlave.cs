using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.I2c;

internal enum SlavePhase
{
    /// <summary>The slave is not addressed, and waits for a START.</summary>
    [SavedAs("Idle")]
    Idle,

    [SavedAs("Address")]
    Address,

    [SavedAs("Writing")]
    Writing,

    /// <summary>The slave is acknowledging its address for a read, and has not yet fetched the first byte.</summary>
    [SavedAs("AboutToRead")]
    AboutToRead,

    [SavedAs("Reading")]
    Reading,
}

internal class I2cSlaveState
{
    [SavedAs("Lines")]
    public I2cLines Lines;

    [SavedAs("Phase")]
    public SlavePhase Phase;

    /// <summary>The byte that the master is reading.</summary>
    [SavedAs("Outgoing")]
    public int Outgoing;

    [SavedAs("PullsSda")]
    public bool PullsSda;
}

/// <summary>
/// The bit level of an I2C slave. A subclass deals only in whole bytes, through <see cref="Select"/>,
/// <see cref="Write"/>, <see cref="Read"/> and <see cref="EndWrite"/>. Reading and writing are named from the master's
/// side. The slave has no clock of its own. Each time SCL falls, it decides whether to pull SDA low for the next bit,
/// which it does to send a 0 or to acknowledge a byte.
/// </summary>
/// <param name="settings">The two pins.</param>
/// <param name="stretch">Ticks for which the slave holds SCL low after each byte, to make the master wait.</param>
internal abstract class I2cSlave<TState>(I2cPartSettings settings, long stretch = 0) : BoardPart<TState>
    where TState : I2cSlaveState, new()
{
    /// <summary>SDA changes 300 ns after SCL has fallen.</summary>
    private const int DataHoldTicks = 44;

    private BoardPin _sda = null!;
    private BoardPin _scl = null!;
    private BoardTimer _dataChange = null!;
    private BoardTimer _stretchEnd = null!;

    protected BoardContext Board { get; private set; } = null!;

    private bool IsSendingZero =>
        State.Phase == SlavePhase.Reading && ((State.Outgoing << State.Lines.Bit) & 0x80) == 0;

    protected internal override void Attach(BoardContext board)
    {
        Board = board;
        _sda = board.Connect(settings.Sda);
        _scl = board.Connect(settings.Scl);
        _dataChange = board.CreateTimer(() => _sda.Set(State.PullsSda ? Drive.Low : Drive.None));
        _stretchEnd = board.CreateTimer(() => _scl.Set(Drive.None));
        State.Lines.Observe(_scl.IsHigh, _sda.IsHigh);
        _sda.Watch(OnLinesChanged);
        _scl.Watch(OnLinesChanged);
    }

    /// <summary>Called for every address on the bus. Returns whether to acknowledge it.</summary>
    protected abstract bool Select(int address, bool isRead);

    /// <summary>Takes a byte from the master. Returns whether to acknowledge it.</summary>
    protected abstract bool Write(byte value);

    /// <summary>Gives the next byte for the master.</summary>
    protected abstract byte Read();

    /// <summary>Called when a STOP ends a write to this slave.</summary>
    protected virtual void EndWrite() { }

    private void OnLinesChanged()
    {
        switch (State.Lines.Observe(_scl.IsHigh, _sda.IsHigh))
        {
            case I2cEvent.Start:
                State.Phase = SlavePhase.Address;
                break;
            case I2cEvent.Stop:
                if (State.Phase == SlavePhase.Writing)
                    EndWrite();
                State.Phase = SlavePhase.Idle;
                break;
            case I2cEvent.ClockFell:
                PullSda(State.Lines.Bit == I2cLines.AcknowledgeBit ? TakeByte() : IsSendingZero);
                break;
            case I2cEvent.ByteEnded:
                BeginByte();
                PullSda(IsSendingZero);
                break;
        }
    }

    /// <summary>Takes the byte that has just come in. Returns whether to acknowledge it.</summary>
    private bool TakeByte()
    {
        var value = State.Lines.Shift;
        if (State.Phase != SlavePhase.Address)
            return State.Phase == SlavePhase.Writing && Write(value);

        var isRead = (value & 1) != 0;
        if (!Select(address: value >> 1, isRead))
        {
            State.Phase = SlavePhase.Idle;
            return false;
        }

        State.Phase = isRead ? SlavePhase.AboutToRead : SlavePhase.Writing;
        return true;
    }

    private void BeginByte()
    {
        // The master ends a read by not acknowledging a byte.
        if (State.Phase == SlavePhase.Reading && State.Lines.LastBit)
            State.Phase = SlavePhase.Idle;
        if (State.Phase is SlavePhase.AboutToRead or SlavePhase.Reading)
        {
            State.Outgoing = Read();
            State.Phase = SlavePhase.Reading;
        }

        if (State.Phase == SlavePhase.Idle || stretch == 0)
            return;
        _stretchEnd.SetAfter(stretch);
        _scl.Set(Drive.Low);
    }

    private void PullSda(bool pulls)
    {
        if (pulls == State.PullsSda)
            return;
        State.PullsSda = pulls;
        _dataChange.SetAfter(DataHoldTicks);
    }
}
