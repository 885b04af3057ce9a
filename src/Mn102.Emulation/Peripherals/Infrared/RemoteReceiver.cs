using System.Numerics;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>Times are counts of <see cref="Clock"/>.</summary>
internal sealed class RemoteState
{
    [SavedAs("Clock")]
    public GatedClock Clock;

    /// <summary>The filter's last four samples, and the level that it puts out.</summary>
    [SavedAs("Samples")]
    public int Samples = 0b1111;

    [SavedAs("IsHigh")]
    public bool IsHigh = true;

    [SavedAs("IsTiming")]
    public bool IsTiming;

    /// <summary>
    /// The gap counter held <see cref="Count"/> at <see cref="CountedAt"/>, and steps every <see cref="Unit"/> cycles.
    /// </summary>
    [SavedAs("CountedAt")]
    public long CountedAt;

    [SavedAs("Count")]
    public int Count;

    [SavedAs("Unit")]
    public int Unit = 1;

    [SavedAs("Bits")]
    public int Bits;

    [SavedAs("EdgesInFrame")]
    public int EdgesInFrame;

    /// <summary>For warnings. Firmware that never touches the receiver may use its pin for something else.</summary>
    [SavedAs("IsInUse")]
    public bool IsInUse;

    [SavedAs("DividerIsUnsettled")]
    public bool DividerIsUnsettled;

    [SavedAs("MisfitGaps")]
    public int MisfitGaps;

    [SavedAs("LastEdgeTick")]
    public long LastEdgeTick;
}

/// <summary>
/// The IR remote receiver (manual chapter 8): classes the gaps between edges as leader, 0 or 1, and packs bytes.
/// </summary>
internal sealed class RemoteReceiver : Peripheral<RemoteState>
{
    private const int TrailerGap = 64,
        FilterSamples = 4,
        AllHigh = 0b1111,
        OldLeaderGap = 32,
        GapsPerLeaderUnit = 4;

    /// <summary>
    /// A frame with this many gaps that are neither 0 nor 1 was not just noise, and a pause this long ends it.
    /// </summary>
    private const int MisfitsToWarn = 8,
        PauseMilliseconds = 20;

    /// <summary>In units of TS (p.220).</summary>
    private static readonly (int Short, int One, int Long) HeamaGaps = (2, 6, 10),
        OldGaps = (4, 12, 20);

    private readonly RemoteRegisters _regs;
    private readonly InterruptLine _line;
    private readonly PinInput _input;
    private readonly Alarm _sample,
        _trailer;

    public RemoteReceiver(ChipServices chip, InterruptController interrupts, PortMultiplexer ports)
        : base(chip, savedAs: "RemoteReceiver")
    {
        _regs = new RemoteRegisters(Registers);
        _line = interrupts["RMC"];
        _input = ports.ConnectInput(PinFunction.RMIN, _ => ScheduleSample());
        _sample = CreateAlarm("sample", Sample);
        _trailer = CreateAlarm("trailer", OnTrailer);
        _line.IsSourceActive = () =>
            Scheduler.Clock.IsRunning && !_regs.Off.IsSet && (_input.Pin.MayChange || _sample.IsSet || _trailer.IsSet);
        _regs.Counter.Register.Source = () => _regs.Counter.Bits.Set(_regs.Counter.Register.Value, Gap);
        _regs.Off.GuardAccess(Log, _regs.All);
        _regs.Off.Register.Written += _ => ApplySettings();
        foreach (var register in _regs.All)
        {
            register.ReadByCpu += NoteUse;
            register.Written += _ =>
            {
                NoteUse();
                ApplySettings();
            };
        }

        _regs.Divider.Register.Written += _ => State.DividerIsUnsettled = true;
        _regs.Divider.Register.ReadByCpu += () =>
        {
            if (State.DividerIsUnsettled)
            {
                Log.Warn(
                    RemoteWarnings.DividerRead,
                    $"RMTC may read wrong between a write and the next edge; keep a copy in RAM"
                );
            }
        };
    }

    private long Now => State.Clock.At(Scheduler.Cycle);

    private int Gap => State.IsTiming ? State.Count + (int)((Now - State.CountedAt) / State.Unit) : 0;

    private RemoteClocks Clocks => RemoteAssumptions.RemoteClocks.Value[_regs.SlowMode.Value];

    private int HeamaLeaderGap => GapsPerLeaderUnit * _regs.LeaderLength.Value;

    public override void Start()
    {
        State.Clock = GatedClock.StartingAt(Scheduler.Cycle, !_regs.Off.IsSet);
        _input.Listen(true);
        ApplySettings();
    }

    private static bool IsNear(int gap, int leader) =>
        gap >= leader - GapsPerLeaderUnit && gap < leader + GapsPerLeaderUnit;

    private void NoteUse()
    {
        State.IsInUse = true;
        Log.RelyOn(RemoteAssumptions.Model);
        if (_regs.SlowMode.IsSet)
            Log.RelyOn(RemoteAssumptions.RemoteClocks);
    }

    private void ApplySettings()
    {
        State.Clock.Set(!_regs.Off.IsSet, Scheduler.Cycle);
        if (!_regs.IsAutomatic.IsSet)
            _regs.Format.Set(_regs.FixedFormat.Value);

        var unit = (_regs.Divider.Value + 1) * Clocks.Divider;
        if (unit != State.Unit)
            (State.Count, State.CountedAt, State.Unit) = (Gap, Now, unit);
        ScheduleTrailer();
        ScheduleSample();
    }

    private void ScheduleTrailer() =>
        _trailer.SetAtCycle(
            State.IsTiming
                ? State.Clock.CycleOf(State.CountedAt + ((long)(TrailerGap - State.Count) * State.Unit))
                : Ticks.Never
        );

    /// <summary>The pin is sampled only until the filter has caught up with it.</summary>
    private void ScheduleSample()
    {
        // A sample that is due in this very cycle has not been taken yet.
        if (_sample.DueTick == Scheduler.Now)
            return;
        var period =
            !_regs.IsFiltered.IsSet ? 1
            : _regs.SlowFilter.IsSet ? Clocks.SlowFilter
            : Clocks.Filter;
        var isSettled = State.Samples == (IsPinHigh ? AllHigh : 0);
        _sample.SetAtCycle(isSettled ? Ticks.Never : State.Clock.CycleOf(((Now / period) + 1) * period));
    }

    /// <summary>Until something drives the pin there is no edge to see.</summary>
    private bool IsPinHigh => _input.Level != PinLevel.Low;

    private void Sample()
    {
        var level = IsPinHigh ? AllHigh : 0;
        State.Samples = _regs.IsFiltered.IsSet ? ((State.Samples << 1) | (level & 1)) & AllHigh : level;
        var highs = 2 * BitOperations.PopCount((uint)State.Samples);
        var isHigh = highs == FilterSamples ? State.IsHigh : highs > FilterSamples;
        if (isHigh != State.IsHigh && isHigh != _regs.TimesFalls.IsSet)
            OnActiveEdge();
        State.IsHigh = isHigh;
        ScheduleSample();
    }

    private void OnTrailer()
    {
        State.IsTiming = false;
        Raise(_regs.Trailer);
    }

    private void OnActiveEdge()
    {
        // A trailer in this same cycle comes first.
        if (Gap >= TrailerGap)
            OnTrailer();
        Raise(_regs.Edge);
        State.EdgesInFrame = State.IsTiming ? State.EdgesInFrame + 1 : 1;
        var fits = State.IsTiming && Classify(Gap);
        if (!State.IsTiming && _regs.ResetsBitCount.IsSet && !_regs.ResetsOnSecondEdge.IsSet)
            State.Bits = 0;
        (State.IsTiming, State.Count, State.CountedAt, State.DividerIsUnsettled) = (true, 0, Now, false);
        ScheduleTrailer();
        if (State.IsInUse)
            CheckTiming(fits);
    }

    /// <summary>Takes one gap, and tells whether it is a leader or a bit of legal length.</summary>
    private bool Classify(int gap)
    {
        var isHeamaLeader = (_regs.IsAutomatic.IsSet || !_regs.FixedFormat.IsSet) && IsNear(gap, HeamaLeaderGap);
        var isLeader =
            isHeamaLeader || ((_regs.IsAutomatic.IsSet || _regs.FixedFormat.IsSet) && IsNear(gap, OldLeaderGap));
        if (isLeader)
            _regs.Format.Set(!isHeamaLeader);
        var limits = _regs.Format.IsSet ? OldGaps : HeamaGaps;
        _regs.WasLong.Set(isLeader || gap >= limits.Long);
        _regs.WasShort.Set(gap < limits.Short);

        if (isLeader)
            Raise(isHeamaLeader ? _regs.HeamaLeader : _regs.OldLeader);
        if (isLeader || (_regs.ResetsBitCount.IsSet && _regs.ResetsOnSecondEdge.IsSet && State.EdgesInFrame == 2))
            State.Bits = 0;
        else
            ShiftIn(gap >= limits.One);
        return isLeader || !(_regs.WasLong.IsSet || _regs.WasShort.IsSet);
    }

    private void ShiftIn(bool bit)
    {
        _regs.Shifter.Set((_regs.Shifter.Value >> 1) | (bit ? 0x80 : 0));
        if (++State.Bits < 8)
            return;
        if (_regs.Byte.Flag.IsSet && _regs.Data.Register.WasTouched)
        {
            Log.Warn(
                RemoteWarnings.Overrun,
                $"a byte replaces RMTR while {_regs.Byte.Flag} is still set; read it and clear the flag sooner"
            );
        }

        State.Bits = 0;
        _regs.Data.Set(_regs.Shifter.Value);
        Raise(_regs.Byte);
    }

    private void Raise(RemoteEvent cause)
    {
        cause.Flag.Set(true);
        if (cause.Enabled.IsSet)
            _line.Request();
    }

    private void CheckTiming(bool fits)
    {
        if (Scheduler.Now - State.LastEdgeTick > PauseMilliseconds * Ticks.PerMillisecond)
            State.MisfitGaps = 0;
        State.LastEdgeTick = Scheduler.Now;
        if (!_regs.Divider.IsSet)
        {
            Log.Warn(
                RemoteWarnings.Divider,
                $"edges arrive while RMTC is 0, which is not allowed; 0x50 suits Panasonic remotes at 12 MHz"
            );
        }
        else if (!fits && ++State.MisfitGaps == MisfitsToWarn)
        {
            var microseconds = (double)State.Unit * Scheduler.Clock.TicksPerCycle / Ticks.PerMicrosecond;
            Log.Warn(
                RemoteWarnings.Timing,
                $"gaps in a frame are too long or too short for TS = {microseconds:0} us; "
                    + $"set RMTC so that TS is half the remote's unit pulse"
            );
        }

        if (_regs.IsAutomatic.IsSet && Math.Abs(HeamaLeaderGap - OldLeaderGap) < 2 * GapsPerLeaderUnit)
        {
            Log.Warn(
                RemoteWarnings.LeaderOverlap,
                $"with {_regs.LeaderLength} = {_regs.LeaderLength.Value} the two formats' leaders cannot be told apart; use 6, "
                    + $"or a fixed format"
            );
        }
    }
}

/// <summary>
/// The receiver's clocks in cycles: the divider's input, and the noise filter's with RMLD.SP at 0 and at 1.
/// </summary>
internal readonly record struct RemoteClocks(int Divider, int Filter, int SlowFilter);
