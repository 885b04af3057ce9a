using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class Timer16Tests
{
    private const int Timer4B = 0xFC60,
        Timer4A = 0xFC62,
        Timer4Underflow = 0xFC64,
        Timer5B = 0xFC68,
        Timer5A = 0xFC6A,
        Timer5Underflow = 0xFC6C;

    [Fact]
    public void An_event_counter_requests_on_the_second_and_fifth_pulse() // manual 4.11.1
    {
        var bench = Start(Normal().Set("P25", false), 0xFE80, 0x0012, "FE84=0004 FE88=0001");
        var seen = Enumerable
            .Range(0, 10)
            .Select(_ =>
                $"{bench.Pulse("P25").Read16(0xFE82)}{(bench.TakeRequest(Timer4A) ? "A" : "")}{(bench.TakeRequest(Timer4B) ? "B" : "")}"
            );

        Assert.Equal("1 2B 3 4 0A 1 2B 3 4 0A", string.Join(' ', seen));
    }

    [Theory]
    [
        InlineData(0, 4, true),
        InlineData(1, 3, true),
        InlineData(3, 1, true),
        InlineData(4, 0, true),
        InlineData(5, 0, false)
    ]
    [InlineData(0xFFFF, 5, false)]
    public void A_pwm_is_low_for_b_plus_1_counts(int b, int highCounts, bool requestsB) // manual 4.11.2
    {
        var bench = Pwm(0x0053, b).Wait(20).Write8(Timer4B, 0);

        Assert.Equal(2 * highCounts, Enumerable.Range(0, 10).Count(_ => bench.Wait(1).Pin("P26").Volts > 0));
        Assert.Equal(requestsB, bench.IsRequested(Timer4B));
    }

    [Fact]
    public void A_pwm_requests_b_at_its_rise_and_a_at_its_fall()
    {
        var bench = Pwm(0x0053, 1);
        var trace = bench.Trace("P26");

        bench.AwaitRequest(Timer4B);
        Assert.Equal((bench.Cycle() - 1, true), trace[^1]);
        bench.AwaitRequest(Timer4A);
        Assert.Equal((bench.Cycle() - 1, false), trace[^1]);
    }

    [Theory]
    [InlineData(0x0053, new double[] { 2, 6, 6 }, true)]
    [InlineData(0x0013, new double[] { 6, 6 }, false)]
    public void A_new_duty_loses_a_pulse_only_with_a_single_buffer(int mode, double[] pulses, bool requestsB) // manual p.100
    {
        var bench = Pwm(mode, 3);
        var trace = bench.Trace("P26");
        while (bench.Read16(0xFE82) != 2)
            bench.Wait(1);
        bench.Write16(0xFE88, 1).Wait(5);

        Assert.Equal(requestsB, bench.IsRequested(Timer4B));
        bench.Wait(20);
        Assert.Equal(pulses, trace.Pulses(high: true));
        Assert.Equal(requestsB ? [] : ["timer-unbuffered-pwm"], bench.Warnings);
    }

    [Fact]
    public void Rewriting_a_compare_register_does_not_shift_the_phase()
    {
        var bench = Pwm(0x0013, 1);
        var trace = bench.Trace("P26");
        for (var i = 0; i < 30; i++)
            bench.Wait(1).Apply("FE84=0004 FE88=0001");

        Assert.Equal([6], trace.Pulses(high: true).Distinct());
        Assert.Equal([4], trace.Pulses(high: false).Distinct());
    }

    [Fact]
    public void Two_phases_are_two_counts_apart() // manual 4.11.3
    {
        var bench = Start(
            Normal().Apply("FFF4=2800 FFE2=60 FE10=01 FE20=40 FE20=80"),
            0xFE80,
            0x0058,
            "FE84=0004 FE88=0001 FE86=0000 FE8A=0000"
        );
        var a = bench.Trace("P26");
        var b = bench.Trace("P25");
        bench.Wait(4 * 17);

        Assert.Equal([20, 20], a.Gaps);
        Assert.Equal(a.Times.Select(time => time + 8), b.Times[1..]);
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0x0007, 6, "0700", "0A00")]
    [InlineData(0xFFFE, 10, "FEFF", "0300")]
    public void A_pulse_is_captured_at_both_ends(int start, int cycles, string a, string b) // manual 4.11.4
    {
        var bench = Start(Normal().Set("P26", false), 0xFE80, 0x0083, "");
        while (bench.Read16(0xFE82) != start)
            bench.Wait(1);

        Assert.False(bench.Set("P26", true).Wait(cycles).IsRequested(Timer4B));
        Assert.True(bench.Set("P26", false).IsRequested(Timer4B));
        Assert.Equal((a, b), (bench.Hex(0xFE84, 2), bench.Hex(0xFE88, 2)));
        Assert.Equal(bench.Read16(0xFE82), bench.Wait(262_144 / 2).Read16(0xFE82));
    }

    [Fact]
    public void Two_pins_are_captured_at_their_rises() // manual 4.11.5
    {
        var bench = Start(
            Normal().Set("P26", false).Set("P25", false).Apply("FE10=01 FE20=40 FE20=80"),
            0xFE80,
            0x00C0,
            ""
        );
        while (bench.Read16(0xFE82) != 7)
            bench.Wait(1);

        Assert.True(bench.Set("P26", true).Wait(12).Set("P25", true).IsRequested(Timer4B));
        bench.Wait(50).Set("P26", false).Set("P25", false).Write16(0xFE84, 0x1234);
        Assert.Equal((7, 10), (bench.Read16(0xFE84), bench.Read16(0xFE88)));
        Assert.Equal(["timer-capture-write"], bench.Warnings);
        Assert.Equal(bench.Read16(0xFE82) ^ 0x8000, bench.Wait(524_288 / 4).Read16(0xFE82));
    }

    [Theory]
    [InlineData(0x0014, 1, 4097, 8192)] // manual 4.11.6
    [InlineData(0x0015, 4, 4097, 8192)] // manual 4.11.7
    public void An_encoder_requests_at_b_and_wraps_at_a(int mode, int edgesPerCount, int countOfB, int countOfA)
    {
        var bench = Start(Normal().Set("P42", false).Set("P43", false), 0xFE90, mode, "FE94=1FFF FE98=1000");
        int? b = null;
        var edges = 0;
        for (; !bench.IsRequested(Timer5A); edges++)
        {
            bench.Set(edges % 2 == 0 ? "P42" : "P43", edges % 4 < 2).Wait(4);
            b ??= bench.IsRequested(Timer5B) ? (edges / edgesPerCount) + 1 : null;
        }

        Assert.Equal((countOfB, countOfA, 0), (b, ((edges - 1) / edgesPerCount) + 1, bench.Read16(0xFE92)));
        Assert.False(bench.IsRequested(Timer5Underflow));
    }

    [Fact]
    public void A_direction_pin_turns_the_count() // manual 4.11.9
    {
        var bench = Start(Normal().Set("P42", true), 0xFE90, 0x0813, "FE94=1FFF FE98=1000");
        while (bench.Read16(0xFE92) != 100)
            bench.Wait(1);
        Assert.Equal(0x3C, bench.Set("P42", false).Wait(80).Read16(0xFE92));

        // A turn just before a count is too late for it (p.122).
        bench.Wait(1).Machine.Host.Scheduler.AdvanceTo(bench.Now + 6);
        bench.Set("P42", true).Machine.Host.Scheduler.AdvanceTo(bench.Now + 6);
        Assert.Equal((0x3B, 0x3C), (bench.Read16(0xFE92), bench.Wait(2).Read16(0xFE92)));
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public void B_comes_on_count_4097_either_way(bool isUp)
    {
        var bench = Start(Normal().Set("P42", isUp), 0xFE90, 0x0813, "FE94=1FFF FE98=1000").Wait(2);
        Assert.Equal((isUp ? 1 : 0x1FFF, !isUp), (bench.Read16(0xFE92), bench.IsRequested(Timer5Underflow)));

        Assert.InRange(2 + bench.AwaitRequest(Timer5B), (16_388 / 2) - 1, 16_388 / 2);
        Assert.Equal(32_768 / 2, bench.RequestPeriod(Timer5B));
    }

    [Fact]
    public void The_clear_pin_holds_the_counter_at_0() // manual 4.11.10
    {
        var bench = Start(Normal().Set("P44", false).Apply("FFF8=10"), 0xFE90, 0x0033, "FE94=1FFF");

        Assert.Equal(32_768 / 2, bench.RequestPeriod(Timer5A));
        Assert.Equal(0, bench.Wait(50).Set("P44", true).Wait(50).Read16(0xFE92));
        Assert.Equal(0x64, bench.Set("P44", false).Wait(200).Read16(0xFE92));
    }

    [Fact]
    public void Stop_freezes_the_count_even_on_a_pin()
    {
        var bench = new Bench("mov 0x8008,d0; mov d0,(0xFC00)").Set("P25", false);
        Start(bench, 0xFE80, 0x0002, "FC61=01 FE88=0009").Pulse("P25", 3).Run("1ms");

        Assert.Equal(3, bench.Pulse("P25", 3).Read16(0xFE82));
        Assert.Equal(["timer-in-stop"], bench.Warnings);
    }

    [Fact]
    public void An_encoder_on_its_own_outputs_does_not_hang()
    {
        var bench = Start(Normal().Set("P26", false).Apply("FFF4=2800 FFE2=20"), 0xFE80, 0x0014, "").Pulse("P26", 3);

        Assert.Contains("timer-direction", bench.Warnings);
    }

    /// <summary>
    /// The sheet's six rules, clock by clock, against the model that skips ahead and hands its outputs to the pins as
    /// formulas.
    /// </summary>
    [Fact]
    public void Any_run_of_writes_matches_a_plain_model()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var bench = Normal().Apply("FFF4=2800 FFE2=60");
            var model = new PlainTimer();
            for (var step = 0; step < 40; step++)
            {
                for (var idle = random.Next(3) == 0 ? random.Next(300) : random.Next(8); idle >= 0; idle--)
                {
                    if (bench.Wait(1).Machine.Cycles % 2 == 0)
                        model.Clock();
                    Assert.Equal(
                        (seed, model.OutputA, model.ToggleB),
                        (seed, bench.Pin("P26").Volts > 0, bench.Pin("P25").Volts > 0)
                    );
                }

                var flags = (
                    bench.IsRequested(Timer4A),
                    bench.IsRequested(Timer4B),
                    bench.IsRequested(Timer4Underflow)
                );
                Assert.Equal(
                    (seed, model.Mode, model.Count, model.Flags),
                    (seed, bench.Read16(0xFE80), bench.Read16(0xFE82), flags)
                );

                var (address, value) = random.Next(8) switch
                {
                    < 2 => (
                        0xFE80,
                        (random.Next(6) == 0 ? random.Next(4) << 14 : 0xC000)
                            | 3
                            | (random.Next(0x800) & (random.Next(4) == 0 ? 0x558 : 0x58))
                            | (random.Next(2) << 4)
                    ),
                    < 5 => (0xFE84 + (2 * random.Next(4)), random.Next(12) == 0 ? 0xFFFF : random.Next(12)),
                    var group => (Timer4B + (2 * (group - 5)), 0),
                };
                model.Write(address, value, bench.Machine.Cycles % 2 == 0);
                if (address >= 0xFE80)
                    bench.Machine.Host.Cpu.Data.WriteWord((uint)address, (uint)value);
                else
                    bench.Machine.Host.Cpu.Data.WriteByte((uint)address, 0);
            }
        }
    }

    private static Bench Start(Bench bench, int mode, int value, string writes) =>
        bench.Write16(mode, value).Apply(writes).Write16(mode, value + 0x4000).Write16(mode, value + 0xC000);

    private static Bench Pwm(int mode, int b) =>
        Start(Normal().Apply("FFF4=2000 FFE2=40"), 0xFE80, mode, $"FE84=0004 FE88={b:X4} FE86=0000 FE8A=0000");

    private sealed class PlainTimer
    {
        public int Mode,
            Count;
        public bool ToggleB;
        public (bool A, bool B, bool Underflow) Flags;
        private (bool A, bool B, bool Underflow) _lastClock;
        private int _a,
            _b,
            _ax,
            _bx;
        private bool _setReset,
            _toggleA;

        public bool OutputA => (Mode & 8) != 0 ? _toggleA : _setReset;

        public void Write(int address, int value, bool isOnAClock)
        {
            switch (address)
            {
                case 0xFE80:
                    Mode = value;
                    break;
                case 0xFE84:
                    _a = value;
                    break;
                case 0xFE86:
                    _ax = _a;
                    break;
                case 0xFE88:
                    _b = value;
                    break;
                case 0xFE8A:
                    _bx = _b;
                    break;
                case Timer4A:
                    Flags.A = isOnAClock && _lastClock.A;
                    break;
                case Timer4B:
                    Flags.B = isOnAClock && _lastClock.B;
                    break;
                default:
                    Flags.Underflow = isOnAClock && _lastClock.Underflow;
                    break;
            }

            if ((Mode & 0x4000) == 0)
            {
                Count = 0;
                _setReset = false;
                _toggleA = false;
                ToggleB = false;
            }
        }

        public void Clock()
        {
            _lastClock = default;
            if ((Mode & 0xC000) != 0xC000)
                return;
            bool isBuffered = (Mode & 0x40) != 0,
                loops = (Mode & 0x10) != 0,
                once = (Mode & 0x100) != 0,
                isDown = (Mode & 0x400) != 0;
            var (a, b) = isBuffered ? (_ax, _bx) : (_a, _b);
            _lastClock = (Count == a, Count == b, isDown && Count == 0);
            Count =
                isDown ? (Count == 0 ? (loops ? a : 0xFFFF) : Count - 1)
                : _lastClock.A && (loops || once) ? 0
                : (Count + 1) & 0xFFFF;
            if (_lastClock.B)
            {
                ToggleB = !ToggleB;
                _setReset = true;
            }
            if (_lastClock.A)
            {
                if (isBuffered)
                {
                    _ax = _a;
                    _bx = _b;
                    b = _b;
                }
                _toggleA = !_toggleA;
                _setReset = b == 0xFFFF;
                if (once)
                    Mode &= 0x7FFF;
            }

            Flags = (Flags.A || _lastClock.A, Flags.B || _lastClock.B, Flags.Underflow || _lastClock.Underflow);
        }
    }
}
