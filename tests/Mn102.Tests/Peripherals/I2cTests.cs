using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Instruments;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>Times follow the assumed clock formula, so they test the model and not the chip.</summary>
public class I2cTests
{
    private const int Request = 0xFC9C,
        Command = 0x7E40,
        Status = 0x7E42,
        Half = 75;
    private const string Wires = "sda: P01, scl: P02",
        Memory = $"e: {{ type: eeprom, model: 24c16, {Wires} }}";
    private const string Master = $"m: {{ type: i2c-master, {Wires} }}";

    private readonly List<string> _traffic = [];

    private string Traffic => string.Join(' ', _traffic);

    [Fact]
    public void A_master_reads_two_bytes() // manual 13.6.1
    {
        var bench = Channel1($"s: {{ type: i2c-device, address: 0x7E, {Wires}, contents: 85 33 }}");

        Assert.Equal(0x0100, bench.Read16(Status));
        Assert.Equal("40FD 4085 4833", Statuses(bench, 0x05FD, 0x0000, 0x0100));
        Assert.Equal((0x0100, false), (Stop(bench).Read16(Status) & 0x6100, bench.IsRequested(Request)));
        Assert.Equal("S FD 85 33 N P", Traffic);
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_slave_sends_two_bytes_and_holds_the_clock_meanwhile() // manual 13.6.2
    {
        var bench = Channel1(Master).Apply("7E44=0024 7E40=0000");
        var transfer = Ask(bench, new Transfer { Address = 0x24, ReadCount = 2 });
        bench.AwaitRequest(Request);

        Assert.Equal((PinLevel.Low, "4924"), (bench.Wait(5000).Pin("P02").Level, bench.Hex(Status, 2)));
        Assert.Equal((0x49, 0x2449, 0x2049), (bench.Read8(Status), bench.Read16(Status), bench.Read16(Status)));
        Assert.Equal("2055 28AA", Statuses(bench, 0x0155, 0x01AA));
        Assert.Equal(0x0100, bench.Write16(Command, 0x01FF).Wait(500).Read16(Status) & 0x6100);
        Assert.Equal([0x55, 0xAA], transfer.Read);
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0x24, "0448"), InlineData(0x00, "0400")]
    public void A_slave_receives_and_hears_of_the_stop(int address, string first)
    {
        var bench = Channel1(Master).Apply("7E44=0024 7E40=0000");
        var transfer = Ask(bench, new Transfer { Address = address, Written = [0x11, 0x22] });
        bench.AwaitRequest(Request);

        Assert.Equal(first, $"{bench.Read16(Status):X4}");
        Assert.Equal("0011 0822 1122", Statuses(bench, 0x0000, 0x0100, 0x0000));
        Assert.Equal(TransferOutcome.NotAcknowledged, transfer.Outcome);
    }

    [Fact]
    public void A_start_that_a_debugger_writes_in_stop_leaves_the_bus_free()
    {
        var bench = Channel1(Memory).Apply("FC00=8008");
        bench.Run("1ms");
        bench.Apply("7E40=05A0").Run("1ms");

        Assert.Equal(0x0100, bench.Read16(Status));
    }

    [Fact]
    public void An_eeprom_is_written_is_busy_and_is_read_back()
    {
        var bench = Channel1(Memory);

        Assert.Equal("60A0 6010 605A", Statuses(bench, 0x05A0, 0x0110, 0x015A));
        Assert.Equal("68A0", Statuses(Stop(bench).Wait(12 * 4500), 0x05A0));
        Assert.Equal("60A0 6010 40A1 485A", Statuses(Stop(bench).Wait(12 * 400), 0x05A0, 0x0110, 0x05A1, 0x0100));
        Assert.Equal(0x0100, Stop(bench).Read16(Status) & 0x6100);
        Assert.Equal("S A0 10 5A P S A0 N P S A0 10 Sr A1 5A N P", Traffic);
    }

    [Theory]
    [
        InlineData("24c01", 0xA0, 0xFE, 0x7E, 8),
        InlineData("24c02", 0xA0, 0xFE, 0xFE, 8),
        InlineData("24c04", 0xA2, 0x0E, 0x10E, 16)
    ]
    [InlineData("24c08", 0xA6, 0x0E, 0x30E, 16), InlineData("24c16", 0xAE, 0xFE, 0x7FE, 16)]
    public void An_eeprom_write_wraps_within_its_page(string model, int select, int offset, int address, int page)
    {
        var bench = Channel1($"e: {{ type: eeprom, model: {model}, {Wires} }}");
        Statuses(bench, 0x0500 | select, 0x0100 | offset, 0x0101, 0x0102, 0x0103);
        var contents = Stop(bench).Machine.Part<Eeprom>().Contents;

        Assert.Equal(
            [(address + 2 - page, 3), (address, 1), (address + 1, 2)],
            contents.Index().Where(cell => cell.Item != 0xFF).Select(cell => (cell.Index, (int)cell.Item))
        );
    }

    [Fact]
    public void An_eeprom_write_without_a_stop_is_not_made()
    {
        var bench = Channel1(Memory);

        Assert.Equal(
            "60A0 6010 605A 60A0 6010 40A1 48FF",
            Statuses(bench, 0x05A0, 0x0110, 0x015A, 0x05A0, 0x0110, 0x05A1, 0x0100)
        );
    }

    [Fact]
    public void Each_command_takes_its_half_periods()
    {
        var bench = Channel1(Memory);

        // The first waits a cycle to look at the bus.
        Assert.Equal(
            [(19 * Half) + 1, 18 * Half, 21 * Half],
            ((int[])[0x05A0, 0x0110, 0x05A0]).Select(command => bench.Write16(Command, command).AwaitRequest(Request))
        );
        Assert.Equal(
            (0, 0x100),
            (
                bench.Write16(Command, 0x0300).Wait((2 * Half) - 1).Read16(Status) & 0x100,
                bench.Wait(1).Read16(Status) & 0x100
            )
        );
    }

    [Fact]
    public void A_slave_that_holds_the_clock_delays_the_request_by_as_much()
    {
        var bench = Channel1($"s: {{ type: i2c-device, address: 0x50, {Wires}, stretch: 50us }}");
        bench.Write16(Command, 0x05A0).AwaitRequest(Request);

        // The stretch began with the last request, two cycles before this command.
        Assert.Equal((17 * Half) + (50 * 12) - 2, bench.Write16(Command, 0x0110).AwaitRequest(Request));
    }

    [Theory]
    [InlineData(0), InlineData(30)]
    public void The_loser_of_arbitration_leaves_the_winners_byte_whole(int lateBy)
    {
        var bench = Channel1($"{Master}, s: {{ type: i2c-device, address: 0x20, {Wires} }}");
        var transfer = Ask(
            bench,
            new Transfer
            {
                NotBefore = bench.Now + (12 * (2 + lateBy)),
                Address = 0x20,
                Written = [0x07],
            }
        );

        Assert.Equal("0240", Statuses(bench, 0x05A0));
        Assert.Equal((0x0307, false), (bench.Wait(3000).Read16(Status), bench.IsRequested(Request)));
        Assert.Equal(("S 40 07 P", TransferOutcome.Done), (Traffic, transfer.Outcome));
        Assert.Equal("68A0", Statuses(bench, 0x05A0));
    }

    [Fact]
    public void The_winner_of_arbitration_goes_on()
    {
        var bench = Channel1($"{Master}, {Memory}");
        var transfer = Ask(bench, new Transfer { NotBefore = bench.Now + 24, Address = 0x70 });

        Assert.Equal(("60A0", TransferOutcome.LostArbitration), (Statuses(bench, 0x05A0), transfer.Outcome));
    }

    [Fact]
    public void A_start_waits_for_the_other_masters_stop()
    {
        var bench = Channel1($"{Master}, {Memory}");
        Ask(
            bench,
            new Transfer
            {
                Address = 0x50,
                Written = [0x10],
                ReadCount = 1,
            }
        );

        Assert.Equal("60A2", Statuses(bench.Wait(500), 0x05A2));
        Assert.Equal("S A0 10 Sr A1 FF N P S A2", Traffic);
    }

    [Fact]
    public void The_reset_register_frees_the_bus_and_the_gate_freezes_it()
    {
        var bench = Channel1(Memory).Write16(Command, 0x05A0).Wait(2 * Half).Apply("FF92=0004");
        Assert.False(bench.Wait(10_000).IsRequested(Request));
        Assert.Equal(17 * Half, bench.Apply("FF92=0000").AwaitRequest(Request));

        Assert.Equal(0x0002, bench.Wait(10).Read16(0x7E4A));
        Assert.Equal((0x0100, 0x0003), (bench.Apply("7E48=0000").Read16(Status), bench.Read16(0x7E4A)));
    }

    [Fact]
    public void Channel_0_works_alike()
    {
        var bench = new Bench(options: new()).EnterNormalMode().Apply("FF90=0100 FFFC=03 7E46=0032");

        Assert.Equal("60A0", Statuses(bench, 0x05A0));
        Assert.Empty(bench.Warnings);
    }

    private Bench Channel1(string parts)
    {
        var bench = Normal($"up: {{ type: pull-up, pins: [P01, P02] }}, {parts}")
            .Apply("FF90=0200 FFF0=06 FC9C=0100 7E46=0041");
        _ = new I2cAnalyser(bench.Pin("P01"), bench.Pin("P02"), _traffic.Add);
        return bench;
    }

    private static Transfer Ask(Bench bench, Transfer transfer)
    {
        bench.Machine.Part<I2cMaster>().Enqueue(transfer);
        return transfer;
    }

    private static Bench Stop(Bench bench) => bench.Write16(Command, 0x0300).Wait(400);

    /// <summary>Each status is taken in the very cycle in which its request rises.</summary>
    private static string Statuses(Bench bench, params int[] commands) =>
        string.Join(
            ' ',
            commands.Select(command =>
            {
                bench.Write16(Command, command);
                for (var cycles = 0; !bench.IsRequested(Request); bench.Wait(1))
                    Assert.True(++cycles < 50_000);
                var status = bench.Read16(Status);
                bench.Write8(Request, 0);
                return $"{status:X4}";
            })
        );
}
