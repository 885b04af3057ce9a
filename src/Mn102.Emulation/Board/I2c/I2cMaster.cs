using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.I2c;

[Kind(
    "i2c-master",
    "Another master on the bus, such as a factory jig. "
        + "It waits while the clock is stretched, and gives up a transfer that loses arbitration."
)]
internal sealed record I2cMasterSettings : I2cPartSettings
{
    [Description("The frequency of SCL, up to 1MHz. Default 100kHz.")]
    public Frequency Frequency { get; init; } = new(100e3);

    [Description("Transfers that it makes by itself, in order. A scenario can ask for more.")]
    public TransferSettings[] Transfers { get; init; } = [];

    public override void Check()
    {
        base.Check();
        if (Frequency.Hertz > 1e6)
            throw Position.Error("'frequency' is above the limit of 1MHz");
    }

    public override BoardPart Create(IPartFiles files) => new I2cMaster(this);
}

/// <summary>Where the master is within a clock pulse.</summary>
internal enum MasterPhase
{
    [SavedAs("Idle")]
    Idle,

    /// <summary>SDA has been pulled low for a START, and SCL is still high.</summary>
    [SavedAs("Starting")]
    Starting,

    /// <summary>SCL has just fallen, and SDA still holds the last bit.</summary>
    [SavedAs("Holding")]
    Holding,

    /// <summary>SCL is low, and SDA has the new bit.</summary>
    [SavedAs("Low")]
    Low,

    /// <summary>SCL has been released, but a slave or another master may still hold it low.</summary>
    [SavedAs("Rising")]
    Rising,

    [SavedAs("High")]
    High,
}

/// <summary>What the present clock pulse is for.</summary>
internal enum MasterPulse
{
    [SavedAs("Bit")]
    Bit,

    [SavedAs("Restart")]
    Restart,

    [SavedAs("Stop")]
    Stop,
}

internal sealed class I2cMasterState
{
    /// <summary>The queue. The first is the one under way.</summary>
    [SavedAs("Transfers")]
    public List<Transfer> Transfers = [];

    [SavedAs("Lines")]
    public I2cLines Lines;

    [SavedAs("Phase")]
    public MasterPhase Phase;

    [SavedAs("Pulse")]
    public MasterPulse Pulse;

    /// <summary>Counts the bytes since the last START. Byte 0 is the address.</summary>
    [SavedAs("Position")]
    public int ByteNumber;

    [SavedAs("IsReading")]
    public bool IsReading;

    [SavedAs("IsBusBusy")]
    public bool IsBusBusy;

    [SavedAs("LastStart")]
    public long LastStart;
}

/// <summary>
/// An I2C master on the board, which makes a queue of transfers bit by bit. Each clock pulse goes through the phases
/// Holding, Low, Rising and High. Two things move it on. A timer ends the phases that have a fixed length, and drives
/// the lines. The edges of SCL, as seen on the bus, begin the high and the low time. So the master waits for a slave
/// that stretches the clock, and keeps in step with another master.
/// </summary>
internal sealed class I2cMaster(I2cMasterSettings settings) : BoardPart<I2cMasterState>
{
    private const long BusFreeTime = 20 * BoardContext.TicksPerMicrosecond;

    /// <summary>
    /// The shortest low time of SCL in the I2C specification's fast mode: 1.3 us, rounded up to a tick. In its
    /// other modes, half of the shortest period is long enough.
    /// </summary>
    private const long FastModeLowTime = ((13 * BoardContext.TicksPerMicrosecond) + 9) / 10;
    private const double FastModeHertz = 400e3;

    private readonly long _halfPeriod = settings.Frequency.Period / 2;
    private BoardContext _board = null!;
    private BoardPin _sda = null!;
    private BoardPin _scl = null!;
    private BoardTimer _timer = null!;

    public event Action<Transfer>? Finished;

    private long LowTime =>
        settings.Frequency.Hertz <= FastModeHertz ? Math.Max(_halfPeriod, FastModeLowTime) : _halfPeriod;

    private long HighTime => (2 * _halfPeriod) - LowTime;

    private long DataHoldTime => _halfPeriod / 4;

    private Transfer Current => State.Transfers[0];

    private bool IsSending => !State.IsReading || State.ByteNumber == 0;

    /// <summary>Whether the master leaves SDA high during the present clock pulse.</summary>
    private bool ReleasesSda
    {
        get
        {
            // A repeated START is a fall of SDA while SCL is high, and a STOP is a rise.
            if (State.Pulse != MasterPulse.Bit)
                return State.Pulse == MasterPulse.Restart;

            // The master acknowledges every byte that it reads but the last.
            if (State.Lines.Bit == I2cLines.AcknowledgeBit)
                return IsSending || State.ByteNumber == Current.ReadCount;
            return !IsSending || ((OutgoingByte << State.Lines.Bit) & 0x80) != 0;
        }
    }

    private int AddressByte => (Current.Address << 1) | (State.IsReading ? 1 : 0);

    private int OutgoingByte => State.ByteNumber == 0 ? AddressByte : Current.Written[State.ByteNumber - 1];

    public void Enqueue(Transfer transfer)
    {
        State.Transfers.Add(transfer);
        if (State.Phase == MasterPhase.Idle && !_timer.IsSet)
            _timer.SetAfter(0);
    }

    protected internal override void Attach(BoardContext board)
    {
        _board = board;
        _sda = board.Connect(settings.Sda);
        _scl = board.Connect(settings.Scl);
        _timer = board.CreateTimer(OnPhaseEnded);
        State.Lines.Observe(_scl.IsHigh, _sda.IsHigh);
        _sda.Watch(OnLinesChanged);
        _scl.Watch(OnLinesChanged);
        foreach (var transfer in settings.Transfers)
            Enqueue(transfer.ToTransfer());
    }

    private void Enter(MasterPhase phase, long ticks)
    {
        State.Phase = phase;
        _timer.SetAfter(ticks);
    }

    private void OnPhaseEnded()
    {
        switch (State.Phase)
        {
            case MasterPhase.Idle when State.Transfers.Count > 0:
                TryToStart();
                break;
            case MasterPhase.Holding:
                Enter(MasterPhase.Low, LowTime - DataHoldTime);
                _sda.Set(ReleasesSda ? Drive.None : Drive.Low);
                break;
            case MasterPhase.Low:
                State.Phase = MasterPhase.Rising;
                _scl.Set(Drive.None);
                break;
            case MasterPhase.High when State.Pulse == MasterPulse.Restart:
                Start(isReading: true);
                break;
            case MasterPhase.High when State.Pulse == MasterPulse.Stop:
                Finish();
                break;
            case MasterPhase.Starting or MasterPhase.High:
                _scl.Set(Drive.Low);
                break;
        }
    }

    private void TryToStart()
    {
        // Two masters may start within the same hold time; arbitration then decides.
        var hasOtherJustStarted = _board.Now - State.LastStart < _halfPeriod && State.Lines.Bit == 0;
        var isFree = State.IsBusBusy ? hasOtherJustStarted : !State.Lines.IsSdaLow;
        if (_board.Now < Current.NotBefore)
            _timer.SetAt(Current.NotBefore);
        else if (isFree && !State.Lines.IsSclLow)
            Start(isReading: Current.Written.Length == 0 && Current.ReadCount > 0);
    }

    private void Start(bool isReading)
    {
        State.IsReading = isReading;
        State.ByteNumber = 0;
        State.Pulse = MasterPulse.Bit;
        Enter(MasterPhase.Starting, _halfPeriod);
        _sda.Set(Drive.Low);
    }

    private void Finish()
    {
        var transfer = Current;
        State.Transfers.RemoveAt(0);
        State.Phase = MasterPhase.Idle;
        _sda.Set(Drive.None);
        Finished?.Invoke(transfer);
    }

    private void OnLinesChanged()
    {
        var seen = State.Lines.Observe(_scl.IsHigh, _sda.IsHigh);
        if (seen == I2cEvent.Start && !State.IsBusBusy)
            State.LastStart = _board.Now;
        if (seen is I2cEvent.Start or I2cEvent.Stop)
            State.IsBusBusy = seen == I2cEvent.Start;
        switch (State.Phase, seen)
        {
            case (MasterPhase.Idle, not I2cEvent.None) when !State.IsBusBusy:
                _timer.SetAfter(BusFreeTime);
                break;
            case (MasterPhase.Rising, I2cEvent.ClockRose):
                OnClockRose();
                break;
            case (MasterPhase.Starting or MasterPhase.High, I2cEvent.ClockFell or I2cEvent.ByteEnded):
                if (seen == I2cEvent.ByteEnded)
                    EndByte();
                Enter(MasterPhase.Holding, DataHoldTime);
                _scl.Set(Drive.Low);
                break;
        }
    }

    private void OnClockRose()
    {
        // If the master sends a 1 and sees a 0, another master is sending too, and wins.
        var isSendingBit = State.Pulse == MasterPulse.Bit && IsSending && State.Lines.Bit < I2cLines.AcknowledgeBit;
        if (isSendingBit && ReleasesSda && !State.Lines.LastBit)
        {
            Current.Outcome = TransferOutcome.LostArbitration;
            Finish();
            return;
        }

        Enter(MasterPhase.High, HighTime);
    }

    private void EndByte()
    {
        if (!IsSending)
            Current.Read.Add(State.Lines.Shift);
        else if (State.Lines.LastBit)
            Current.Outcome = TransferOutcome.NotAcknowledged;

        State.Pulse = PulseAfterByte();
        State.ByteNumber++;
    }

    private MasterPulse PulseAfterByte()
    {
        if (Current.Outcome != TransferOutcome.Done)
            return MasterPulse.Stop;
        var dataBytes = State.IsReading ? Current.ReadCount : Current.Written.Length;
        if (State.ByteNumber < dataBytes)
            return MasterPulse.Bit;
        var isReadToFollow = !State.IsReading && Current.ReadCount > 0;
        return isReadToFollow ? MasterPulse.Restart : MasterPulse.Stop;
    }
}
