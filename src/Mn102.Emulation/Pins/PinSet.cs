using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Pins;

/// <summary>The port pads of the die, of which a package may bring out only some.</summary>
internal sealed class PinSet
{
    private readonly Dictionary<string, Pin> _pads = [];
    private readonly HashSet<string> _bonded = [];

    public PinSet(ChipModel model, Scheduler scheduler, RunLog log)
    {
        Model = model;
        foreach (var pin in PinTable.Pins)
        {
            _pads[pin.Name] = new Pin(pin.Name, scheduler, log);
            if (pin.Port < model.Ports)
                _bonded.Add(pin.Name);
        }
    }

    public ChipModel Model { get; }

    /// <summary>The pins of the package.</summary>
    public IEnumerable<Pin> All => _pads.Values.Where(pin => Has(pin.Name));

    /// <summary>The frequency of whatever the board has across OSDXI and OSDXO; 0 for nothing.</summary>
    public int OsdOscillatorHz { get; set; }

    /// <summary>The pins that the board feeds with composite video.</summary>
    public Dictionary<Pin, ICompositeVideo> CompositeVideo { get; } = [];

    /// <summary>A pin of the package, for the board to connect to.</summary>
    public Pin this[string name] =>
        _bonded.Contains(name)
            ? _pads[name]
            : throw new ArgumentException($"The {Model} has no pin {name}.", nameof(name));

    public void AddStateTo(StateCatalog states)
    {
        foreach (var pad in _pads.Values)
            pad.AddStateTo(states);
    }

    public bool Has(string name) => _bonded.Contains(name);

    /// <summary>A pin that a user has named, at a place that the error gives.</summary>
    public Pin Find(string name, string place) =>
        Has(name) ? _pads[name] : throw new InputException(place, $"the {Model} has no pin {name}");

    /// <summary>The pad that the port logic works on, whether or not it has a pin.</summary>
    public Pin Pad(string name) => _pads[name];
}
