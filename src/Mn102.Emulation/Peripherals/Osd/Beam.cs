using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>Where the beam is at one tick, as far as the HSYNC edges up to then tell.</summary>
internal struct BeamPosition
{
    /// <summary>The most that the line counter holds.</summary>
    public const int LastLine = 0x3FF;

    [SavedAs("Tick")]
    public long Tick;

    /// <summary>
    /// The scan line within the field. If no VSYNC comes, it stops at one past <see cref="LastLine"/>.
    /// </summary>
    [SavedAs("Line")]
    public int Line;

    [SavedAs("IsPinHigh")]
    public bool IsPinHigh;

    /// <summary>The machine cycle on which the last HSYNC pulse started.</summary>
    [SavedAs("SyncCycle")]
    public long SyncCycle;

    /// <summary>The tick at which an HSYNC pulse last started.</summary>
    [SavedAs("SyncStart")]
    public long? SyncStart;

    /// <summary>The tick at which an HSYNC pulse last ended.</summary>
    [SavedAs("SyncEnd")]
    public long? SyncEnd;

    /// <summary>The ticks that the last whole HSYNC pulse lasted.</summary>
    [SavedAs("SyncWidth")]
    public long SyncWidth;

    /// <summary>The ticks between the last two HSYNC pulses, from the end of one to the start of the next.</summary>
    [SavedAs("LineLength")]
    public long TicksBetweenSyncs;

    public readonly bool HasLostVsync => Line > LastLine;

    public readonly bool IsInHsync => SyncStart > (SyncEnd ?? -1);

    /// <summary>
    /// The first line that a register write can still affect. A line takes the registers as its HSYNC ends.
    /// </summary>
    public readonly int NextLineToDraw => IsInHsync ? Line : Line + 1;
}

internal sealed class BeamState
{
    /// <summary>The last position that was stored. The fields below have not changed since its tick.</summary>
    [SavedAs("Position")]
    public BeamPosition Position;

    [SavedAs("Hsync")]
    public Signal Hsync;

    [SavedAs("Clock")]
    public SystemClock Clock;

    [SavedAs("IsActiveHigh")]
    public bool IsActiveHigh;

    [SavedAs("IsRunning")]
    public bool IsRunning;

    [SavedAs("AwaitedLine")]
    public int? AwaitedLine;
}

/// <summary>
/// The OSD's line counter, which follows the tube's beam by counting HSYNC pulses.
/// <para>
/// It does not take an event for each pulse. A regular HSYNC is a periodic <see cref="Signal"/>, so the beam stores a
/// position with its tick, and works out the present one from the period when it is asked. The position is stored again
/// whenever the signal, its polarity or the clock changes. Only an HSYNC that is not periodic is followed edge by edge.
/// Whoever needs to act on a certain line calls <see cref="Await"/>, which sets one alarm for the start of that line.
/// </para>
/// </summary>
internal sealed class Beam : Peripheral<BeamState>
{
    private readonly PinInput _hsync;
    private readonly Field _activeHigh;
    private readonly Alarm _lineDue;

    public Beam(ChipServices chip, PortMultiplexer ports)
        : base(chip, savedAs: "Beam")
    {
        _hsync = ports.ConnectInput(PinFunction.HSYNC, _ => FollowPin());
        _hsync.Pin.DriveChanged += FollowPin;
        _activeHigh = Registers.Claim("OSD1")["HPOL"];
        _activeHigh.Register.Written += _ => FollowPin();
        _lineDue = CreateAlarm("lineDue", ReportLine);
    }

    /// <summary>The line given to <see cref="Await"/> begins.</summary>
    public event Action<int>? LineReached;

    public bool IsRunning => State.IsRunning;

    public BeamPosition Position
    {
        get
        {
            var position = State.Position;
            if (State.IsRunning && !State.Hsync.IsSteady)
                FollowPeriodicHsync(ref position);
            position.Tick = Scheduler.Now;
            return position;
        }
    }

    /// <summary>Starts or stops the counter. It must also be called whenever SYSCLK changes speed.</summary>
    public void Run(bool isRunning)
    {
        State.Position = Position;
        if (isRunning != State.IsRunning)
        {
            State.Position = new BeamPosition
            {
                Tick = Scheduler.Now,
                Line = State.Position.Line,
                IsPinHigh = _hsync.IsHigh,
            };
            State.IsRunning = isRunning;
            State.AwaitedLine = null;
        }

        State.Clock = Scheduler.Clock;
        FollowPin();
    }

    /// <summary>Clears the line counter, and returns where the field ended.</summary>
    public BeamPosition EndField()
    {
        // An HSYNC on the tick of the VSYNC still belongs to the old field.
        if (_lineDue.DueTick == Scheduler.Now)
            _lineDue.Ring();
        var end = Position;
        State.Position = end with { Line = 0 };
        return end;
    }

    /// <summary>
    /// Asks for <see cref="LineReached"/> at a line, in place of any asked for before. Null asks for none.
    /// </summary>
    public void Await(int? line)
    {
        State.AwaitedLine = line;
        State.Position = Position;
        _lineDue.SetAtTick(line is { } awaited && State.IsRunning ? StartOf(awaited) : Ticks.Never);
    }

    /// <summary>Takes the position on through all the edges since its tick.</summary>
    private void FollowPeriodicHsync(ref BeamPosition position)
    {
        // The last two lines give the shape of the pulses, so the lines before them need only be counted.
        const int MeasuredLines = 2;
        var hsync = State.Hsync;
        var now = Scheduler.Now;
        var from = Math.Max(position.Tick, hsync.Start - 1);
        var countedLines = Math.Max(((now - from) / hsync.Period) - MeasuredLines, 0);
        position.Line = (int)Math.Min(position.Line + countedLines, BeamPosition.LastLine + 1);

        var firstEdge = hsync.NextChange(from + (countedLines * hsync.Period));
        for (var tick = firstEdge; tick <= now; tick = hsync.NextChange(tick))
            TakeEdge(ref position, tick);
    }

    private long StartOf(int line)
    {
        var position = State.Position;
        var hsync = State.Hsync;
        if (position.Line >= line)
            return position.Tick;
        if (hsync.IsSteady)
            return Ticks.Never;

        // During a pulse, the next edge is its end and not the start of a line.
        var nextPulse = hsync.NextChange(position.Tick);
        if (position.IsPinHigh == State.IsActiveHigh)
            nextPulse = hsync.NextChange(nextPulse);
        return nextPulse + ((line - position.Line - 1) * hsync.Period);
    }

    private void ReportLine()
    {
        var line = State.AwaitedLine!.Value;
        State.AwaitedLine = null;
        LineReached?.Invoke(line);
    }

    private void FollowPin()
    {
        State.Position = Position;
        State.IsActiveHigh = _activeHigh.IsSet;
        var waveform = _hsync.Pin.Waveform;
        var isHigh = _hsync.Pin.Level == PinLevel.High;
        if (State.IsRunning && isHigh != State.Position.IsPinHigh)
            TakeEdge(ref State.Position, Scheduler.Now);
        State.Hsync = waveform ?? Signal.Steady(isHigh);
        _hsync.Listen(State.IsRunning && waveform is null);
        Await(State.AwaitedLine);
    }

    private void TakeEdge(ref BeamPosition position, long tick)
    {
        position.IsPinHigh = !position.IsPinHigh;
        if (position.IsPinHigh == State.IsActiveHigh)
        {
            position.TicksBetweenSyncs = (tick - position.SyncEnd) ?? 0;
            position.SyncStart = tick;
            position.SyncCycle = State.Clock.CycleAt(tick);
            if (!position.HasLostVsync)
                position.Line++;
        }
        else
        {
            position.SyncWidth = (tick - position.SyncStart) ?? 0;
            position.SyncEnd = tick;
        }
    }
}
