using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.State;
using Mn102.Hardware.Pins;

namespace Mn102.Emulation.Peripherals.Ports;

internal sealed class PortState
{
    /// <summary>
    /// What each block is putting out, by <see cref="PinFunction"/>, whether or not a pin carries it.
    /// </summary>
    [SavedAs("Outputs")]
    public readonly Signal[] Outputs =
    [
        .. Enum.GetValues<PinFunction>().Select(function => Signal.Steady(IdlesHigh(function))),
    ];

    /// <summary>
    /// What is wrong with each pin's set-up, by port and bit, so that a mistake counts once and not at every write.
    /// </summary>
    [SavedAs("Faults")]
    public readonly PinFaults[,] Faults = new PinFaults[PinTable.Pins[^1].Port + 1, 8];

    /// <summary>No port register has been written since the pins were last checked for a sleep.</summary>
    [SavedAs("CheckedForSleep")]
    public bool CheckedForSleep;

    private static bool IdlesHigh(PinFunction function) =>
        function
            is (>= PinFunction.SDA0 and <= PinFunction.SCL1)
                or (>= PinFunction.PWM0 and <= PinFunction.PWM6)
                or (>= PinFunction.SBO0 and <= PinFunction.SBT1);
}

/// <summary>Ports 0 to 8 and the multiplexer between the blocks and the pins (manual chapter 11).</summary>
internal sealed class PortMultiplexer : Peripheral<PortState>
{
    private readonly PortPin[] _pins;
    private readonly (PortPin Pin, int? Mode)[] _selections = new (PortPin, int?)[Enum.GetValues<PinFunction>().Length];
    private readonly Dictionary<PortPin, List<(InputRoute Route, PinInput Input)>> _inputs = [];
    private readonly PortPin[][] _carriers;
    private readonly Register _pcnt0;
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
        IndexFunctions();
        _carriers = Array.ConvertAll(Enum.GetValues<PinFunction>(), function =>
            Array.FindAll(_pins, pin => Array.Exists(pin.Definition.Modes, mode => mode.Output == function))
        );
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
        foreach (var pin in _carriers[(int)function])
        {
            if (pin.Mode.Output == function)
                pin.Refresh(State);
        }
    }

    /// <summary>Whether the function's own pin is in a mode that carries it.</summary>
    public bool IsRouted(PinFunction function) =>
        Selection(function) is var (pin, mode) && (mode is null || pin.ModeValue == mode);

    public Pin PinOf(PinFunction function) => Selection(function).Pin.Pad;

    /// <summary>Whether an input hears its pin, which some do in every mode.</summary>
    public bool IsConnected(PinFunction function)
    {
        foreach (var route in PinTable.Inputs)
        {
            if (route.Function == function)
                return IsOpen(route, Selection(function).Pin);
        }

        return false;
    }

    /// <summary>Tells the user why a block that is in use has no signal.</summary>
    public void WarnUnlessRouted(PinFunction function, string consequence)
    {
        if (IsRouted(function))
            return;
        var (pin, mode) = Selection(function);
        Log.Warn(
            PortWarnings.PinNotRouted,
            pin.Pad.Name,
            $"{function} is not selected on {pin.Pad}, so {consequence}; set {pin.ModeField} to {mode}"
        );
    }

    /// <summary>For an open-drain function that is in use.</summary>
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
        var wasteful = Array.FindAll(_pins, pin =>
            pin.IsFloatingInput
            || (
                pin.Pad.IsSteady
                && (pin.Pad.ChipDrive, pin.Pad.BoardDrive) is (Drive.High, Drive.PullDown) or (Drive.Low, Drive.PullUp)
            )
        );
        if (wasteful.Length == 0)
            return;
        Log.Warn(
            PortWarnings.SleepWastesPower,
            $"pins that float or work against a resistor waste power in HALT and STOP: {Names(wasteful)}; pull them up or drive them"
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
        foreach (var function in _inputs.Values.SelectMany(inputs => inputs).GroupBy(each => each.Route.Function))
        {
            foreach (var (index, (_, input)) in function.Index())
                input.AddStateTo(states, $"input/{function.Key}/{index}");
        }
    }

    public override void Start() => Refresh(_pins);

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

    /// <summary>A function's pin and the mode that selects it; no mode if any will do.</summary>
    private (PortPin Pin, int? Mode) Selection(PinFunction function) => _selections[(int)function];

    private void IndexFunctions()
    {
        foreach (var pin in _pins)
        {
            foreach (var (index, mode) in pin.Definition.Modes.Index())
                _selections[(int)mode.Function!] = (pin, index + 1);
        }

        foreach (
            var route in PinTable.Inputs.Where(route =>
                route.Mode is not null || _selections[(int)route.Function].Pin is null
            )
        )
        {
            _selections[(int)route.Function] = (PinNamed(route.Pin), route.Mode);
        }
    }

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
        if (floating == 0 || (floating &= _bitsBeingRead()) == 0)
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
            // An input that this write disconnects must not see the new drive, nor one that it connects the old.
            foreach (var (route, input) in _inputs[pin])
            {
                if (!IsOpen(route, pin))
                    input.Connect(false);
            }

            pin.Refresh(State);
            foreach (var (route, input) in _inputs[pin])
                input.Connect(IsOpen(route, pin));
        }

        RoutingChanged?.Invoke();
    }

    private bool IsOpen(InputRoute route, PortPin pin) =>
        (route.Mode is null || route.Mode == pin.ModeValue)
        && (route.EnabledBy is null || _pcnt0[route.EnabledBy].IsSet);
}
