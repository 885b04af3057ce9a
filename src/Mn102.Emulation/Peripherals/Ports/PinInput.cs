using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>
/// An input of a block, which sees a pin through the multiplexer. The multiplexer connects it while the pin is in the
/// right mode; a disconnected input holds its last level. The block listens only while it needs to hear of changes,
/// because a pin that nobody listens to schedules no edges.
/// </summary>
internal sealed class PinInput
{
    private readonly Pin.Watcher _watcher;
    private readonly Action<PinLevel> _changed;
    private PinLevel _lastLevel = PinLevel.High;

    /// <param name="pin">The pin behind the multiplexer.</param>
    /// <param name="changed">Called with the level before the change, while <see cref="IsListening"/>.</param>
    public PinInput(Pin pin, Action<PinLevel> changed)
    {
        Pin = pin;
        _changed = changed;
        _watcher = pin.Watch(Sample);
    }

    public Pin Pin { get; }

    /// <summary>An input that does not listen is not told of changes, so it must ask the pin.</summary>
    public PinLevel Level => IsConnected && !IsListening ? Pin.Level : _lastLevel;

    /// <summary>A floating input counts as low.</summary>
    public bool IsHigh => Level == PinLevel.High;

    public bool IsConnected { get; private set; }

    public bool IsListening { get; private set; }

    /// <summary>A change between floating and low is no edge.</summary>
    public bool IsEdgeFrom(PinLevel before) => IsHigh != (before == PinLevel.High);

    public void Listen(bool listen)
    {
        _lastLevel = Level;
        IsListening = listen;
        UpdateWatcher();
    }

    public void Connect(bool connect)
    {
        if (connect == IsConnected)
            return;
        _lastLevel = Level;
        IsConnected = connect;
        UpdateWatcher();
        if (_watcher.IsOn)
            Sample();
    }

    public void Reset()
    {
        IsConnected = false;
        IsListening = false;
        UpdateWatcher();
        _lastLevel = PinLevel.High;
    }

    public void AddStateTo(StateCatalog states, string name) =>
        states.Add(
            name,
            () => new Saved(_lastLevel, IsConnected, IsListening),
            saved =>
            {
                _lastLevel = saved.Level;
                IsConnected = saved.IsConnected;
                IsListening = saved.IsListening;
                UpdateWatcher();
            }
        );

    private void UpdateWatcher() => _watcher.IsOn = IsConnected && IsListening;

    private void Sample()
    {
        var before = _lastLevel;
        _lastLevel = Pin.Level;
        if (_lastLevel != before)
            _changed(before);
    }

    private readonly record struct Saved(
        [field: SavedAs("Level")] PinLevel Level,
        [field: SavedAs("IsConnected")] bool IsConnected,
        [field: SavedAs("IsListening")] bool IsListening
    );
}
