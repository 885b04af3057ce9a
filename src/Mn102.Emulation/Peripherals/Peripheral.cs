using Mn102.Emulation.Bus;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Peripherals;

/// <summary>The parts of the chip that every block needs: the clock, the registers and the log of the run.</summary>
internal sealed record ChipServices(Scheduler Scheduler, RegisterBus Registers, RunLog Log)
{
    /// <summary>Every block that was built with these services, including blocks inside other blocks.</summary>
    public List<Peripheral> Blocks { get; } = [];
}

/// <summary>
/// A block of the chip. Its fields are wiring and never change. Whatever does change is in its registers, its alarms or
/// its <see cref="Peripheral{TState}.State"/>, so no reset or snapshot can miss it. A test checks this for every block.
/// </summary>
internal abstract class Peripheral
{
    private readonly ChipServices _chip;
    private readonly OrderedDictionary<string, Alarm> _alarms = [];

    protected Peripheral(ChipServices chip, string savedAs)
    {
        _chip = chip;
        SavedName = savedAs;
        chip.Blocks.Add(this);
    }

    /// <summary>What snapshots call this kind of block. It must never change.</summary>
    public string SavedName { get; }

    protected Scheduler Scheduler => _chip.Scheduler;

    protected RegisterBus Registers => _chip.Registers;

    protected RunLog Log => _chip.Log;

    /// <summary>The first half of a reset: cancels the alarms and forgets the state.</summary>
    public virtual void Clear()
    {
        foreach (var alarm in _alarms.Values)
            alarm.Cancel();
    }

    /// <summary>
    /// The second half of a reset, called once all registers and blocks are clear. The block sets its outputs and
    /// starts to listen to its inputs.
    /// </summary>
    public virtual void Start() { }

    public virtual void AddStateTo(StateCatalog states, string name)
    {
        foreach (var (alarmName, alarm) in _alarms)
            alarm.AddStateTo(states, $"{name}/{alarmName}");
    }

    /// <param name="savedAs">Its name in snapshots, which must never change.</param>
    /// <param name="ring">Called when the alarm is due.</param>
    protected Alarm CreateAlarm(string savedAs, Action ring)
    {
        var alarm = Scheduler.CreateAlarm(ring);
        _alarms.Add(savedAs, alarm);
        return alarm;
    }
}

/// <summary>A block with state of its own beyond its registers.</summary>
internal abstract class Peripheral<TState>(ChipServices chip, string savedAs) : Peripheral(chip, savedAs)
    where TState : class, new()
{
    /// <summary>Plain data only. A new instance is the state after reset.</summary>
    protected TState State { get; private set; } = new();

    public override void Clear()
    {
        base.Clear();
        State = new TState();
    }

    public override void AddStateTo(StateCatalog states, string name)
    {
        states.Add(name, () => State, state => State = state);
        base.AddStateTo(states, name);
    }
}
