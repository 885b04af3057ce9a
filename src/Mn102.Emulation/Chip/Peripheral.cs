using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.Time;

namespace Mn102.Emulation.Chip;

/// <summary>What every block of the chip is built from.</summary>
internal sealed record ChipServices(Scheduler Scheduler, RegisterBus Registers, RunLog Log)
{
    /// <summary>Every block that has been built from these, those within other blocks too.</summary>
    public List<Peripheral> Blocks { get; } = [];
}

/// <summary>
/// A block of the chip. Its fields are wiring and never change; what does change is in its registers, its alarms and
/// its <see cref="Peripheral{TState}.State"/>, so that no reset or snapshot can miss a field. A test holds every block
/// to this.
/// </summary>
internal abstract class Peripheral
{
    private readonly ChipServices _chip;
    private readonly List<Alarm> _alarms = [];

    protected Peripheral(ChipServices chip) => (_chip = chip).Blocks.Add(this);

    protected Scheduler Scheduler => _chip.Scheduler;

    protected RegisterBus Registers => _chip.Registers;

    protected RunLog Log => _chip.Log;

    /// <summary>The first half of a reset: forget everything.</summary>
    public virtual void Clear() => _alarms.ForEach(alarm => alarm.Cancel());

    /// <summary>
    /// The second half, once all registers and blocks are clear: bring outputs and listeners in line with them.
    /// </summary>
    public virtual void Start() { }

    /// <summary>An alarm is known by the field that holds it.</summary>
    public virtual void Describe(StateCatalog states, string name)
    {
        var fields = PlainData.FieldsOf(GetType()).Where(each => each.Value.FieldType == typeof(Alarm)).ToList();
        foreach (var alarm in _alarms)
            alarm.Describe(states, $"{name}/{fields.Single(each => each.Value.GetValue(this) == alarm).Key}");
    }

    protected Alarm CreateAlarm(Action ring)
    {
        _alarms.Add(Scheduler.CreateAlarm(ring));
        return _alarms[^1];
    }
}

/// <summary>A block with state of its own beyond its registers.</summary>
internal abstract class Peripheral<TState>(ChipServices chip) : Peripheral(chip)
    where TState : class, new()
{
    /// <summary>Plain data only. A new instance is the state after reset.</summary>
    protected TState State { get; private set; } = new();

    public override void Clear()
    {
        base.Clear();
        State = new TState();
    }

    public override void Describe(StateCatalog states, string name)
    {
        states.Add(name, () => State, state => State = state);
        base.Describe(states, name);
    }
}
