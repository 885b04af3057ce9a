using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Chip;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class SerialTests
{
    /// <summary>The cycles of one bit at 19,200 bit/s (p.135).</summary>
    private const int Bit = 1248 / 2;

    private const string Timer0For19200 = "TM0BR=26 TM0MD(LD) TM0MD(EN)";
    private const string I2cSetup =
        "PCNT0(ODASCI0) P5PUP=A0 P5MD=A0 P5DIR=A0 TM0BR=07 TM0MD(LD) TM0MD(EN) SC0CTR(TEN REN PTL OD ICM LN PTY=5 S=1)";

    // The first two cases are from the manual, 5.6.1 and 5.6.3.
    [Theory]
    [InlineData(Timer0For19200 + " SC0CTR(LN PTY=7 SB S=1) SC0CTR(TEN LN PTY=7 SB S=1)", 0x55, "0 10101010 1 11")]
    [InlineData("TM1MD=00 TM1BR=26 TM1MD(LD) TM1MD(EN) SC0CTR(TEN LN S=3)", 0x55, "0 10101010 1")]
    [InlineData(Timer0For19200 + " SC0CTR(TEN OD PTY=6 S=1)", 0xC1, "0 1000001 0 1")]
    [InlineData(Timer0For19200 + " SC0CTR(TEN OD LN PTY=4 S=1)", 0x03, "0 00000011 0 1")]
    [InlineData(Timer0For19200 + " SC0CTR(TEN LN PTY=5 S=1)", 0x03, "0 11000000 1 1")]
    public void A_uart_sends_its_frame_and_then_requests(string writes, int data, string frame)
    {
        var bench = Normal().Apply("P5MD=20 P5DIR=20 " + writes);
        var trace = bench.Trace("P55");
        var bits = frame.Replace(" ", "");
        var written = bench.Write("SC0TRB", data).Cycle();
        bench.AssertReads("SC0STR(TBY)");
        var end = written + bench.AwaitRequest("SCT0");

        Assert.InRange(trace[0].Cycle - written, 1, Bit);
        Assert.Equal(bits.Length * Bit, end - trace[0].Cycle);
        Assert.Equal(
            bits,
            string.Concat(bits.Select((_, index) => trace.At(trace[0].Cycle + (index * Bit)) ? '1' : '0'))
        );
        bench.AssertReads("SC0STR=00");
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0x0001, 64)]
    [InlineData(0x000C, 416)]
    [InlineData(0x004D, 2496)]
    [InlineData(0x0138, 10_016)]
    [InlineData(0x09C3, 80_000)]
    public void The_baud_table_holds_on_cascaded_timers(int reload, int bosc)
    {
        var bench = Normal()
            .Write16("TM0BR", reload)
            .Apply("TM0MD(LD) TM1MD(LD S=2) TM1MD(EN S=2) TM0MD(EN) P2MD(P2MD12=1) SC1CTR(TEN LN S=3)");
        var trace = bench.Trace("P26");
        bench.Apply("SC1TRB=55").AwaitRequest("SCT1");

        Assert.Equal(Enumerable.Repeat(bosc / 2.0, 9), trace.Gaps);
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("0 10100101 1 1", "RXA")]
    [InlineData("0 10100101 0 1", "RXA PE")]
    [InlineData("0 10100101 1 0", "RXA FE")]
    [InlineData("0 11111111 1 1 0 10100101 1 1", "RXA OE")]
    public void A_uart_reports_parity_framing_and_overrun_errors(string line, string status)
    {
        var bench = Normal().Set("P56", true).Apply(Timer0For19200 + " SC0CTR(REN LN PTY=7 S=1)");
        foreach (var bit in line.Replace(" ", ""))
            bench.Set("P56", bit == '1').Wait(Bit);

        bench.AssertReads($"SC0STR({status})");
        Assert.True(bench.TakeRequest("SCR0"));
        bench.AssertReads("SC0TRB=A5");

        foreach (var bit in "1 0 10000000 0 1".Replace(" ", ""))
            bench.Set("P56", bit == '1').Wait(Bit);
        bench.AssertReads("SC0STR(RXA) SC0TRB=01");
    }

    [Fact]
    public void A_uart_gives_up_on_a_short_start_bit()
    {
        var bench = Normal().Set("P56", true).Apply(Timer0For19200 + " SC0CTR(REN LN S=1)");

        bench.Set("P56", false).Wait(Bit / 4).AssertReads("SC0STR(RBY)");
        bench.Set("P56", true).Wait(20 * Bit).AssertReads("SC0STR=00");
    }

    [Fact]
    public void A_uart_sends_and_receives_at_once_with_a_terminal()
    {
        var bench = Normal("t: { type: uart, from-chip: P55, to-chip: P56, parity: even, bits: 7, start: 0ms }")
            .Apply(Timer0For19200 + " P5MD=20 SC0CTR(TEN REN PTY=6 S=1)");
        List<byte> heard = [];
        bench.Machine.Part<UartTerminal>().Received += heard.Add;
        bench.Machine.Part<UartTerminal>().Send("k"u8);
        bench.Write("SC0TRB", 'Q').AwaitRequest("SCT0");

        Assert.Equal(DataAndStatus('k', "RXA"), bench.Read16("SC0TRB"));
        Assert.Equal((byte)'Q', Assert.Single(heard));
    }

    [Fact]
    public void A_break_holds_the_line_low() =>
        Assert.Equal(PinLevel.Low, Normal().Apply("P5MD=20 SC0CTR(TEN BRE LN S=1)").Pin("P55").Level);

    // Manual 5.6.2.
    [Fact]
    public void Clocked_reception_ends_at_the_ninth_rise()
    {
        var bench = Normal()
            .Set("P57", true)
            .Set("P56", true)
            .Apply("P5DIR=00 P5MD=40 SC0CTR(REN PTL LN PTY=7) SCR0ICL=00 SCR0ICH(IE)");
        void ClockIn(string bits)
        {
            foreach (var bit in bits)
                bench.Set("P57", false).Set("P56", bit == '1').Wait(6).Set("P57", true).Wait(6);
        }

        ClockIn("10100101");
        Assert.False(bench.IsRequested("SCR0"));
        ClockIn("1");
        Assert.True(bench.IsRequested("SCR0"));
        bench.AssertReads("SC0STR(RXA) SC0TRB=A5 SC0STR=00");

        ClockIn("101001010");
        bench.AssertReads("SC0STR(RXA PE) SC0TRB=A5");

        ClockIn("101001011101001011");
        bench.AssertReads("SC0STR(RXA OE)");
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_character_waits_for_the_outside_clock()
    {
        var bench = Normal().Set("P57", true).Apply("P5MD=20 SC0CTR(TEN PTL OD LN) SC0TRB=C5").Wait(10_000);
        var bits = "";
        for (var i = 0; i < 8; i++)
        {
            bench.Set("P57", false).Wait(6).Set("P57", true).Wait(6);
            bits += bench.Pin("P55").Volts > 0 ? '1' : '0';
        }

        Assert.Equal(("11000101", true), (bits, bench.IsRequested("SCT0")));
    }

    [Fact]
    public void In_two_wire_mode_a_port_hears_what_it_sends_on_its_own_clock()
    {
        var bench = Normal().Apply("PCNT0(SIFSEL0) P5MD=C0 TM1BR=04 TM1MD(LD) TM1MD(EN)");
        Assert.Equal(PinLevel.Floating, bench.Pin("P56").Level);
        var clock = bench.Apply("SC0CTR(TEN REN PTL LN S=2)").Trace("P57");
        bench.Apply("SC0TRB=9C").AwaitRequest("SCT0");

        Assert.Equal(Enumerable.Repeat(10.0, 15), clock.Gaps);
        Assert.Equal(0x9C, bench.Read("SC0TRB"));
        Assert.Empty(bench.Warnings);
    }

    // Manual 5.6.4.
    [Fact]
    public void An_i2c_byte_takes_nine_clocks_and_a_stop_one_more()
    {
        var bench = Normal().Apply(I2cSetup);
        var sda = bench.Trace("P55");
        var scl = bench.Trace("P57");

        bench.Apply("SC0CTR(TEN REN I2CS PTL OD ICM LN PTY=5 S=1)").AssertReads("SC0STR(IST)");
        bench.Apply("SC0TRB=A0").AssertReads("SC0STR(TBY)");
        bench.AwaitRequest("SCT0");
        Assert.Equal("101000001", string.Concat(scl.Rises.Select(rise => sda.At(rise) ? '1' : '0')));
        Assert.Equal(Enumerable.Repeat(64.0, 18), scl.Gaps);

        bench.Read("SC0TRB");
        bench.Apply("SC0CTR(TEN REN PTL OD ICM LN PTY=5 S=1)").Wait(400).AssertReads("SC0STR(ISP)");
        Assert.Equal(128, sda.Rises[^1] - scl.Rises[^1]);
        bench.AssertReads("SC0TRB=A0 SC0STR=00");
        Assert.Empty(bench.Warnings);
    }

    // Manual 5.6.5.
    [Fact]
    public void An_i2c_read_acknowledges_all_but_the_last_byte()
    {
        var bench = Normal("s: { type: i2c-device, address: 0x50, sda: P55, scl: P57, contents: 5A C3 }")
            .Apply(I2cSetup);
        var sda = bench.Trace("P55");
        var scl = bench.Trace("P57");
        int Transfer(string writes)
        {
            bench.Apply(writes).AwaitRequest("SCT0");
            return bench.Read16("SC0TRB");
        }

        // PE is set when the acknowledge differs from the parity bit sent.
        Assert.Equal(DataAndStatus(0xA1, "RXA PE"), Transfer("SC0CTR(TEN REN I2CS PTL OD ICM LN PTY=5 S=1) SC0TRB=A1"));
        Assert.Equal(DataAndStatus(0x5A, "RXA"), Transfer("SC0CTR(TEN REN I2CS PTL OD ICM LN PTY=4 S=1) SC0TRB=FF"));
        Assert.Equal(DataAndStatus(0xC3, "RXA"), Transfer("SC0CTR(TEN REN I2CS PTL OD ICM LN PTY=5 S=1) SC0TRB=FF"));

        Assert.Equal((27, false, true), (scl.Rises.Length, sda.At(scl.Rises[17]), sda.At(scl.Rises[26])));
    }

    [Fact]
    public void Turning_the_transmitter_off_abandons_the_character()
    {
        var bench = Normal()
            .Apply(Timer0For19200 + " P5MD=20 SC0CTR(TEN LN S=1) SC0TRB=00")
            .Wait(3 * Bit)
            .Apply("SC0CTR(LN S=1)")
            .Wait(20 * Bit);

        Assert.Equal(
            (0, false, PinLevel.High),
            (bench.Read("SC0STR"), bench.IsRequested("SCT0"), bench.Pin("P55").Level)
        );
    }

    /// <summary>A word read of SC0TRB has SC0STR in its high byte.</summary>
    private static int DataAndStatus(int data, string status) => (RegisterNames.ValueOf("SC0STR", status) << 8) | data;
}
