using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>
/// The emulator's 16-bit timer skips ahead, and hands its outputs to the pins as formulas. This compares timer 4 with a
/// plain model that takes one clock at a time.
/// </summary>
public class Timer16ModelTests
{
    private static readonly string[] CompareRegisters = ["TM4CA", "TM4CAX", "TM4CB", "TM4CBX"];
    private static readonly string[] RequestRegisters = ["TM4CBICL", "TM4CAICL", "TM4UDICL"];

    private static readonly int Enabled = Mode("EN");
    private static readonly int Released = Mode("NLD");
    private static readonly int CountsDown = Mode("UD=1");
    private static readonly int OneShot = Mode("ONE");
    private static readonly int Buffered = Mode("MD=1");
    private static readonly int Loops = Mode("LP");
    private static readonly int ShowsToggleA = Mode("ASEL");
    private static readonly int Bosc4 = Mode("S=3");

    [Fact]
    public void Any_run_of_writes_matches_a_plain_model()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);

            // Output A is on P26, and output B on P25.
            var bench = Normal().Apply("P2MD(P2MD12=2 P2MD10=2) P2DIR=60");
            var model = new PlainTimer();
            for (var step = 0; step < 40; step++)
            {
                var idleCycles = 1 + (random.Next(3) == 0 ? random.Next(300) : random.Next(8));
                for (var cycle = 0; cycle < idleCycles; cycle++)
                {
                    if (IsOnAClock(bench.Wait(1)))
                        model.Clock();
                    Assert.Equal(
                        (seed, model.OutputA, model.OutputB),
                        (seed, IsHigh(bench, "P26"), IsHigh(bench, "P25"))
                    );
                }

                Assert.Equal((seed, model.Mode, model.Count), (seed, bench.Read("TM4MD"), bench.Read("TM4BC")));
                Assert.Equal((seed, model.Requests), (seed, RequestsOf(bench)));

                var (register, value) = RandomWrite(random);
                model.Write(register, value, IsOnAClock(bench));
                WriteInThisCycle(bench, register, value);
            }
        }
    }

    private static int Mode(string fields) => RegisterNames.ValueOf("TM4MD", fields);

    /// <summary>BOSC/4 gives a count clock in every second cycle.</summary>
    private static bool IsOnAClock(Bench bench) => bench.Machine.Cycles % 2 == 0;

    private static bool IsHigh(Bench bench, string pin) => bench.Pin(pin).Volts > 0;

    private static Events RequestsOf(Bench bench) =>
        new(bench.IsRequested("TM4CA"), bench.IsRequested("TM4CB"), bench.IsRequested("TM4UD"));

    private static (string Register, int Value) RandomWrite(Random random) =>
        random.Next(8) switch
        {
            < 2 => ("TM4MD", RandomMode(random)),
            < 5 => (CompareRegisters[random.Next(4)], random.Next(12) == 0 ? 0xFFFF : random.Next(12)),
            var choice => (RequestRegisters[choice - 5], 0),
        };

    /// <summary>Mostly a timer that runs, counts up and loops.</summary>
    private static int RandomMode(Random random)
    {
        int[] startBits = [0, Released, Enabled, Enabled | Released];
        var mode = random.Next(6) == 0 ? startBits[random.Next(4)] : Enabled | Released;
        var randomBits = random.Next(0x800);
        var allowed = Buffered | Loops | ShowsToggleA;
        if (random.Next(4) == 0)
            allowed |= CountsDown | OneShot;
        if (random.Next(2) == 1)
            mode |= Loops;
        return mode | Bosc4 | (randomBits & allowed);
    }

    private static void WriteInThisCycle(Bench bench, string register, int value)
    {
        var address = (uint)RegisterNames.AddressOf(register);
        if (RequestRegisters.Contains(register))
            bench.Machine.Device.Cpu.Data.WriteByte(address, (uint)value);
        else
            bench.Machine.Device.Cpu.Data.WriteWord(address, (uint)value);
    }

    private readonly record struct Events(bool A, bool B, bool Underflow);

    private sealed class PlainTimer
    {
        private Events _ofLastClock;
        private int _a;
        private int _b;
        private int _workingA;
        private int _workingB;
        private bool _setReset;
        private bool _toggleA;

        public int Mode { get; private set; }

        public int Count { get; private set; }

        public Events Requests { get; private set; }

        public bool OutputA => Has(ShowsToggleA) ? _toggleA : _setReset;

        public bool OutputB { get; private set; }

        private int ActiveA => Has(Buffered) ? _workingA : _a;

        private int ActiveB => Has(Buffered) ? _workingB : _b;

        /// <summary>A write that clears a request does not clear an event of the same cycle.</summary>
        public void Write(string register, int value, bool isOnAClock)
        {
            switch (register)
            {
                case "TM4MD":
                    Mode = value;
                    break;
                case "TM4CA":
                    _a = value;
                    break;
                case "TM4CAX":
                    _workingA = _a;
                    break;
                case "TM4CB":
                    _b = value;
                    break;
                case "TM4CBX":
                    _workingB = _b;
                    break;
                case "TM4CAICL":
                    Requests = Requests with { A = isOnAClock && _ofLastClock.A };
                    break;
                case "TM4CBICL":
                    Requests = Requests with { B = isOnAClock && _ofLastClock.B };
                    break;
                case "TM4UDICL":
                    Requests = Requests with { Underflow = isOnAClock && _ofLastClock.Underflow };
                    break;
            }

            if (!Has(Released))
            {
                Count = 0;
                _setReset = false;
                _toggleA = false;
                OutputB = false;
            }
        }

        public void Clock()
        {
            _ofLastClock = default;
            if (!Has(Enabled) || !Has(Released))
                return;

            var events = new Events(Count == ActiveA, Count == ActiveB, Has(CountsDown) && Count == 0);
            Count = NextCount(events);
            if (events.B)
            {
                OutputB = !OutputB;
                _setReset = true;
            }

            if (events.A)
                OnMatchA();
            _ofLastClock = events;
            Requests = new Events(
                Requests.A || events.A,
                Requests.B || events.B,
                Requests.Underflow || events.Underflow
            );
        }

        private bool Has(int modeBit) => (Mode & modeBit) != 0;

        private int NextCount(Events events)
        {
            if (events.Underflow)
                return Has(Loops) ? ActiveA : 0xFFFF;
            if (Has(CountsDown))
                return Count - 1;
            return events.A && (Has(Loops) || Has(OneShot)) ? 0 : (Count + 1) & 0xFFFF;
        }

        private void OnMatchA()
        {
            if (Has(Buffered))
            {
                _workingA = _a;
                _workingB = _b;
            }

            _toggleA = !_toggleA;
            _setReset = ActiveB == 0xFFFF;
            if (Has(OneShot))
                Mode &= ~Enabled;
        }
    }
}
