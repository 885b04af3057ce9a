using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Chip;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

/// <summary>A machine cycle is 2 BOSC.</summary>
public class SerialTests
{
    private const int Sent = 0xFC82,
        Received = 0xFC84,
        Buffer = 0xFD82,
        Status = 0xFD83,
        Bit = 1248 / 2;
    private const string Timer0For19200 = "FE10=26 FE20=40 FE20=80",
        I2cSetup = "FF90=1000 FFB5=A0 FFFA=A0 FFE5=A0 FE10=07 FE20=40 FE20=80 FD80=CBD1";

    [Theory]
    [InlineData(Timer0For19200 + " FD80=00F9 FD80=80F9", 0x55, "0 10101010 1 11")] // manual 5.6.1
    [InlineData("FE21=00 FE11=26 FE21=40 FE21=80 FD80=8083", 0x55, "0 10101010 1")] // manual 5.6.3
    [InlineData(Timer0For19200 + " FD80=8261", 0xC1, "0 1000001 0 1")]
    [InlineData(Timer0For19200 + " FD80=82C1", 0x03, "0 00000011 0 1")]
    [InlineData(Timer0For19200 + " FD80=80D1", 0x03, "0 11000000 1 1")]
    public void A_uart_sends_its_frame_and_then_requests(string writes, int data, string frame)
    {
        var bench = Normal().Apply("FFFA=20 FFE5=20 " + writes);
        var trace = bench.Trace("P55");
        var bits = frame.Replace(" ", "");
        var written = bench.Write8(Buffer, data).Cycle();
        Assert.Equal(0x80, bench.Read8(Status));
        var end = written + bench.AwaitRequest(Sent);

        Assert.InRange(trace[0].Cycle - written, 1, Bit);
        Assert.Equal(bits.Length * Bit, end - trace[0].Cycle);
        Assert.Equal(
            bits,
            string.Concat(bits.Select((_, index) => trace.At(trace[0].Cycle + (index * Bit)) ? '1' : '0'))
        );
        Assert.Equal(0, bench.Read8(Status));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [
        InlineData(0x0001, 64),
        InlineData(0x000C, 416),
        InlineData(0x004D, 2496),
        InlineData(0x0138, 10_016),
        InlineData(0x09C3, 80_000)
    ]
    public void The_baud_table_holds_on_cascaded_timers(int reload, int bosc)
    {
        var bench = Normal().Write16(0xFE10, reload).Apply("FE20=4240 FE21=82 FE20=80 FFF4=1000 FD88=8083");
        var trace = bench.Trace("P26");
        bench.Write8(0xFD8A, 0x55).AwaitRequest(0xFC98);

        Assert.Equal(Enumerable.Repeat(bosc / 2.0, 9), trace.Gaps);
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("0 10100101 1 1", 0x10), InlineData("0 10100101 0 1", 0x12), InlineData("0 10100101 1 0", 0x14)]
    [InlineData("0 11111111 1 1 0 10100101 1 1", 0x11)]
    public void A_uart_reports_parity_framing_and_overrun_errors(string line, int status)
    {
        var bench = Normal().Set("P56", true).Apply(Timer0For19200 + " FD80=40F1");
        foreach (var bit in line.Replace(" ", ""))
            bench.Set("P56", bit == '1').Wait(Bit);

        Assert.Equal((status, true, 0xA5), (bench.Read8(Status), bench.TakeRequest(Received), bench.Read8(Buffer)));

        foreach (var bit in "1" + "0" + "10000000" + "0" + "1")
            bench.Set("P56", bit == '1').Wait(Bit);
        Assert.Equal((0x10, 0x01), (bench.Read8(Status), bench.Read8(Buffer)));
    }

    [Fact]
    public void A_uart_gives_up_on_a_short_start_bit()
    {
        var bench = Normal().Set("P56", true).Apply(Timer0For19200 + " FD80=4081");

        Assert.Equal(0x40, bench.Set("P56", false).Wait(Bit / 4).Read8(Status));
        Assert.Equal(0x00, bench.Set("P56", true).Wait(20 * Bit).Read8(Status));
    }

    [Fact]
    public void A_uart_sends_and_receives_at_once_with_a_terminal()
    {
        var bench = Normal("t: { type: uart, from-chip: P55, to-chip: P56, parity: even, bits: 7, start: 0ms }")
            .Apply(Timer0For19200 + " FFFA=20 FD80=C061");
        List<byte> heard = [];
        bench.Machine.Part<UartTerminal>().Received += heard.Add;
        bench.Machine.Part<UartTerminal>().Send("k"u8);
        bench.Write8(Buffer, 'Q').AwaitRequest(Sent);

        Assert.Equal((0x106B, (byte)'Q'), (bench.Read16(Buffer), Assert.Single(heard)));
    }

    [Fact]
    public void A_break_holds_the_line_low() =>
        Assert.Equal(PinLevel.Low, Normal().Apply("FFFA=20 FD80=A081").Pin("P55").Level);

    [Fact]
    public void Clocked_reception_ends_at_the_ninth_rise() // manual 5.6.2
    {
        var bench = Normal().Set("P57", true).Set("P56", true).Apply("FFE5=00 FFFA=40 FD80=48F0 FC84=00 FC85=01");
        void ClockIn(string bits) =>
            bits.ToList()
                .ForEach(bit => bench.Set("P57", false).Set("P56", bit == '1').Wait(6).Set("P57", true).Wait(6));

        ClockIn("10100101");
        Assert.False(bench.IsRequested(Received));
        ClockIn("1");
        Assert.Equal(
            (true, 0x10, 0xA5, 0x00),
            (bench.IsRequested(Received), bench.Read8(Status), bench.Read8(Buffer), bench.Read8(Status))
        );
        ClockIn("101001010");
        Assert.Equal((0x12, 0xA5), (bench.Read8(Status), bench.Read8(Buffer)));
        ClockIn("101001011101001011");
        Assert.Equal(0x11, bench.Read8(Status));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_character_waits_for_the_outside_clock()
    {
        var bench = Normal().Set("P57", true).Apply("FFFA=20 FD80=8A80 FD82=C5").Wait(10_000);
        var bits = Enumerable
            .Range(0, 8)
            .Select(_ => bench.Set("P57", false).Wait(6).Set("P57", true).Wait(6).Pin("P55").Volts > 0 ? '1' : '0');

        Assert.Equal(("11000101", true), (string.Concat(bits), bench.IsRequested(Sent)));
    }

    [Fact]
    public void In_two_wire_mode_a_port_hears_what_it_sends_on_its_own_clock()
    {
        var bench = Normal().Apply("FF90=0400 FFFA=C0 FE11=04 FE21=40 FE21=80");
        Assert.Equal(PinLevel.Floating, bench.Pin("P56").Level);
        var clock = bench.Apply("FD80=C882").Trace("P57");
        bench.Write8(Buffer, 0x9C).AwaitRequest(Sent);

        Assert.Equal(Enumerable.Repeat(10.0, 15), clock.Gaps);
        Assert.Equal(0x9C, bench.Read8(Buffer));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void An_i2c_byte_takes_nine_clocks_and_a_stop_one_more() // manual 5.6.4
    {
        var bench = Normal().Apply(I2cSetup);
        var sda = bench.Trace("P55");
        var scl = bench.Trace("P57");

        Assert.Equal((0x08, 0x80), (bench.Apply("FD80=DBD1").Read8(Status), bench.Write8(Buffer, 0xA0).Read8(Status)));
        bench.AwaitRequest(Sent);
        Assert.Equal("101000001", string.Concat(scl.Rises.Select(rise => sda.At(rise) ? '1' : '0')));
        Assert.Equal(Enumerable.Repeat(64.0, 18), scl.Gaps);

        bench.Read8(Buffer);
        Assert.Equal(0x20, bench.Apply("FD80=CBD1").Wait(400).Read8(Status));
        Assert.Equal(128, sda.Rises[^1] - scl.Rises[^1]);
        Assert.Equal((0xA0, 0x00), (bench.Read8(Buffer), bench.Read8(Status)));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void An_i2c_read_acknowledges_all_but_the_last_byte() // manual 5.6.5
    {
        var bench = Normal("s: { type: i2c-device, address: 0x50, sda: P55, scl: P57, contents: 5A C3 }")
            .Apply(I2cSetup);
        var sda = bench.Trace("P55");
        var scl = bench.Trace("P57");
        int Transfer(string writes)
        {
            bench.Apply(writes).AwaitRequest(Sent);
            return bench.Read16(Buffer);
        }

        // PE is set when the acknowledge differs from the parity bit sent.
        Assert.Equal(
            [0x12A1, 0x105A, 0x10C3],
            [Transfer("FD80=DBD1 FD82=A1"), Transfer("FD80=DBC1 FD82=FF"), Transfer("FD80=DBD1 FD82=FF")]
        );
        Assert.Equal((27, false, true), (scl.Rises.Length, sda.At(scl.Rises[17]), sda.At(scl.Rises[26])));
    }

    [Fact]
    public void Turning_the_transmitter_off_abandons_the_character()
    {
        var bench = Normal()
            .Apply(Timer0For19200 + " FFFA=20 FD80=8081 FD82=00")
            .Wait(3 * Bit)
            .Apply("FD80=0081")
            .Wait(20 * Bit);

        Assert.Equal((0, false, PinLevel.High), (bench.Read8(Status), bench.IsRequested(Sent), bench.Pin("P55").Level));
    }
}
