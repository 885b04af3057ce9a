using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Formats.Remotes;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

public class RemoteReceiverTests
{
    /// <summary>Fields of RMIR: filter the pin, time its falls, and request for leaders, trailers and bytes.</summary>
    private const string Control = "FILTRE POLSEL LEADERE TRAILRE DAT8E";

    private const string Heama = $"RMTC=0050 RMLD(LD=6) RMIR({Control})";
    private const string Nec = $"RMTC=0068 RMLD(LD=12) RMIR({Control})";

    /// <summary>Logs RMIS and RMTR at each request, as a handler would.</summary>
    private const string Logger = """
        mov (RMIS),d0; movb d0,(a0); mov (RMTR),d0; movb d0,(1,a0); add 2,a0
        sub d0,d0; mov d0,(RMIS); movb d0,(RMCICL); rti
        """;

    [Fact]
    public void A_tv_key_gives_a_leader_six_bytes_and_a_trailer()
    {
        var bench = Send(Receiver(Heama), PanasonicTvKeys.Signal(0x20));
        var edges = bench.Trace("P00");

        bench.RunTo(Bench.Entry);
        Assert.Equal((1, 0), (bench.Read("RMCS.LONGDF"), bench.Read("RMCS.SHORTDF")));
        bench.Run("52ms");
        bench.RunTo(Bench.Entry);
        Assert.Equal(13.8, (bench.Cycle() - edges.Times[^2]) / 12_000, tolerance: 0.1);
        Assert.Equal("leader 02 20 80 00 20 A0 trailer", Log(bench));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("MODSEL"), InlineData("MODAUTO")]
    public void The_old_format_leaves_its_last_six_bits_in_the_shifter(string mode)
    {
        var bench = Send(Receiver($"{Heama} RMIR({mode} {Control})"), IrFormats.OldPanasonic(0, 0x20));

        Assert.Equal("old-leader 00 FC trailer", Log(bench));
        Assert.Equal((0x7F, 1), (bench.Read("RMSR"), bench.Read("RMIS.FMTMON")));
    }

    [Fact]
    public void In_automatic_mode_the_leader_picks_the_format()
    {
        var bench = Send(Receiver($"{Heama} RMIR(MODAUTO {Control})"), IrFormats.OldPanasonic(0, 0x20));
        Log(bench);

        Assert.Equal(
            "old-leader 00 FC trailer leader 02 20 80 00 20 A0 trailer",
            Log(Send(bench, PanasonicTvKeys.Signal(0x20)))
        );
        Assert.Equal(0, bench.Read("RMIS.FMTMON"));
    }

    [Fact]
    public void Nec_fits_as_heama_with_a_longer_unit() =>
        Assert.Equal("leader 04 FB 08 F7 trailer", Log(Send(Receiver(Nec), IrFormats.Nec([0x04, 0xFB, 0x08, 0xF7]))));

    [Fact]
    public void Slow_mode_has_clocks_of_its_own() =>
        Assert.Equal(
            "leader 02 20 80 00 3D BD trailer",
            Log(
                Send(
                    Receiver($"CPUM(NWDEN OSC1 OSC0) RMTC=0035 RMLD(SPSLW LD=6) RMIR({Control})"),
                    PanasonicTvKeys.Signal(0x3D)
                )
            )
        );

    [Fact]
    public void A_held_key_repeats_its_frame()
    {
        var bench = Send(Receiver(Heama), PanasonicTvKeys.Signal(0x20), holdTicks: 144_000 * 300);

        var frames = Log(bench, "500ms").Split("02 20 80 00 20 A0").Length - 1;
        Assert.Equal(3, frames);
    }

    [Theory]
    [InlineData("FILTRE POLSEL EDGEE", 40, false)]
    [InlineData("FILTRE POLSEL EDGEE", 100, true)]
    [InlineData("POLSEL EDGEE", 40, true)]
    public void The_filter_drops_short_pulses(string control, int microseconds, bool isSeen)
    {
        var bench = Normal().Set("P00", true).Apply($"RMTC=0050 RMIR({control})");
        bench.Set("P00", false).Wait(12 * microseconds).Set("P00", true).Wait(2000);

        Assert.Equal((isSeen, isSeen), (bench.Read("RMIS.EDGED") == 1, bench.IsRequested("RMC")));
    }

    [Theory]
    [InlineData("BCRSTE", 0xA5), InlineData("BCRSTE BCEDGS", 0xD2)]
    public void An_edge_can_reset_the_bit_counter_for_frames_without_a_leader(string status, int received)
    {
        const int unitPulse = 432 * 12;
        var bench = Normal().Set("P00", true).Apply($"RMTC=0050 RMIR(POLSEL) RMIS({status})");
        foreach (var bits in (string[])["111", "101001011"])
        {
            foreach (var bit in bits + "0")
                bench.Set("P00", false).Wait(unitPulse).Set("P00", true).Wait(bit == '1' ? 3 * unitPulse : unitPulse);
            bench.Wait(200_000);
        }

        Assert.Equal(received, bench.Read("RMTR"));
    }

    [Fact]
    public void The_gate_stops_the_receiver() =>
        Assert.Equal("", Log(Send(Receiver(Heama + " PCNT0(RMCOFF)"), PanasonicTvKeys.Signal(0x20))));

    [Fact]
    public void The_wrong_unit_is_warned_of()
    {
        var bench = Send(Receiver(Heama), IrFormats.Nec([0x04, 0xFB, 0x08, 0xF7]));

        Assert.DoesNotContain("leader", Log(bench));
        Assert.Equal(["remote-timing"], bench.Warnings);
    }

    [Fact]
    public void A_parsed_kaseikyo_entry_is_the_frame_that_the_tv_key_sends()
    {
        var file = new RemoteFile(
            "tv.ir",
            "name: Power\ntype: parsed\nprotocol: Kaseikyo\naddress: 80 02 20 00\ncommand: D0 03 00 00"
        );

        Assert.Equal("leader 02 20 80 00 3D BD trailer", Log(Send(Receiver(Heama), file.Signal("power"))));
    }

    [Theory]
    [InlineData("Vizio_VX32L.ir", Nec)]
    [InlineData("Panasonic_SC-AK15.ir", Heama)]
    [InlineData("Panasonic_CS-UE12RKE.ir", Heama)]
    public void Real_captures_reach_firmware_with_correct_check_bytes(string name, string setup)
    {
        var file = RemoteFile.Load(Repository.Sample("remotes", name));

        Assert.All(file.Names, signal =>
        {
            var log = Log(Send(Receiver(setup), file.Signal(signal)), "600ms");
            var frames = log.Split("leader", StringSplitOptions.RemoveEmptyEntries)
                .Select(frame => frame.Split("trailer")[0].Replace(" ", ""));
            var bytes = Convert.FromHexString(frames.Last(frame => frame.Length > 0));
            Assert.True(HasCorrectCheckBytes(bytes, isNec: setup == Nec), log);
        });
    }

    private static bool HasCorrectCheckBytes(byte[] frame, bool isNec) =>
        frame switch
        {
            [var address, var notAddress, var key, var notKey] when isNec => (address ^ notAddress) == 0xFF
                && (key ^ notKey) == 0xFF,
            [0x02, 0x20, var a, var b, var c, var check] => (a ^ b ^ c) == check,

            // The air conditioner's frames end with the sum of their bytes.
            [0x02, 0x20, _, _, _, _, _, .., var sum] => (byte)frame[..^1].Sum(value => value) == sum,
            _ => false,
        };

    private static Bench Receiver(string writes) =>
        new Bench("mov 0x8000,a0; or 0x0F00,psw", Logger, WithParts("r: { type: ir-remote }"))
            .Apply("RMCICH(IE)")
            .EnterNormalMode()
            .Apply(writes);

    private static Bench Send(Bench bench, IrSignal signal, long holdTicks = 0)
    {
        bench.Machine.Part<RemoteControl>().Send(signal, bench.Now + 144_000, holdTicks);
        return bench;
    }

    private static string Log(Bench bench, string duration = "150ms")
    {
        bench.Run(duration);
        var log = bench.Machine.Peek(0x8000, bench.Machine.Registers.A[0] - 0x8000);
        return string.Join(' ', log.Chunk(2).Select(entry => Describe(status: entry[0], data: entry[1])));
    }

    private static string Describe(int status, int data)
    {
        var causes = status & RegisterNames.ValueOf("RMIS", "DOMESD M56BITD TRAILRD DAT8D");
        if (causes == RegisterNames.ValueOf("RMIS", "DOMESD"))
            return "leader";
        if (causes == RegisterNames.ValueOf("RMIS", "M56BITD"))
            return "old-leader";
        return causes == RegisterNames.ValueOf("RMIS", "TRAILRD") ? "trailer" : $"{data:X2}";
    }
}
