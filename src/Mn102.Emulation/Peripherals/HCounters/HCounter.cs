using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.HCounters;

/// <summary>
/// One channel of the H counter (manual chapter 14). It counts the edges on a pin. At the end of each interval it
/// copies the count to HCDn and starts again from 0.
/// <para>
/// It runs from reset, on a pin that may carry a fast clock, so it never listens for the edges that it counts. It asks
/// the pin how many there were since the last sync, and syncs before the pin's signal or a setting changes.
/// </para>
/// </summary>
internal sealed class HCounter : Peripheral<HCounterState>
{
    /// <summary>A counted edge must come at least 245 ns after the edge that ends an interval (p.308).</summary>
    private const int ResetToCountTicks = 35;

    private readonly PortMultiplexer _ports;
    private readonly PinFunction _function;
    private readonly Pin _pin;
    private readonly Field _countsFalls;
    private readonly Field _resetsOnFall;
    private readonly Field _interval;
    private readonly Field _result;
    private readonly Field _off;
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
        _result = Registers.Claim($"HCD{channel}")["HCD"];
        _off = Registers.Claim("PCNT0")["HCNTOFF"];
        _result.Register.Source = () => _result.Bits.Set(0, Tally().Result);
        _result.Register.ReadByCpu += CheckSetup;
        control.Written += _ => OnControlWritten();
        _off.GuardAccess(Log, control, _result.Register);

        _pin = ports.PinOf(_function);
        _pin.DriveChanging += Sync;
        _pin.DriveChanged += OnNewSignal;

        (PinFunction, PinInput) ResetPin(PinFunction function, int index) =>
            (function, ports.ConnectInput(function, before => OnResetPin(_resets![index].Input, before)));
        _resets = [ResetPin(PinFunction.VI0, 0), ResetPin(PinFunction.VSYNC, 1)];
        ports.RoutingChanged += SyncAndConfigure;
        Scheduler.ClockChanged += SyncAndConfigure;
    }

    private HInterval Interval => HCounterAssumptions.Control.Value[_interval.Value];

    public override void Start()
    {
        State.Divider = GatedClock.StartingAt(Scheduler.Cycle, isOpen: true);
        State.IsCounting = false;
        SyncAndConfigure();
    }

    /// <summary>
    /// A new signal on the pin may begin with an edge, which neither it nor the old signal accounts for.
    /// </summary>
    private void OnNewSignal()
    {
        var isHigh = _pin.Level == PinLevel.High;
        var isCountedEdge = isHigh != State.WasHigh && isHigh == State.CountsRises;
        if (!State.IsCounting || State.IsCutOff || !isCountedEdge)
            return;
        State.Count++;
        if (Scheduler.Now - State.LastResetTick < ResetToCountTicks)
            WarnOfRace();
    }

    private long Edges(long after, long upTo) => State.IsCutOff ? 0 : _pin.CountEdges(after, upTo, State.CountsRises);

    /// <summary>The result stops at the largest value that HCDn can hold.</summary>
    private int Limited(long count) => (int)Math.Min(count, _result.Bits.Mask >> _result.Bits.Low);

    /// <summary>The counter and the result register as they are by now. Only the last whole interval matters.</summary>
    private (long Count, int Result) Tally()
    {
        var now = Scheduler.Now;
        var since = State.SyncedTick;
        var length = State.IntervalCycles;
        if (!State.IsCounting)
            return (State.Count, _result.Value);

        var end = length == 0 ? since : LastIntervalEnd(now);
        if (end <= since)
            return (State.Count + Edges(since, now), _result.Value);

        var start = end - ((long)length * State.Clock.TicksPerCycle);
        var inLastInterval = start > since ? Edges(start, end) : State.Count + Edges(since, end);
        return (Edges(end, now), Limited(inLastInterval));
    }

    private long LastIntervalEnd(long tick)
    {
        var cycle = State.Clock.CycleAt(tick);
        var cyclesIntoInterval = State.Divider.At(cycle) % State.IntervalCycles;
        return State.Clock.TickOf(cycle - cyclesIntoInterval);
    }

    private void Sync()
    {
        var (count, result) = Tally();
        var raceEnd = Math.Min(Scheduler.Now, State.LastResetTick + ResetToCountTicks - 1);
        if (State.IsCounting && raceEnd > State.SyncedTick && Edges(State.SyncedTick, raceEnd) > 0)
            WarnOfRace();
        _result.Set(result);
        State.Count = count;
        State.SyncedTick = Scheduler.Now;
        State.WasHigh = _pin.Level == PinLevel.High;
    }

    private void SyncAndConfigure()
    {
        Sync();
        var isOn = !_off.IsSet && Scheduler.Clock.IsRunning;
        State.Divider.Set(!_off.IsSet, Scheduler.Cycle);
        State.Clock = Scheduler.Clock;
        State.IntervalCycles = Interval.Cycles;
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
        State.Count = 0;
        State.LastResetTick = Scheduler.Now;
    }

    private void OnControlWritten()
    {
        SyncAndConfigure();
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
            $"a count edge on {_pin} comes less than 245 ns after the reset edge, "
                + $"so a real chip may count it in the interval before"
        );
}
