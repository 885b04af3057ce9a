using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>What a code in SELR selects: an interval in cycles, or a pin, or neither.</summary>
internal readonly record struct HInterval(int Cycles = 0, PinFunction? Pin = null);

/// <summary>
/// Holds the conditions since <see cref="SyncedTick"/> too, as the time since then must be counted by those.
/// </summary>
internal sealed class HCounterState
{
    [SavedAs("Count")]
    public long Count;

    [SavedAs("SyncedTick")]
    public long SyncedTick;

    [SavedAs("LastResetTick")]
    public long LastResetTick = -Ticks.PerSecond;

    [SavedAs("Clock")]
    public SystemClock Clock;

    [SavedAs("Divider")]
    public GatedClock Divider;

    [SavedAs("IntervalCycles")]
    public int IntervalCycles;

    [SavedAs("IsCounting")]
    public bool IsCounting;

    [SavedAs("CountsRises")]
    public bool CountsRises;

    [SavedAs("WasHigh")]
    public bool WasHigh;

    /// <summary>The pin's mode keeps its edges away. The intervals go on ending all the same.</summary>
    [SavedAs("IsCutOff")]
    public bool IsCutOff;
}

/// <summary>
/// One channel of the H counter (manual chapter 14). It runs from reset on a pin that may carry a fast clock, so it
/// never listens for count edges: it asks the pin how many there were.
/// </summary>
internal sealed class HCounter : Peripheral<HCounterState>
{
    /// <summary>245 ns (p.308).</summary>
    private const int ResetToCountTicks = 35;

    private readonly PortMultiplexer _ports;
    private readonly PinFunction _function;
    private readonly Pin _pin;
    private readonly Field _countsFalls,
        _resetsOnFall,
        _interval,
        _result,
        _off;
    private readonly (PinFunction Function, PinInput Input)[] _resets;

    public HCounter(ChipServices chip, PortMultiplexer ports, int channel)
        : base(chip, savedAs: "HCounter")
    {
        _ports = ports;
        _function = PinFunction.HI0 + channel;
        var control = Registers.Claim($"HCCNT{channel}");
        _countsFalls = control["SEDG"];
        _resetsOnFall = control["REDG"];
        _interval = control["SELR"];
        (_result, _off) = (Registers.Claim($"HCD{channel}")["HCD"], Registers.Claim("PCNT0")["HCNTOFF"]);
        _result.Register.Source = () => _result.Bits.Set(0, Tally().Result);
        _result.Register.ReadByCpu += CheckSetup;
        control.Written += _ => OnControlWritten();
        _off.GuardAccess(Log, control, _result.Register);

        _pin = ports.PinOf(_function);
        _pin.Reshaping += Sync;
        _pin.Reshaped += () =>
        {
            var isHigh = _pin.Level == PinLevel.High;
            if (!State.IsCounting || State.IsCutOff || isHigh == State.WasHigh || isHigh != State.CountsRises)
                return;
            State.Count++;
            if (Scheduler.Now - State.LastResetTick < ResetToCountTicks)
                WarnOfRace();
        };
        (PinFunction, PinInput) ResetPin(PinFunction function, int index) =>
            (function, ports.ConnectInput(function, before => OnResetPin(_resets![index].Input, before)));
        _resets = [ResetPin(PinFunction.VI0, 0), ResetPin(PinFunction.VSYNC, 1)];
        ports.RoutingChanged += Update;
        Scheduler.ClockChanged += Update;
    }

    private HInterval Interval => HCounterAssumptions.Control.Value[_interval.Value];

    public override void Start()
    {
        State.Divider = GatedClock.StartingAt(Scheduler.Cycle, isOpen: true);
        State.IsCounting = false;
        Update();
    }

    private long Edges(long after, long upTo) => State.IsCutOff ? 0 : _pin.CountEdges(after, upTo, State.CountsRises);

    private int Limited(long count) => (int)Math.Min(count, _result.Bits.Get(-1));

    /// <summary>The counter and the result register as they are by now. Only the last whole interval matters.</summary>
    private (long Count, int Result) Tally()
    {
        var now = Scheduler.Now;
        var since = State.SyncedTick;
        var length = State.IntervalCycles;
        if (!State.IsCounting)
            return (State.Count, _result.Value);

        var cycle = State.Clock.CycleAt(now);
        var end = length == 0 ? since : State.Clock.TickOf(cycle - (State.Divider.At(cycle) % length));
        if (end <= since)
            return (State.Count + Edges(since, now), _result.Value);

        var start = end - ((long)length * State.Clock.TicksPerCycle);
        return (Edges(end, now), Limited(start > since ? Edges(start, end) : State.Count + Edges(since, end)));
    }

    private void Sync()
    {
        var (count, result) = Tally();
        var raceEnd = Math.Min(Scheduler.Now, State.LastResetTick + ResetToCountTicks - 1);
        if (State.IsCounting && raceEnd > State.SyncedTick && Edges(State.SyncedTick, raceEnd) > 0)
            WarnOfRace();
        _result.Set(result);
        (State.Count, State.SyncedTick, State.WasHigh) = (count, Scheduler.Now, _pin.Level == PinLevel.High);
    }

    private void Update()
    {
        Sync();
        var isOn = !_off.IsSet && Scheduler.Clock.IsRunning;
        State.Divider.Set(!_off.IsSet, Scheduler.Cycle);
        (State.Clock, State.IntervalCycles) = (Scheduler.Clock, Interval.Cycles);
        State.IsCounting = isOn;
        State.IsCutOff = !_ports.IsConnected(_function);
        State.CountsRises = !_countsFalls.IsSet;
        foreach (var (function, input) in _resets)
            input.Listen(isOn && Interval.Pin == function);
    }

    private void OnResetPin(PinInput input, PinLevel before)
    {
        if (!input.IsEdgeFrom(before) || input.IsHigh == _resetsOnFall.IsSet)
            return;
        Sync();
        _result.Set(Limited(State.Count));
        (State.Count, State.LastResetTick) = (0, Scheduler.Now);
    }

    private void OnControlWritten()
    {
        Update();
        if (Interval == default)
        {
            Log.Warn(
                HCounterWarnings.Interval,
                _interval.Register.Name,
                $"{_interval} = {_interval.Value} never ends an interval; use 0 to 5"
            );
        }
    }

    private void CheckSetup()
    {
        Log.RelyOn(HCounterAssumptions.Control);
        if (!_ports.IsConnected(_function))
            _ports.WarnUnlessRouted(_function, $"{_result.Register} counts nothing");
        if (Interval.Pin is { } pin)
            _ports.WarnUnlessRouted(pin, $"{_result.Register} is never updated");
    }

    private void WarnOfRace() =>
        Log.Warn(
            HCounterWarnings.Race,
            _pin.Name,
            $"a count edge on {_pin} comes less than 245 ns after the reset edge, so a real chip may count it in the interval before"
        );
}
