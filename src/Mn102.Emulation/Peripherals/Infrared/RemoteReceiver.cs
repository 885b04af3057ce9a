using System.Numerics;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Infrared;

/// <summary>
/// The IR remote receiver (manual chapter 8). The pin passes through a noise filter. Edges of one direction, the active
/// edges, then divide the signal into gaps, which are measured in a unit called TS that RMTC sets.
/// <para>
/// The length of a gap makes it a leader, which begins a frame, or a 0 or a 1. Bits are packed into bytes. 64 TS
/// without an active edge are a trailer, which ends the frame. There are two formats with different lengths: HEAMA, and
/// Panasonic's 5-/6-bit format, which is called the old one here.
/// </para>
/// <para>
/// Nothing ticks. The length of a gap is worked out from the time at which it began, and the pin is sampled only while
/// the filter's output lags behind it.
/// </para>
/// </summary>
internal sealed class RemoteReceiver : Peripheral<RemoteState>
{
    // These lengths are in units of TS.
    private const int TrailerGap = 64;
    private const int OldLeaderGap = 32;

    /// <summary>RMLD.LD counts in steps of this many TS, and a leader may be off by one step.</summary>
    private const int LeaderStep = 4;

    private const int FilterSamples = 4;
    private const int AllHigh = 0b1111;

    /// <summary>A frame with this many gaps that are neither 0 nor 1 was not just noise.</summary>
    private const int MisfitsToWarn = 8;

    /// <summary>After a pause this long, the count of such gaps starts again.</summary>
    private const int PauseMilliseconds = 20;

    // From p.220.
    private static readonly GapLimits HeamaGaps = new(Short: 2, One: 6, Long: 10);
    private static readonly GapLimits OldGaps = new(Short: 4, One: 12, Long: 20);

    private readonly RemoteRegisters _regs;
    private readonly InterruptLine _line;
    private readonly PinInput _input;
    private readonly Alarm _sample;
    private readonly Alarm _trailer;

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

    /// <summary>The time since the last active edge, in units of TS.</summary>
    private int Gap => State.IsTiming ? State.GapCount + (int)((Now - State.CountedAt) / State.CyclesPerTs) : 0;

    private RemoteClocks Clocks => RemoteAssumptions.RemoteClocks.Value[_regs.SlowMode.Value];

    private int HeamaLeaderGap => LeaderStep * _regs.LeaderLength.Value;

    /// <summary>A floating pin counts as idle, so there is no edge until something drives it.</summary>
    private bool IsPinHigh => _input.Level != PinLevel.Low;

    /// <summary>The cycles between two samples of the pin.</summary>
    private int SamplePeriod
    {
        get
        {
            if (!_regs.IsFiltered.IsSet)
                return 1;
            return _regs.SlowFilter.IsSet ? Clocks.SlowFilter : Clocks.Filter;
        }
    }

    public override void Start()
    {
        State.Clock = GatedClock.StartingAt(Scheduler.Cycle, !_regs.Off.IsSet);
        _input.Listen(true);
        ApplySettings();
    }

    private static bool IsNear(int gap, int leader) => gap >= leader - LeaderStep && gap < leader + LeaderStep;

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
        if (unit != State.CyclesPerTs)
        {
            // The gap so far keeps the length that it has in the old unit.
            State.GapCount = Gap;
            State.CountedAt = Now;
            State.CyclesPerTs = unit;
        }
        ScheduleTrailer();
        ScheduleSample();
    }

    private void ScheduleTrailer()
    {
        var cyclesToTrailer = (long)(TrailerGap - State.GapCount) * State.CyclesPerTs;
        _trailer.SetAtCycle(State.IsTiming ? State.Clock.CycleOf(State.CountedAt + cyclesToTrailer) : Ticks.Never);
    }

    /// <summary>The pin is sampled only until the filter has caught up with it.</summary>
    private void ScheduleSample()
    {
        // A sample that is due in this very cycle has not been taken yet.
        if (_sample.DueTick == Scheduler.Now)
            return;
        var period = SamplePeriod;
        var nextSample = ((Now / period) + 1) * period;
        var isSettled = State.Samples == (IsPinHigh ? AllHigh : 0);
        _sample.SetAtCycle(isSettled ? Ticks.Never : State.Clock.CycleOf(nextSample));
    }

    private void Sample()
    {
        if (_regs.IsFiltered.IsSet)
            State.Samples = ((State.Samples << 1) | (IsPinHigh ? 1 : 0)) & AllHigh;
        else
            State.Samples = IsPinHigh ? AllHigh : 0;

        // The filter puts out the level of most of its samples. On a tie it keeps its output.
        var highs = BitOperations.PopCount((uint)State.Samples);
        var lows = FilterSamples - highs;
        var isHigh = highs == lows ? State.IsHigh : highs > lows;
        var levelAfterActiveEdge = !_regs.TimesFalls.IsSet;
        if (isHigh != State.IsHigh && isHigh == levelAfterActiveEdge)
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
        var fits = false;
        if (State.IsTiming)
            fits = TakeGap(Gap);
        else if (_regs.ResetsBitCount.IsSet && !_regs.ResetsOnSecondEdge.IsSet)
            State.BitsReceived = 0;

        State.IsTiming = true;
        State.GapCount = 0;
        State.CountedAt = Now;
        State.DividerIsUnsettled = false;
        ScheduleTrailer();
        if (State.IsInUse)
            CheckTiming(fits);
    }

    /// <summary>Takes one gap, and tells whether it is a leader or a bit of legal length.</summary>
    private bool TakeGap(int gap)
    {
        var isHeamaLeader = _regs.AllowsHeama && IsNear(gap, HeamaLeaderGap);
        var isLeader = isHeamaLeader || (_regs.AllowsOldFormat && IsNear(gap, OldLeaderGap));

        if (isLeader)
            _regs.Format.Set(!isHeamaLeader);
        var limits = _regs.Format.IsSet ? OldGaps : HeamaGaps;
        _regs.WasLong.Set(isLeader || gap >= limits.Long);
        _regs.WasShort.Set(gap < limits.Short);

        if (isLeader)
            Raise(isHeamaLeader ? _regs.HeamaLeader : _regs.OldLeader);
        var isResettingEdge = _regs.ResetsBitCount.IsSet && _regs.ResetsOnSecondEdge.IsSet && State.EdgesInFrame == 2;
        if (isLeader || isResettingEdge)
            State.BitsReceived = 0;
        else
            ShiftIn(gap >= limits.One);
        return isLeader || !(_regs.WasLong.IsSet || _regs.WasShort.IsSet);
    }

    private void ShiftIn(bool bit)
    {
        _regs.Shifter.Set((_regs.Shifter.Value >> 1) | (bit ? 0x80 : 0));
        State.BitsReceived++;
        if (State.BitsReceived < 8)
            return;
        if (_regs.Byte.Flag.IsSet && _regs.Data.Register.WasTouched)
        {
            Log.Warn(
                RemoteWarnings.Overrun,
                $"a byte replaces RMTR while {_regs.Byte.Flag} is still set; read it and clear the flag sooner"
            );
        }

        State.BitsReceived = 0;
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
        else if (!fits)
        {
            CountMisfit();
        }

        if (_regs.IsAutomatic.IsSet && Math.Abs(HeamaLeaderGap - OldLeaderGap) < 2 * LeaderStep)
        {
            Log.Warn(
                RemoteWarnings.LeaderOverlap,
                $"with {_regs.LeaderLength} = {_regs.LeaderLength.Value} the two formats' leaders cannot be told "
                    + $"apart; use 6, "
                    + $"or a fixed format"
            );
        }
    }

    private void CountMisfit()
    {
        State.MisfitGaps++;
        if (State.MisfitGaps != MisfitsToWarn)
            return;

        var microseconds = (double)State.CyclesPerTs * Scheduler.Clock.TicksPerCycle / Ticks.PerMicrosecond;
        Log.Warn(
            RemoteWarnings.Timing,
            $"gaps in a frame are too long or too short for TS = {microseconds:0} us; "
                + $"set RMTC so that TS is half the remote's unit pulse"
        );
    }

    /// <summary>
    /// In units of TS. A gap below Short is too short, one from One on is a 1, and one from Long on is too long.
    /// </summary>
    private readonly record struct GapLimits(int Short, int One, int Long);
}
