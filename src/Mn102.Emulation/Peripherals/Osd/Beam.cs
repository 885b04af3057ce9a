using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Osd;

/// <summary>What the HSYNC edges up to some time have told the OSD.</summary>
internal struct BeamPosition
{
    /// <summary>The most that the line counter holds.</summary>
    public const int LastLine = 0x3FF;

    [SavedAs("Tick")]
    public long Tick;

    /// <summary>
    /// The scan line within the field; one past <see cref="LastLine"/> once VSYNC has stayed away that long.
    /// </summary>
    [SavedAs("Line")]
    public int Line;

    [SavedAs("IsPinHigh")]
    public bool IsPinHigh;

    [SavedAs("SyncCycle")]
    public long SyncCycle;

    [SavedAs("SyncStart")]
    public long? SyncStart;

    [SavedAs("SyncEnd")]
    public long? SyncEnd;

    /// <summary>Ticks in the last HSYNC pulse, and from the end of the one before to its start.</summary>
    [SavedAs("SyncWidth")]
    public long SyncWidth;

    [SavedAs("LineLength")]
    public long LineLength;

    public readonly bool HasLostVsync => Line > LastLine;

    /// <summary>A line takes the registers as they are when its HSYNC ends.</summary>
    public readonly int NextLineToDraw => SyncStart > (SyncEnd ?? -1) ? Line : Line + 1;
}

internal sealed class BeamState
{
    [SavedAs("Position")]
    public BeamPosition Position;

    /// <summary>What has held since <see cref="Position"/> was worked out.</summary>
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
/// Counts HSYNC pulses. A regular HSYNC is a formula, so the count is worked out when asked for and only a line that
/// somebody waits for takes an alarm.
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
        _hsync.Pin.Reshaped += FollowPin;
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
            var hsync = State.Hsync;
            var now = Scheduler.Now;
            if (State.IsRunning && !hsync.IsSteady)
            {
                // The last two lines say all about the pulses' shape; the others need only be counted.
                var from = Math.Max(position.Tick, hsync.Start - 1);
                var skipped = Math.Max(((now - from) / hsync.Period) - 2, 0);
                position.Line = (int)Math.Min(position.Line + skipped, BeamPosition.LastLine + 1);
                for (
                    var tick = hsync.NextChange(from + (skipped * hsync.Period));
                    tick <= now;
                    tick = hsync.NextChange(tick)
                )
                {
                    TakeEdge(ref position, tick);
                }
            }

            position.Tick = now;
            return position;
        }
    }

    /// <summary>Also to be called whenever SYSCLK changes speed.</summary>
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

    public void Await(int? line)
    {
        State.AwaitedLine = line;
        State.Position = Position;
        _lineDue.SetAtTick(line is { } awaited && State.IsRunning ? StartOf(awaited) : Ticks.Never);
    }

    private long StartOf(int line)
    {
        var position = State.Position;
        var hsync = State.Hsync;
        if (position.Line >= line)
            return position.Tick;
        if (hsync.IsSteady)
            return Ticks.Never;
        var next = hsync.NextChange(position.Tick);
        if (position.IsPinHigh == State.IsActiveHigh)
            next = hsync.NextChange(next);
        return next + ((line - position.Line - 1) * hsync.Period);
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
            position.LineLength = tick - position.SyncEnd ?? 0;
            position.SyncStart = tick;
            position.SyncCycle = State.Clock.CycleAt(tick);
            if (!position.HasLostVsync)
                position.Line++;
        }
        else
        {
            position.SyncWidth = tick - position.SyncStart ?? 0;
            position.SyncEnd = tick;
        }
    }
}
