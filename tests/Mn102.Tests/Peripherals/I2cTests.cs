using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Instruments;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>Times follow the assumed clock formula, so they test the model and not the chip.</summary>
public class I2cTests
{
    /// <summary>The cycles in half a period of SCL, which is I2CCLK + 10.</summary>
    private const int Half = 75;

    // Commands for I2CDTRM. Others are made by Start and Send.
    private const string Receive = "ACK=0";
    private const string ReceiveLast = "ACK=1";
    private const string StopCommand = "STP ACK";

    private const string Wires = "sda: P01, scl: P02";
    private const string Memory = $"e: {{ type: eeprom, model: 24c16, {Wires} }}";
    private const string Master = $"m: {{ type: i2c-master, {Wires} }}";

    private readonly List<string> _traffic = [];

    private string Traffic => string.Join(' ', _traffic);

    // Manual 13.6.1.
    [Fact]
    public void A_master_reads_two_bytes()
    {
        var bench = Channel1($"s: {{ type: i2c-device, address: 0x7E, {Wires}, contents: 85 33 }}");

        bench.AssertReads("I2CDREC(BB)");
        Assert.Equal(
            "master-rx FD, master-rx 85, master-rx 33 LRB",
            Statuses(bench, Start(0xFD), Receive, ReceiveLast)
        );
        AssertIdle(Stop(bench));
        Assert.False(bench.IsRequested("I2C"));
        Assert.Equal("S FD 85 33 N P", Traffic);
        Assert.Empty(bench.Warnings);
    }

    // Manual 13.6.2.
    [Fact]
    public void A_slave_sends_two_bytes_and_holds_the_clock_meanwhile()
    {
        var bench = Channel1(Master).Apply("I2CMYAD=0024 I2CDTRM=0000");
        var transfer = Ask(bench, new Transfer { Address = 0x24, ReadCount = 2 });
        bench.AwaitRequest("I2C");

        Assert.Equal(PinLevel.Low, bench.Wait(5000).Pin("P02").Level);

        // Neither a debugger nor a read of the low byte clears AAS, but a read of the word does.
        Assert.Equal(RegisterNames.ValueOf("I2CDREC", "MODE=1 AAS D=0x49"), bench.Peek("I2CDREC"));
        Assert.Equal(0x49, bench.Read8("I2CDREC"));
        Assert.Equal("slave-tx 49 AAS", Status(bench));
        Assert.Equal("slave-tx 49", Status(bench));

        Assert.Equal("slave-tx 55, slave-tx AA LRB", Statuses(bench, Send(0x55), Send(0xAA)));
        AssertIdle(Give(bench, Send(0xFF)).Wait(500));
        Assert.Equal([0x55, 0xAA], transfer.Read);
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0x24, "slave-rx 48 AAS")]
    [InlineData(0x00, "slave-rx 00 AAS")]
    public void A_slave_receives_and_hears_of_the_stop(int address, string first)
    {
        var bench = Channel1(Master).Apply("I2CMYAD=0024 I2CDTRM=0000");
        var transfer = Ask(bench, new Transfer { Address = address, Written = [0x11, 0x22] });
        bench.AwaitRequest("I2C");

        Assert.Equal(first, Status(bench));
        Assert.Equal(
            "slave-rx 11, slave-rx 22 LRB, slave-rx 22 STS BB",
            Statuses(bench, Receive, ReceiveLast, Receive)
        );
        Assert.Equal(TransferOutcome.NotAcknowledged, transfer.Outcome);
    }

    [Fact]
    public void A_start_that_a_debugger_writes_in_stop_leaves_the_bus_free()
    {
        var bench = Channel1(Memory).Apply("CPUM(NWDEN STOP)");
        bench.Run("1ms");
        bench.Apply("I2CDTRM(STA ACK DT=0xA0)").Run("1ms");

        bench.AssertReads("I2CDREC(BB)");
    }

    [Fact]
    public void An_eeprom_is_written_is_busy_and_is_read_back()
    {
        var bench = Channel1(Memory);

        Assert.Equal("master-tx A0, master-tx 10, master-tx 5A", Statuses(bench, Start(0xA0), Send(0x10), Send(0x5A)));
        Assert.Equal("master-tx A0 LRB", Statuses(Stop(bench).Wait(12 * 4500), Start(0xA0)));
        Assert.Equal(
            "master-tx A0, master-tx 10, master-rx A1, master-rx 5A LRB",
            Statuses(Stop(bench).Wait(12 * 400), Start(0xA0), Send(0x10), Start(0xA1), ReceiveLast)
        );
        AssertIdle(Stop(bench));
        Assert.Equal("S A0 10 5A P S A0 N P S A0 10 Sr A1 5A N P", Traffic);
    }

    [Theory]
    [InlineData("24c01", 0xA0, 0xFE, 0x7E, 8)]
    [InlineData("24c02", 0xA0, 0xFE, 0xFE, 8)]
    [InlineData("24c04", 0xA2, 0x0E, 0x10E, 16)]
    [InlineData("24c08", 0xA6, 0x0E, 0x30E, 16)]
    [InlineData("24c16", 0xAE, 0xFE, 0x7FE, 16)]
    public void An_eeprom_write_wraps_within_its_page(string model, int select, int offset, int address, int page)
    {
        var bench = Channel1($"e: {{ type: eeprom, model: {model}, {Wires} }}");
        Statuses(bench, Start(select), Send(offset), Send(0x01), Send(0x02), Send(0x03));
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
            "master-tx A0, master-tx 10, master-tx 5A, master-tx A0, master-tx 10, master-rx A1, master-rx FF LRB",
            Statuses(bench, Start(0xA0), Send(0x10), Send(0x5A), Start(0xA0), Send(0x10), Start(0xA1), ReceiveLast)
        );
    }

    [Fact]
    public void Each_command_takes_its_half_periods()
    {
        var bench = Channel1(Memory);

        // The first waits a cycle to look at the bus.
        Assert.Equal((19 * Half) + 1, Give(bench, Start(0xA0)).AwaitRequest("I2C"));
        Assert.Equal(18 * Half, Give(bench, Send(0x10)).AwaitRequest("I2C"));
        Assert.Equal(21 * Half, Give(bench, Start(0xA0)).AwaitRequest("I2C"));
        Assert.Equal(0, Give(bench, StopCommand).Wait((2 * Half) - 1).Read("I2CDREC.BB"));
        Assert.Equal(1, bench.Wait(1).Read("I2CDREC.BB"));
    }

    [Fact]
    public void A_slave_that_holds_the_clock_delays_the_request_by_as_much()
    {
        var bench = Channel1($"s: {{ type: i2c-device, address: 0x50, {Wires}, stretch: 50us }}");
        Give(bench, Start(0xA0)).AwaitRequest("I2C");

        // The stretch began with the last request, two cycles before this command.
        Assert.Equal((17 * Half) + (50 * 12) - 2, Give(bench, Send(0x10)).AwaitRequest("I2C"));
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

        Assert.Equal("slave-rx 40 LAB", Statuses(bench, Start(0xA0)));
        Assert.Equal(("slave-rx 07 LAB BB", false), (Status(bench.Wait(3000)), bench.IsRequested("I2C")));
        Assert.Equal(("S 40 07 P", TransferOutcome.Done), (Traffic, transfer.Outcome));
        Assert.Equal("master-tx A0 LRB", Statuses(bench, Start(0xA0)));
    }

    [Fact]
    public void The_winner_of_arbitration_goes_on()
    {
        var bench = Channel1($"{Master}, {Memory}");
        var transfer = Ask(bench, new Transfer { NotBefore = bench.Now + 24, Address = 0x70 });

        Assert.Equal(
            ("master-tx A0", TransferOutcome.LostArbitration),
            (Statuses(bench, Start(0xA0)), transfer.Outcome)
        );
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

        Assert.Equal("master-tx A2", Statuses(bench.Wait(500), Start(0xA2)));
        Assert.Equal("S A0 10 Sr A1 FF N P S A2", Traffic);
    }

    [Fact]
    public void The_reset_register_frees_the_bus_and_the_gate_freezes_it()
    {
        var bench = Give(Channel1(Memory), Start(0xA0)).Wait(2 * Half).Apply("PCNT2(I2COFF)");
        Assert.False(bench.Wait(10_000).IsRequested("I2C"));
        Assert.Equal(17 * Half, bench.Apply("PCNT2=0000").AwaitRequest("I2C"));

        bench.Wait(10).AssertReads("I2CBSTS(SDAS=1 SCLS=0)");
        bench.Apply("I2CBRST(BRST=0)").AssertReads("I2CDREC(BB) I2CBSTS(SDAS SCLS)");
    }

    [Fact]
    public void Channel_0_works_alike()
    {
        var bench = new Bench(options: new()).EnterNormalMode().Apply("PCNT0(I2CSEL0) P6MD=03 I2CCLK=0032");

        Assert.Equal("master-tx A0", Statuses(bench, Start(0xA0)));
        Assert.Empty(bench.Warnings);
    }

    private Bench Channel1(string parts)
    {
        var bench = Normal($"up: {{ type: pull-up, pins: [P01, P02] }}, {parts}")
            .Apply("PCNT0(I2CSEL1) P0MD=06 I2CICH(IE) I2CCLK=0041");
        _ = new I2cAnalyser(bench.Pin("P01"), bench.Pin("P02"), _traffic.Add);
        return bench;
    }

    private static Transfer Ask(Bench bench, Transfer transfer)
    {
        bench.Machine.Part<I2cMaster>().Enqueue(transfer);
        return transfer;
    }

    private static string Start(int addressByte) => $"STA ACK DT={addressByte}";

    private static string Send(int data) => $"ACK DT={data}";

    private static Bench Give(Bench bench, string command) => bench.Apply($"I2CDTRM({command})");

    private static Bench Stop(Bench bench) => Give(bench, StopCommand).Wait(400);

    private static void AssertIdle(Bench bench) =>
        Assert.Equal((0, 1), (bench.Read("I2CDREC.MODE"), bench.Read("I2CDREC.BB")));

    /// <summary>
    /// Reads I2CDREC once and puts it into words: the mode, the last byte, and the flags that are set.
    /// </summary>
    private static string Status(Bench bench)
    {
        string[] modes = ["slave-rx", "slave-tx", "master-rx", "master-tx"];
        string[] flags = ["STS", "LRB", "AAS", "LAB", "BB"];
        var status = bench.Read("I2CDREC");
        int Field(string name) => RegisterNames.Find("I2CDREC." + name).Bits.Get(status);
        return string.Join(' ', [modes[Field("MODE")], $"{Field("D"):X2}", .. flags.Where(flag => Field(flag) == 1)]);
    }

    /// <summary>Gives each command, and takes the status in the very cycle in which its request rises.</summary>
    private static string Statuses(Bench bench, params string[] commands)
    {
        List<string> statuses = [];
        foreach (var command in commands)
        {
            Give(bench, command).WaitUntilRequested("I2C", limit: 50_000);
            statuses.Add(Status(bench));
            bench.ClearRequest("I2C");
        }

        return string.Join(", ", statuses);
    }
}
