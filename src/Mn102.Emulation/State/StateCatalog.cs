using Mn102.Emulation.Snapshots;

namespace Mn102.Emulation.State;

/// <summary>The whole state of one machine at one moment, in the order of its <see cref="StateCatalog"/>.</summary>
internal sealed record MachineState(object?[] Values, long Bytes);

internal sealed record StateSlot(string Name, Type Type, Func<object?> Get, Action<object?> Set);

/// <summary>
/// Everything in a machine that changes, each under a name that snapshot files know it by. The names, and those of the
/// fields within, are a file format: renaming one needs a migration in <see cref="Snapshot"/>.
/// </summary>
internal sealed class StateCatalog
{
    private readonly List<StateSlot> _slots = [];
    private object?[]? _last;

    /// <summary>For whatever is derived from the state, to catch up.</summary>
    public event Action? Restored;

    public IReadOnlyList<StateSlot> Slots => _slots;

    /// <summary>
    /// Slots are restored in the order they were added. Setting one must not tell any other part of the machine.
    /// </summary>
    public void Add<T>(string name, Func<T> get, Action<T> set) =>
        _slots.Add(new StateSlot(name, typeof(T), () => get(), value => set((T)value!)));

    public MachineState Capture()
    {
        var values = new object?[_slots.Count];
        var bytes = (long)nint.Size * _slots.Count;
        Dictionary<object, object> copies = new(ReferenceEqualityComparer.Instance);
        for (var i = 0; i < values.Length; i++)
        {
            // Most registers, pins and alarms are as they were last time.
            var value = _slots[i].Get();
            values[i] =
                value is ValueType && value.Equals(_last?[i]) ? _last![i] : PlainData.Copy(value, copies, ref bytes);
        }

        return new MachineState(_last = values, bytes);
    }

    public void Restore(MachineState state)
    {
        long bytes = 0;
        Dictionary<object, object> copies = new(ReferenceEqualityComparer.Instance);
        for (var i = 0; i < _slots.Count; i++)
            _slots[i].Set(PlainData.Copy(state.Values[i], copies, ref bytes));
        Restored?.Invoke();
    }
}
