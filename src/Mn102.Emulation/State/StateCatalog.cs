namespace Mn102.Emulation.State;

/// <summary>The whole state of one machine at one moment, in the order of its <see cref="StateCatalog"/>.</summary>
internal sealed record MachineState(object?[] Values, long Bytes);

/// <summary>One named piece of a machine's state.</summary>
internal sealed record StateSlot(string Name, Type Type, Func<object?> Get, Action<object?> Set);

/// <summary>
/// Everything in a machine that changes. Each part of the machine adds slots: a name, a way to get the value and a way
/// to set it. A checkpoint of the debugger is a deep copy of all the values, and a snapshot file is the same values as
/// JSON.
///
/// The names of the slots are part of the snapshot format, as are those that <see cref="SavedAsAttribute"/> gives to
/// the fields within. Adding a name is free. Changing or removing one needs a migration.
/// </summary>
internal sealed class StateCatalog
{
    private readonly List<StateSlot> _slots = [];
    private object?[]? _lastValues;

    /// <summary>
    /// Raised after all slots are set, so that whatever is derived from them can be worked out again.
    /// </summary>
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
            // Most registers, pins and alarms are as they were last time, and then share the earlier copy.
            var value = _slots[i].Get();
            var isUnchanged = value is ValueType && value.Equals(_lastValues?[i]);
            values[i] = isUnchanged ? _lastValues![i] : PlainData.Copy(value, copies, ref bytes);
        }

        _lastValues = values;
        return new MachineState(values, bytes);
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
