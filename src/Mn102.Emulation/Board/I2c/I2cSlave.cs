using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.I2c;

internal abstract record I2cPartSettings : PartSettings
{
    [Description("The data pin. Both lines need a pull-up, on the board or in the chip.")]
    public required PinName Sda { get; init; }

    [Description("The clock pin.")]
    public required PinName Scl { get; init; }

    public override void Check()
    {
        if (Sda == Scl)
            throw Position.Error($"'sda' and 'scl' are both {Sda}");
    }
}

/// <summary>A part whose contents a scenario or debugger can look at.</summary>
internal interface IStorage
{
    byte[] Contents { get; }
}

internal enum SlavePhase
{
    [SavedAs("Idle")]
    Idle,

    [SavedAs("Address")]
    Address,

    [SavedAs("Writing")]
    Writing,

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

    [SavedAs("Outgoing")]
    public int Outgoing;

    [SavedAs("PullsSda")]
    public bool PullsSda;
}

/// <summary>The bits and acknowledges of an I2C slave. A subclass deals in bytes.</summary>
internal abstract class I2cSlave<TState>(I2cPartSettings settings, long stretch = 0) : BoardPart<TState>
    where TState : I2cSlaveState, new()
{
    /// <summary>SDA changes 300 ns after SCL has fallen.</summary>
    private const int DataHold = 44;

    private BoardPin _sda = null!,
        _scl = null!;
    private BoardTimer _dataChange = null!,
        _stretchEnd = null!;

    protected BoardContext Board { get; private set; } = null!;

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

    /// <summary>Hears every address on the bus, and tells whether to acknowledge it.</summary>
    protected abstract bool Select(int address, bool isRead);

    /// <summary>Tells whether to acknowledge the byte.</summary>
    protected abstract bool Write(byte value);

    protected abstract byte Read();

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

    private bool IsSendingZero =>
        State.Phase == SlavePhase.Reading && ((State.Outgoing << State.Lines.Bit) & 0x80) == 0;

    private bool TakeByte()
    {
        var value = State.Lines.Shift;
        if (State.Phase != SlavePhase.Address)
            return State.Phase == SlavePhase.Writing && Write(value);

        var isRead = (value & 1) != 0;
        State.Phase =
            !Select(value >> 1, isRead) ? SlavePhase.Idle
            : isRead ? SlavePhase.AboutToRead
            : SlavePhase.Writing;
        return State.Phase != SlavePhase.Idle;
    }

    private void BeginByte()
    {
        if (State.Phase == SlavePhase.Reading && State.Lines.LastBit)
            State.Phase = SlavePhase.Idle;
        if (State.Phase is SlavePhase.AboutToRead or SlavePhase.Reading)
            (State.Phase, State.Outgoing) = (SlavePhase.Reading, Read());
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
        _dataChange.SetAfter(DataHold);
    }
}
