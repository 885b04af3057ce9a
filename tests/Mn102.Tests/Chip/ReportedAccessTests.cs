using Mn102.Emulation;
using Mn102.Emulation.Diagnostics;

namespace Mn102.Tests.Chip;

/// <summary>What warnings, traces and watchpoints say of the CPU's accesses.</summary>
public sealed class ReportedAccessTests : IDisposable
{
    private static readonly string[] UnmappedAccesses =
    [
        "write at 0x00FB00",
        "write at 0x00FC20",
        "write at 0x007E50",
        "read at 0x00FD90",
        "read at 0x007F40",
        "write at 0x200000",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_watchpoint_sees_a_24_bit_store_whole()
    {
        var output = Debug(
            "pointer-store.s",
            "watch p if $value == 0x081234",
            "continue 1ms",
            "stepi 2",
            "who-wrote p"
        );

        Assert.Contains("p is written, 0x081234", output);
        Assert.Contains("0x081234 was written to 0x008000", output);
    }

    [Fact]
    public void Calls_interrupts_and_loads_move_24_bits_at_once_too()
    {
        var bench = new Bench("mov 0x9000,a3; jsr 1f; mov (-4,a3),a0; bra 2f; 1: rts; 2:");
        List<string> accesses = [];
        bench.Machine.Device.Cpu.Data.Watch(new(0x8FFE, 0x8FFF), reads: true, writes: true);
        bench.Machine.Device.Cpu.Data.Accessed += (address, bytes, isWrite, value) =>
            accesses.Add($"{address:X} {bytes} {isWrite} {value >> 16}");

        bench.RunTo("idle");

        Assert.Equal(["8FFC 3 True 8", "8FFC 3 False 8", "8FFC 3 False 8"], accesses);
    }

    [Fact]
    public void Each_unmapped_address_is_reported_and_traced_by_itself()
    {
        var result = Command.Run(
            "run",
            Repository.Fault("unmapped.s"),
            "--for",
            "1ms",
            "--json",
            "--trace",
            _folder["t.txt"]
        );

        var warnings = result
            .Json.GetProperty("warnings")
            .EnumerateArray()
            .Select(each => each.GetProperty("message").GetString()!);
        var trace = File.ReadAllText(_folder["t.txt"]);
        Assert.Equal(UnmappedAccesses, warnings.Select(message => message.Split(',')[0]));
        Assert.All(UnmappedAccesses, access => Assert.Matches(access.Replace(" at ", " +") + " = 0000", trace));
    }

    [Theory]
    [InlineData("0x200000", "unmapped-access")]
    [InlineData("0x90000", "rom-write")]
    public void A_runaway_pointer_fills_only_so_much_of_the_report(string start, string code)
    {
        var bench = new Bench($"mov {start},a0; mov 1000,d1; 1: mov d0,(a0); add 2,a0; add -1,d1; bne 1b").RunTo(
            "idle"
        );

        Assert.Equal(Enumerable.Repeat(code, RunLog.MaxAddresses + 1), bench.Warnings);
        Assert.Equal(1000, bench.Machine.Warnings.Sum(warning => warning.Count));
    }

    [Fact]
    public void A_caught_warning_names_the_present_access()
    {
        var odd = _folder.Write("odd.s", "mov d0,(0x8001); mov d0,(0x8003); 1: bra 1b");

        Assert.Matches(
            "(?s)Catchpoint 1.*0x00FB00.*0x00FC20",
            Debug("unmapped.s", "catch warning", "continue 1ms", "continue 1ms")
        );
        Assert.Contains("odd address 0x008003", Debug(odd, "catch warning", "continue 1ms", "continue 1ms"));
    }

    [Theory]
    [InlineData(Engine.Interpreter, "or 0x4000,psw")]
    [InlineData(Engine.Compiled, "or 0x4000,psw")]
    [InlineData(Engine.Compiled, "mov 0x4000,d0; mov d0,psw")]
    public void Each_write_of_psw_bit_14_is_counted(Engine engine, string write)
    {
        var bench = new Bench($"mov 30000,d1; 1: {write}; add -1,d1; bne 1b", options: new() { Engine = engine }).RunTo(
            "idle"
        );

        var warning = Assert.Single(bench.Machine.Warnings);
        Assert.Equal(("unknown-psw-bit", 30000, 0), (warning.Code, warning.Count, bench.Cpu.StatusWord & 0x4000));
    }

    [Theory]
    [InlineData("TEN REN LN"), InlineData("TEN LN")]
    public void The_pin_clock_needs_no_protocol_bit(string control) =>
        Assert.DoesNotContain("serial-clock", BenchInstruments.Normal().Apply($"SC0CTR({control})").Warnings);

    [Fact]
    public void Firmware_for_another_part_is_pointed_to_the_bare_core()
    {
        Command
            .Run("run", Repository.Fault("other-chip.s"), "--for", "1us")
            .AssertRefused("does not fit the chip", "--chip core");

        Assert.Equal(
            0,
            Command.Run("run", Repository.Fault("other-chip.s"), "--for", "1us", "--chip", "core").ExitCode
        );
    }

    /// <summary>
    /// The least low and high times of the I2C specification's standard mode, fast mode and fast mode plus.
    /// </summary>
    [Theory]
    [InlineData(100, 4.7, 4.0)]
    [InlineData(390, 1.3, 0.6)]
    [InlineData(400, 1.3, 0.6)]
    [InlineData(1000, 0.5, 0.26)]
    public void The_boards_i2c_master_keeps_the_specified_times(int kilohertz, double low, double high)
    {
        var bench = BenchInstruments.Normal(
            "u: { type: pull-up, pins: [P01, P02] }, "
                + $"m: "
                + $"{{ type: i2c-master, sda: P01, scl: P02, frequency: {kilohertz}kHz, "
                + $"transfers: {{ at: 1ms, address: 0x50 }} }}"
        );
        var clock = bench.Trace("P02");

        bench.Run("2ms");

        Assert.InRange(clock.Pulses(high: false).Min() / 12, low, 1000.0 / kilohertz - high);
        Assert.InRange(clock.Pulses(high: true).Min() / 12, high, 1000.0 / kilohertz - low + 0.01);
        Assert.Equal(1000.0 / kilohertz, (clock.Rises[^2] - clock.Rises[^3]) / 12, tolerance: 0.02);
    }

    private static string Debug(string file, params string[] commands) =>
        Command
            .Run([
                "debug",
                Repository.Fault(file),
                "--batch",
                .. commands.SelectMany(command => new[] { "-ex", command }),
            ])
            .Out;
}
