using Mn102.Debugging;
using Mn102.Debugging.Inspection;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Instruments;
using Mn102.Hardware.Pins;

namespace Mn102.Workbench.Recording;

/// <summary>
/// What has been sent on the I2C buses and to the serial terminals. It listens whether or not a page is looking.
/// </summary>
internal sealed class TrafficLog
{
    public const int KeptBytes = 16 << 10;
    public const int KeptWords = 8 << 10;

    private readonly DebugSession _session;
    private Debuggee? _debuggee;

    public TrafficLog(DebugSession session)
    {
        _session = session;
        session.Reloaded += Attach;
        Attach();
    }

    public OrderedDictionary<string, EventLog<byte>> Terminals { get; private set; } = [];

    public List<BusLog> Buses { get; private set; } = [];

    /// <summary>Those that the board's parts are on, and the chip's own two.</summary>
    private static IEnumerable<(string Sda, string Scl)> BusesOf(Debuggee debuggee)
    {
        if (debuggee.Machine.Chip is null)
            return [];
        static string PinOf(PinFunction function) => PinTable.Find(function.ToString())!;
        var parts = debuggee.Machine.Options.Board.Parts.Select(part => part.Settings).OfType<I2cPartSettings>();
        (string, string)[] ofChip =
        [
            (PinOf(PinFunction.SDA0), PinOf(PinFunction.SCL0)),
            (PinOf(PinFunction.SDA1), PinOf(PinFunction.SCL1)),
        ];
        return parts.Select(part => (part.Sda.Name, part.Scl.Name)).Union(ofChip);
    }

    private void Attach()
    {
        // If only the programme has changed, it is the same run, and its logs go on.
        var debuggee = _session.Debuggee;
        var isSameRun = _debuggee?.Now == debuggee.Now && _debuggee.Machine.Image == debuggee.Machine.Image;
        var oldTerminals = isSameRun ? Terminals : [];
        var oldBuses = isSameRun ? Buses : [];
        _debuggee = debuggee;
        Terminals = [];
        Buses = [];
        foreach (var uart in debuggee.Machine.Parts.OfType<UartTerminal>())
        {
            var log = oldTerminals.GetValueOrDefault(uart.Name) ?? new(KeptBytes);
            FollowRewinds(log, debuggee);
            Terminals[uart.Name] = log;
            uart.Received += value => log.Add(debuggee.Now, value);
        }

        foreach (var (sda, scl) in BusesOf(debuggee))
        {
            var bus = oldBuses.Find(old => old.Sda == sda && old.Scl == scl) ?? new BusLog(sda, scl, new(KeptWords));
            FollowRewinds(bus.Words, debuggee);
            Listen(bus, debuggee);
            Buses.Add(bus);
        }
    }

    private static void Listen(BusLog bus, Debuggee debuggee)
    {
        var pins = debuggee.Machine.Pins!;
        I2cAnalyser CreateAnalyser() => new(pins[bus.Sda], pins[bus.Scl], word => bus.Words.Add(debuggee.Now, word));
        var analyser = CreateAnalyser();

        // An analyser may be in the middle of a byte, which means nothing after a jump in time.
        debuggee.Machine.States.Restored += () =>
        {
            analyser.Dispose();
            analyser = CreateAnalyser();
        };
    }

    private static void FollowRewinds<T>(EventLog<T> log, Debuggee debuggee)
    {
        log.ForgetAfter(debuggee.Now);
        debuggee.Machine.States.Restored += log.ExpectReplay;
        debuggee.Timeline.Branching += () => log.ForgetAfter(debuggee.Now);
    }

    /// <summary>The words are those of <see cref="I2cAnalyser"/>.</summary>
    internal sealed record BusLog(string Sda, string Scl, EventLog<string> Words);
}
