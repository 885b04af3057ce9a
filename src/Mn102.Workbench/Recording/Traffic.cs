using Mn102.Debugging;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Instruments;
using Mn102.Hardware.Pins;

namespace Mn102.Workbench.Recording;

/// <summary>
/// What has been said on the I2C buses and to the serial terminals. It listens whether or not a page is looking.
/// </summary>
internal sealed class Traffic
{
    public const int KeptBytes = 16 << 10,
        KeptWords = 8 << 10;

    private readonly DebugSession _session;
    private Debuggee? _debuggee;

    public Traffic(DebugSession session)
    {
        _session = session;
        session.Reloaded += Attach;
        Attach();
    }

    public OrderedDictionary<string, EventLog<byte>> Terminals { get; private set; } = [];

    public List<Bus> Buses { get; private set; } = [];

    /// <summary>Those that the board's parts are on, and the chip's own two.</summary>
    private static IEnumerable<(string Sda, string Scl)> BusesOf(Debuggee debuggee)
    {
        string Pin(PinFunction function) => PinTable.Find(function.ToString())!;
        return debuggee.Machine.Chip is null
            ? []
            : debuggee
                .Machine.Options.Board.Parts.Select(part => part.Settings)
                .OfType<I2cPartSettings>()
                .Select(part => (part.Sda.Name, part.Scl.Name))
                .Concat([
                    (Pin(PinFunction.SDA0), Pin(PinFunction.SCL0)),
                    (Pin(PinFunction.SDA1), Pin(PinFunction.SCL1)),
                ])
                .Distinct();
    }

    private void Attach()
    {
        // With only another programme it is the same run, and its logs go on.
        var debuggee = _session.Debuggee;
        var machine = _session.Debuggee.Machine;
        var goesOn = _debuggee?.Now == debuggee.Now && _debuggee.Machine.Image == machine.Image;
        var (terminals, buses) = goesOn ? (Terminals, Buses) : ([], []);
        _debuggee = debuggee;
        Terminals = [];
        Buses = [];
        foreach (var uart in machine.Parts.OfType<UartTerminal>())
        {
            var log = Terminals[uart.Name] = Follow(terminals.GetValueOrDefault(uart.Name) ?? new(KeptBytes), debuggee);
            uart.Received += value => log.Add(debuggee.Now, value);
        }

        foreach (var (sda, scl) in BusesOf(debuggee))
        {
            var log = Follow(buses.Find(bus => (bus.Sda, bus.Scl) == (sda, scl))?.Words ?? new(KeptWords), debuggee);
            I2cAnalyser Listen() => new(machine.Pins![sda], machine.Pins[scl], word => log.Add(debuggee.Now, word));
            var analyser = Listen();
            machine.States.Restored += () =>
            {
                analyser.Dispose();
                analyser = Listen();
            };
            Buses.Add(new Bus(sda, scl, log));
        }
    }

    private static EventLog<T> Follow<T>(EventLog<T> log, Debuggee debuggee)
    {
        log.ForgetAfter(debuggee.Now);
        debuggee.Machine.States.Restored += log.ExpectReplay;
        debuggee.Timeline.Branching += () => log.ForgetAfter(debuggee.Now);
        return log;
    }

    /// <summary>The words are those of <see cref="I2cAnalyser"/>.</summary>
    internal sealed record Bus(string Sda, string Scl, EventLog<string> Words);
}
