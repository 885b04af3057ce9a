using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Ports;

/// <summary>
/// Ports 0 to 8, and the multiplexer between the blocks and the pins (manual chapter 11).
/// <para>
/// A block never names a pin. It names a function, such as TM0IO, and <see cref="PinTable"/> says which pin can carry
/// that function and in which mode. A function is routed while the mode register of its pin selects it.
/// </para>
/// <para>
/// A block hands its output to <see cref="SetOutput"/> whether or not it is routed. The multiplexer keeps the signal,
/// so that a pin shows it as soon as its mode changes. A block reads a pin through a <see cref="PinInput"/>, which the
/// multiplexer connects and disconnects.
/// </para>
/// </summary>
internal sealed class PortMultiplexer : Peripheral<PortState>
{
    private readonly PortPin[] _pins;

    /// <summary>By <see cref="PinFunction"/>: its pin, and the mode that selects it.</summary>
    private readonly Selection[] _selections = new Selection[Enum.GetValues<PinFunction>().Length];

    /// <summary>By <see cref="PinFunction"/>: the pins that have a mode in which it drives them.</summary>
    private readonly PortPin[][] _outputPins;

    private readonly Dictionary<PortPin, List<(InputRoute Route, PinInput Input)>> _inputs = [];
    private readonly Register _pcnt0;

    /// <summary>During a read of PnIN: the bits of it that the code goes on to use.</summary>
    private readonly Func<int> _bitsBeingRead;

    public PortMultiplexer(ChipServices chip, PinSet pins, Func<int> bitsBeingRead)
        : base(chip, savedAs: "PortMultiplexer")
    {
        Pins = pins;
        _bitsBeingRead = bitsBeingRead;
        _pcnt0 = Registers.Claim("PCNT0");
        _pins =
        [
            .. PinTable.Pins.Select(definition => new PortPin(definition, pins.Pad(definition.Name), Registers, Log)),
        ];
        FindSelections();
        _outputPins = Array.ConvertAll(Enum.GetValues<PinFunction>(), PinsThatCanOutput);

        foreach (var pin in _pins)
            _inputs[pin] = [];
        foreach (var port in _pins.GroupBy(pin => pin.Definition.Port))
            WirePort(port.Key, [.. port]);
        foreach (var shared in (string[])["PCNT0", "PCNT2", "OSD1"])
            Registers.Claim(shared).Written += _ => Refresh(_pins);
    }

    /// <summary>A register that decides what the pins carry has been written.</summary>
    public event Action? RoutingChanged;

    public PinSet Pins { get; }

    /// <summary>Connects an input of a block, which hears of changes once it starts to listen.</summary>
    public PinInput ConnectInput(PinFunction function, Action<PinLevel> changed)
    {
        var route = PinTable.Inputs.First(route => route.Function == function);
        var pin = PinNamed(route.Pin);
        var input = new PinInput(pin.Pad, changed);
        _inputs[pin].Add((route, input));
        return input;
    }

    public void SetOutput(PinFunction function, Signal signal)
    {
        if (State.Outputs[(int)function] == signal)
            return;
        State.Outputs[(int)function] = signal;
        foreach (var pin in _outputPins[(int)function])
        {
            if (pin.Mode.Output == function)
                pin.Refresh(State);
        }
    }

    /// <summary>Whether the function's own pin is in a mode that carries it.</summary>
    public bool IsRouted(PinFunction function)
    {
        var (pin, mode) = SelectionOf(function);
        return mode is null || pin.ModeValue == mode;
    }

    public Pin PinOf(PinFunction function) => SelectionOf(function).Pin.Pad;

    /// <summary>Whether an input is connected to its pin. Some are in every mode, routed or not.</summary>
    public bool IsConnected(PinFunction function)
    {
        foreach (var route in PinTable.Inputs)
        {
            if (route.Function == function)
                return IsRouteEnabled(route, SelectionOf(function).Pin);
        }

        return false;
    }

    /// <summary>Tells the user why a block that is in use has no signal.</summary>
    public void WarnUnlessRouted(PinFunction function, string consequence)
    {
        if (IsRouted(function))
            return;
        var (pin, mode) = SelectionOf(function);
        Log.Warn(
            PortWarnings.PinNotRouted,
            pin.Pad.Name,
            $"{function} is not selected on {pin.Pad}, so {consequence}; set {pin.ModeField} to {mode}"
        );
    }

    /// <summary>Tells the user that an open-drain function which is in use can never go high.</summary>
    public void WarnUnlessPulledUp(PinFunction function)
    {
        if (PinOf(function) is not { IsPulledUp: false } pin)
            return;
        Log.Warn(
            PortWarnings.NoPullUp,
            pin.Name,
            $"{function} on {pin} is open drain and can never go high; turn on the pin's pull-up"
        );
    }

    public void CheckBeforeSleep()
    {
        if (State.CheckedForSleep)
            return;
        State.CheckedForSleep = true;
        var wasteful = Array.FindAll(_pins, pin => pin.IsFloatingInput || DrivesAgainstResistor(pin.Pad));

        if (wasteful.Length == 0)
            return;
        Log.Warn(
            PortWarnings.SleepWastesPower,
            $"pins that float or work against a resistor waste power in HALT and STOP: {Names(wasteful)}; "
                + $"pull them up or drive them"
        );
    }

    public override void Clear()
    {
        base.Clear();
        foreach (var (_, input) in _inputs.Values.SelectMany(inputs => inputs))
            input.Reset();
    }

    public override void AddStateTo(StateCatalog states, string name)
    {
        base.AddStateTo(states, name);
        var allInputs = _inputs.Values.SelectMany(inputs => inputs);
        foreach (var inputs in allInputs.GroupBy(each => each.Route.Function, each => each.Input))
        {
            foreach (var (index, input) in inputs.Index())
                input.AddStateTo(states, $"input/{inputs.Key}/{index}");
        }
    }

    public override void Start() => Refresh(_pins);

    private static bool DrivesAgainstResistor(Pin pad) =>
        pad.IsSteady && (pad.ChipDrive, pad.BoardDrive) is (Drive.High, Drive.PullDown) or (Drive.Low, Drive.PullUp);

    private static string Names(PortPin[] pins) => string.Join(", ", pins.Select(pin => pin.Pad.Name));

    private static string Names(PortPin[] pins, int bits) =>
        Names(Array.FindAll(pins, pin => pin.Input.Bits.IsSet(bits)));

    private static int ReadLevels(PortPin[] pins)
    {
        var levels = 0;
        foreach (var pin in pins)
            levels |= pin.ReadsHigh ? pin.Input.Bits.Mask : 0;
        return levels;
    }

    private Selection SelectionOf(PinFunction function) => _selections[(int)function];

    private void FindSelections()
    {
        // The list of a pin's modes leaves out mode 0, the plain port.
        foreach (var pin in _pins)
        {
            foreach (var (index, mode) in pin.Definition.Modes.Index())
                _selections[(int)mode.Function!] = new Selection(pin, index + 1);
        }

        // An input that needs a certain mode is selected by that mode. One that no mode lists is selected by any.
        foreach (var route in PinTable.Inputs)
        {
            if (route.Mode is not null || SelectionOf(route.Function).Pin is null)
                _selections[(int)route.Function] = new Selection(PinNamed(route.Pin), route.Mode);
        }
    }

    private PortPin[] PinsThatCanOutput(PinFunction function) =>
        Array.FindAll(_pins, pin => Array.Exists(pin.Definition.Modes, mode => mode.Output == function));

    private PortPin PinNamed(string name) => _pins.First(pin => pin.Definition.Name == name);

    private void WirePort(int port, PortPin[] pins)
    {
        var levels = pins[0].Input.Register;
        levels.Source = () => ReadLevels(pins);
        levels.ReadByCpu += () => CheckRead(levels, pins);

        // The manual fixes the access width of the mode registers only.
        levels.WidthWarning = BusWarnings.RegisterPair;
        foreach (var kind in (string[])["PUP", "OUT", "DIR"])
        {
            var register = Registers.Claim($"P{port}{kind}");
            register.WidthWarning = BusWarnings.RegisterPair;
            register.Written += _ => Refresh(pins);
        }

        if (port < PinTable.FirstQfpOnlyPort)
            Registers.Claim($"P{port}MD").Written += _ => Refresh(pins);
    }

    private void CheckRead(Register levels, PortPin[] pins)
    {
        if (pins[0].HasForcedPullUp)
            Log.RelyOn(PortAssumptions.ForcedPullUps);
        var floating = 0;
        foreach (var pin in pins)
            floating |= pin.IsFloatingInput ? pin.Input.Bits.Mask : 0;
        if (floating == 0)
            return;

        // A floating pin matters only if the code looks at its bit.
        floating &= _bitsBeingRead();
        if (floating == 0)
            return;

        Log.RelyOn(PortAssumptions.FloatingLevel);
        Log.Warn(
            PortWarnings.FloatingPin,
            levels.Name,
            $"{levels} is read while nothing drives {Names(pins, floating)}, read as 0 here; turn on the pull-ups"
        );
    }

    private void Refresh(PortPin[] pins)
    {
        State.CheckedForSleep = false;
        foreach (var pin in pins)
        {
            // Disconnect, drive, then connect. An input that this write disconnects must not see the new drive,
            // and one that it connects must not see the old drive.
            foreach (var (route, input) in _inputs[pin])
            {
                if (!IsRouteEnabled(route, pin))
                    input.Connect(false);
            }

            pin.Refresh(State);
            foreach (var (route, input) in _inputs[pin])
                input.Connect(IsRouteEnabled(route, pin));
        }

        RoutingChanged?.Invoke();
    }

    private bool IsRouteEnabled(InputRoute route, PortPin pin) =>
        (route.Mode is null || route.Mode == pin.ModeValue)
        && (route.EnabledBy is null || _pcnt0[route.EnabledBy].IsSet);

    /// <summary>The pin of a function, and the mode that selects it. The mode is null if any will do.</summary>
    private readonly record struct Selection(PortPin Pin, int? Mode);
}
