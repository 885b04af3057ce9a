using System.ComponentModel;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Board.I2c;

internal sealed record TransferSettings : SettingsRecord
{
    [Description("When to begin, or as soon after as the bus is free.")]
    public required Interval At { get; init; }

    [Description("The slave's 7-bit address."), Limits(0, 0x7F)]
    public required int Address { get; init; }

    [Description("Bytes to write, in hexadecimal.")]
    public HexBytes? Write { get; init; }

    [Description("How many bytes to read; after a repeated START if there was a write."), Limits(0, 65536)]
    public int Read { get; init; }
}

[Kind(
    "i2c-master",
    "Another master, such as a factory jig. It waits for a stretched clock, and gives up a transfer that loses arbitration."
)]
internal sealed record I2cMasterSettings : I2cPartSettings
{
    [Description("Of SCL, up to 1MHz. Default 100kHz.")]
    public Frequency Frequency { get; init; } = new(100e3);

    [Description("Transfers to make by itself, in order. A scenario can ask for more.")]
    public TransferSettings[] Transfers { get; init; } = [];

    public override void Check()
    {
        base.Check();
        if (Frequency.Hertz > 1e6)
            throw Position.Error("'frequency' is above the limit of 1MHz");
    }

    public override BoardPart Create(IPartFiles files) => new I2cMaster(this);
}

internal enum TransferOutcome
{
    [SavedAs("Done")]
    Done,

    [SavedAs("NotAcknowledged")]
    NotAcknowledged,

    [SavedAs("LostArbitration")]
    LostArbitration,
}

internal sealed class Transfer
{
    [SavedAs("NotBefore")]
    public long NotBefore;

    [SavedAs("Address")]
    public int Address;

    [SavedAs("ReadCount")]
    public int ReadCount;

    [SavedAs("Written")]
    public byte[] Written = [];

    [SavedAs("Read")]
    public List<byte> Read = [];

    [SavedAs("Outcome")]
    public TransferOutcome Outcome;
}

internal enum MasterPhase
{
    [SavedAs("Idle")]
    Idle,

    [SavedAs("Starting")]
    Starting,

    [SavedAs("Holding")]
    Holding,

    [SavedAs("Low")]
    Low,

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
    [SavedAs("Transfers")]
    public List<Transfer> Transfers = [];

    [SavedAs("Lines")]
    public I2cLines Lines;

    [SavedAs("Phase")]
    public MasterPhase Phase;

    [SavedAs("Pulse")]
    public MasterPulse Pulse;

    /// <summary>The byte since the last START: 0 is the address.</summary>
    [SavedAs("Position")]
    public int Position;

    [SavedAs("IsReading")]
    public bool IsReading;

    [SavedAs("IsBusBusy")]
    public bool IsBusBusy;

    [SavedAs("LastStart")]
    public long LastStart;
}

internal sealed class I2cMaster(I2cMasterSettings settings) : BoardPart<I2cMasterState>
{
    private const long BusFreeTime = 20 * BoardContext.TicksPerMicrosecond;

    /// <summary>
    /// The shortest low time of SCL in the I2C specification's fast mode: 1.3 us, rounded up to a tick. In its
    /// other modes, half of the shortest period is long enough.
    /// </summary>
    private const long FastModeLowTime = ((13 * BoardContext.TicksPerMicrosecond) + 9) / 10;
    private const double FastModeHertz = 400e3;

    private readonly long _half = settings.Frequency.Period / 2;
    private BoardContext _board = null!;
    private BoardPin _sda = null!,
        _scl = null!;
    private BoardTimer _timer = null!;

    public event Action<Transfer>? Finished;

    private long LowTime => settings.Frequency.Hertz <= FastModeHertz ? Math.Max(_half, FastModeLowTime) : _half;

    private long HighTime => (2 * _half) - LowTime;

    private Transfer Current => State.Transfers[0];

    private bool IsSending => !State.IsReading || State.Position == 0;

    private bool DataLevel =>
        (State.Pulse, State.Lines.Bit) switch
        {
            (not MasterPulse.Bit, _) => State.Pulse == MasterPulse.Restart,
            (_, I2cLines.AcknowledgeBit) => IsSending || State.Position == Current.ReadCount,
            (_, var bit) => !IsSending || ((Outgoing << bit) & 0x80) != 0,
        };

    private int Outgoing =>
        State.Position == 0 ? (Current.Address << 1) | (State.IsReading ? 1 : 0) : Current.Written[State.Position - 1];

    public void Enqueue(Transfer transfer)
    {
        State.Transfers.Add(transfer);
        if (State.Phase == MasterPhase.Idle && !_timer.IsSet)
            _timer.SetAfter(0);
    }

    protected internal override void Attach(BoardContext board)
    {
        (_board, _sda, _scl, _timer) = (
            board,
            board.Connect(settings.Sda),
            board.Connect(settings.Scl),
            board.CreateTimer(Continue)
        );
        State.Lines.Observe(_scl.IsHigh, _sda.IsHigh);
        _sda.Watch(OnLinesChanged);
        _scl.Watch(OnLinesChanged);
        foreach (var each in settings.Transfers)
        {
            Enqueue(
                new Transfer
                {
                    NotBefore = each.At.Ticks,
                    Address = each.Address,
                    Written = each.Write?.Bytes ?? [],
                    ReadCount = each.Read,
                }
            );
        }
    }

    private void Enter(MasterPhase phase, long ticks)
    {
        State.Phase = phase;
        _timer.SetAfter(ticks);
    }

    private void Continue()
    {
        switch (State.Phase)
        {
            case MasterPhase.Idle when State.Transfers.Count > 0:
                TryToStart();
                break;
            case MasterPhase.Holding:
                Enter(MasterPhase.Low, LowTime - (_half / 4));
                _sda.Set(DataLevel ? Drive.None : Drive.Low);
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
        var isFree = State.IsBusBusy
            ? _board.Now - State.LastStart < _half && State.Lines.Bit == 0
            : !State.Lines.IsSdaLow;
        if (_board.Now < Current.NotBefore)
            _timer.SetAt(Current.NotBefore);
        else if (isFree && !State.Lines.IsSclLow)
            Start(isReading: Current.Written.Length == 0 && Current.ReadCount > 0);
    }

    private void Start(bool isReading)
    {
        State.IsReading = isReading;
        State.Position = 0;
        State.Pulse = MasterPulse.Bit;
        Enter(MasterPhase.Starting, _half);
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
                var isOurs = State.Pulse == MasterPulse.Bit && IsSending && State.Lines.Bit < I2cLines.AcknowledgeBit;
                if (isOurs && DataLevel && !State.Lines.LastBit)
                {
                    Current.Outcome = TransferOutcome.LostArbitration;
                    Finish();
                    break;
                }

                Enter(MasterPhase.High, HighTime);
                break;
            case (MasterPhase.Starting or MasterPhase.High, I2cEvent.ClockFell or I2cEvent.ByteEnded):
                if (seen == I2cEvent.ByteEnded)
                    EndByte();
                Enter(MasterPhase.Holding, _half / 4);
                _scl.Set(Drive.Low);
                break;
        }
    }

    private void EndByte()
    {
        if (!IsSending)
            Current.Read.Add(State.Lines.Shift);
        else if (State.Lines.LastBit)
            Current.Outcome = TransferOutcome.NotAcknowledged;

        var hasMore = State.Position++ < (State.IsReading ? Current.ReadCount : Current.Written.Length);
        State.Pulse =
            Current.Outcome != TransferOutcome.Done ? MasterPulse.Stop
            : hasMore ? MasterPulse.Bit
            : !State.IsReading && Current.ReadCount > 0 ? MasterPulse.Restart
            : MasterPulse.Stop;
    }
}
