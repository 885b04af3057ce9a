using System.ComponentModel;
using System.Numerics;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Settings;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Board.Parts;

internal enum UartParity
{
    None,
    Even,
    Odd,
    Mark,
    Space,
}

internal enum UartConnection
{
    None,
    Stdio,
    Tcp,
}

[Kind("uart", "A serial terminal. It pulls its output up, and drives only the zeros.")]
internal sealed record UartSettings : PartSettings
{
    [Description("The pin that the chip sends on.")]
    public PinName? FromChip { get; init; }

    [Description("The pin that the chip receives on.")]
    public PinName? ToChip { get; init; }

    [Description("Bits per second. Default 19200."), Limits(50, 4_000_000)]
    public int Baud { get; init; } = 19200;

    [Description("Data bits. Default 8."), Limits(7, 8)]
    public int Bits { get; init; } = 8;

    [Description("The parity bit: none (the default), even, odd, mark or space.")]
    public UartParity Parity { get; init; }

    [Description("Stop bits. Default 1."), Limits(1, 2)]
    public int StopBits { get; init; } = 1;

    [Description("A pause after each character sent, for slow firmware. Default none.")]
    public Interval Gap { get; init; }

    [Description("Nothing is sent to the chip before this time, so that the firmware can get ready. Default 10ms.")]
    public Interval Start { get; init; } = Interval.Milliseconds(10);

    [Description("The host's end: none (the default), stdio, or tcp on 127.0.0.1. Scenarios ignore it.")]
    public UartConnection Connect { get; init; }

    [Description("The TCP port. The default, 0, takes a free one."), Limits(0, 65535)]
    public int Port { get; init; }

    public override void Check()
    {
        if (FromChip is null && ToChip is null)
            throw Position.Error("a uart needs 'from-chip' or 'to-chip'");
    }

    public override BoardPart Create(IPartFiles files) => new UartTerminal(this);
}

/// <summary>The state of a <see cref="UartTerminal"/>.</summary>
public sealed class UartState
{
    [SavedAs("Unsent")]
    internal List<byte> Unsent = [];

    /// <summary>
    /// The tick at which the outgoing frame began. Bits are timed from it, so rounding does not add up.
    /// </summary>
    [SavedAs("SendStart")]
    internal long SendStart;

    [SavedAs("ReceiveStart")]
    internal long ReceiveStart;

    [SavedAs("BadFrames")]
    internal long BadFrames;

    /// <summary>The frame that is being sent, with its start bit in bit 0.</summary>
    [SavedAs("Outgoing")]
    internal int Outgoing;

    [SavedAs("BitsSent")]
    internal int BitsSent;

    /// <summary>The frame that is being received, with its start bit in bit 0.</summary>
    [SavedAs("Incoming")]
    internal int Incoming;

    [SavedAs("BitsTaken")]
    internal int BitsTaken;

    [SavedAs("WasHigh")]
    internal bool WasHigh;
}

/// <summary>A serial terminal on two pins.</summary>
public sealed class UartTerminal : BoardPart<UartState>
{
    private BoardContext _board = null!;
    private BoardPin? _input;
    private BoardPin? _output;
    private BoardTimer _send = null!;
    private BoardTimer _sample = null!;

    internal UartTerminal(UartSettings settings) => Settings = settings;

    /// <summary>A character has come from the chip. One with a wrong parity or stop bit is only counted.</summary>
    public event Action<byte>? Received;

    /// <summary>Whether it has yet to finish what it was given to send.</summary>
    public bool IsSending => _send.IsSet;

    internal UartSettings Settings { get; }

    internal int Backlog => State.Unsent.Count;

    internal long BadFrames => State.BadFrames;

    /// <summary>The start bit, the data bits and any parity bit.</summary>
    private int BitsBeforeStop => 1 + Settings.Bits + (Settings.Parity == UartParity.None ? 0 : 1);

    private int DataMask => (1 << Settings.Bits) - 1;

    /// <summary>An input that nothing drives is at rest, as on a real terminal.</summary>
    private bool IsInputHigh => _input!.Level != PinLevel.Low;

    /// <summary>Sends characters to the chip, after any that are still waiting.</summary>
    public void Send(ReadOnlySpan<byte> bytes)
    {
        State.Unsent.AddRange(bytes);
        if (!_send.IsSet)
            _send.SetAt(Settings.Start.Ticks);
    }

    /// <inheritdoc/>
    protected internal override void Attach(BoardContext board)
    {
        _board = board;
        _send = board.CreateTimer(SendBit);
        _sample = board.CreateTimer(SampleBit);
        if (Settings.ToChip is { } output)
        {
            _output = board.Connect(output);
            _output.Set(Drive.PullUp);
        }

        if (Settings.FromChip is { } input)
        {
            _input = board.Connect(input);
            State.WasHigh = true;
            _input.Watch(OnInputChanged);
        }
    }

    private long TicksOf(double bits) => (long)Math.Round(bits * Ticks.PerSecond / Settings.Baud);

    /// <summary>The bits on the line, lowest first: a 0 to start, the data, any parity bit, and then only 1s.</summary>
    private int Frame(int data)
    {
        data &= DataMask;
        var isOdd = BitOperations.PopCount((uint)data) % 2 == 1;
        var parity = Settings.Parity switch
        {
            UartParity.Even => isOdd,
            UartParity.Odd => !isOdd,
            UartParity.Space => false,
            _ => true,
        };
        const int StopBits = ~1;
        var parityAndStop = StopBits | (parity ? 1 : 0);
        return (parityAndStop << (Settings.Bits + 1)) | (data << 1);
    }

    private void SendBit()
    {
        if (State.BitsSent == 0)
        {
            if (State.Unsent.Count == 0)
                return;
            State.Outgoing = Frame(State.Unsent[0]);
            State.SendStart = _board.Now;
            State.Unsent.RemoveAt(0);
        }

        var isOne = ((State.Outgoing >> State.BitsSent) & 1) != 0;
        _output?.Set(isOne ? Drive.PullUp : Drive.Low);
        State.BitsSent++;
        var isLast = State.BitsSent == BitsBeforeStop + Settings.StopBits;
        _send.SetAt(State.SendStart + TicksOf(State.BitsSent) + (isLast ? Settings.Gap.Ticks : 0));
        if (isLast)
            State.BitsSent = 0;
    }

    private void OnInputChanged()
    {
        var fell = State.WasHigh && !IsInputHigh;
        State.WasHigh = IsInputHigh;
        if (!fell || _sample.IsSet)
            return;
        State.ReceiveStart = _board.Now;
        State.Incoming = 0;
        State.BitsTaken = 0;
        _sample.SetAfter(TicksOf(0.5));
    }

    /// <summary>Runs in the middle of each bit, up to the first stop bit.</summary>
    private void SampleBit()
    {
        // A start bit that is over by its middle was only a glitch.
        if (State.BitsTaken == 0 && IsInputHigh)
            return;
        State.Incoming |= (IsInputHigh ? 1 : 0) << State.BitsTaken;
        State.BitsTaken++;
        if (State.BitsTaken <= BitsBeforeStop)
        {
            _sample.SetAt(State.ReceiveStart + TicksOf(State.BitsTaken + 0.5));
            return;
        }

        var data = (State.Incoming >> 1) & DataMask;
        var correctFrame = Frame(data) & ((1 << State.BitsTaken) - 1);
        if (State.Incoming == correctFrame)
            Received?.Invoke((byte)data);
        else
            State.BadFrames++;
    }
}
