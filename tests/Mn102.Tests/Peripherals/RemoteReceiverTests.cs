using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Formats.Remotes;
using static Mn102.Tests.Support.BenchInstruments;

namespace Mn102.Tests.Peripherals;

public class RemoteReceiverTests
{
    private const string Heama = "7EA4=0050 7EAC=0006 7EA2=003E",
        Nec = "7EA4=0068 7EAC=000C 7EA2=003E";

    /// <summary>Logs RMIS and RMTR at each request, as a handler would.</summary>
    private const string Logger = """
        mov (0x7EA0),d0; movb d0,(a0); mov (0x7EAA),d0; movb d0,(1,a0); add 2,a0
        sub d0,d0; mov d0,(0x7EA0); movb d0,(0xFC76); rti
        """;

    [Fact]
    public void A_tv_key_gives_a_leader_six_bytes_and_a_trailer()
    {
        var bench = Send(Receiver(Heama), PanasonicTvKeys.Signal(0x20));
        var edges = bench.Trace("P00");

        Assert.Equal(0x80, bench.RunTo(Bench.Entry).Read16(0x7EA6) & 0xC0);
        bench.Run("52ms");
        bench.RunTo(Bench.Entry);
        Assert.Equal(13.8, (bench.Cycle() - edges.Times[^2]) / 12_000, tolerance: 0.1);
        Assert.Equal("leader 02 20 80 00 20 A0 trailer", Log(bench));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("007E"), InlineData("00BE")]
    public void The_old_format_leaves_its_last_six_bits_in_the_shifter(string control)
    {
        var bench = Send(Receiver($"{Heama} 7EA2={control}"), IrFormats.OldPanasonic(0, 0x20));

        Assert.Equal(
            ("old-leader 00 FC trailer", 0x7F, 0x20),
            (Log(bench), bench.Read16(0x7EA8), bench.Read16(0x7EA0) & 0x20)
        );
    }

    [Fact]
    public void In_automatic_mode_the_leader_picks_the_format()
    {
        var bench = Send(Receiver($"{Heama} 7EA2=00BE"), IrFormats.OldPanasonic(0, 0x20));
        Log(bench);

        Assert.Equal(
            "old-leader 00 FC trailer leader 02 20 80 00 20 A0 trailer",
            Log(Send(bench, PanasonicTvKeys.Signal(0x20)))
        );
        Assert.Equal(0, bench.Read16(0x7EA0) & 0x20);
    }

    [Fact]
    public void Nec_fits_as_heama_with_a_longer_unit() =>
        Assert.Equal("leader 04 FB 08 F7 trailer", Log(Send(Receiver(Nec), IrFormats.Nec([0x04, 0xFB, 0x08, 0xF7]))));

    [Fact]
    public void Slow_mode_has_clocks_of_its_own() =>
        Assert.Equal(
            "leader 02 20 80 00 3D BD trailer",
            Log(Send(Receiver("FC00=8003 7EA4=0035 7EAC=0046 7EA2=003E"), PanasonicTvKeys.Signal(0x3D)))
        );

    [Fact]
    public void A_held_key_repeats_its_frame() =>
        Assert.Equal(
            3,
            Log(Send(Receiver(Heama), PanasonicTvKeys.Signal(0x20), holdTicks: 144_000 * 300), "500ms")
                .Split("02 20 80 00 20 A0")
                .Length - 1
        );

    [Theory]
    [InlineData("0031", 40, false), InlineData("0031", 100, true), InlineData("0011", 40, true)]
    public void The_filter_drops_short_pulses(string control, int microseconds, bool isSeen)
    {
        var bench = Normal().Set("P00", true).Apply($"7EA4=0050 7EA2={control}");
        bench.Set("P00", false).Wait(12 * microseconds).Set("P00", true).Wait(2000);

        Assert.Equal((isSeen, isSeen), ((bench.Read16(0x7EA0) & 1) != 0, bench.IsRequested(0xFC76)));
    }

    [Theory]
    [InlineData(0x0080, 0xA5), InlineData(0x00C0, 0xD2)]
    public void An_edge_can_reset_the_bit_counter_for_frames_without_a_leader(int status, int received)
    {
        var bench = Normal().Set("P00", true).Apply("7EA4=0050 7EA2=0010").Write16(0x7EA0, status);
        foreach (var bits in (string[])["111", "101001011"])
        {
            foreach (var bit in bits + "0")
                bench.Set("P00", false).Wait(5184).Set("P00", true).Wait(bit == '1' ? 3 * 5184 : 5184);
            bench.Wait(200_000);
        }

        Assert.Equal(received, bench.Read16(0x7EAA));
    }

    [Fact]
    public void The_gate_stops_the_receiver() =>
        Assert.Equal("", Log(Send(Receiver(Heama + " FF90=0004"), PanasonicTvKeys.Signal(0x20))));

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
    [
        InlineData("Vizio_VX32L.ir", Nec),
        InlineData("Panasonic_SC-AK15.ir", Heama),
        InlineData("Panasonic_CS-UE12RKE.ir", Heama)
    ]
    public void Real_captures_reach_firmware_with_correct_check_bytes(string name, string setup)
    {
        var file = RemoteFile.Load(Repository.Sample("remotes", name));

        Assert.All(file.Names, signal =>
        {
            var log = Log(Send(Receiver(setup), file.Signal(signal)), "600ms");
            var frames = log.Split("leader", StringSplitOptions.RemoveEmptyEntries)
                .Select(frame => frame.Split("trailer")[0].Replace(" ", ""));
            var bytes = Convert.FromHexString(frames.Last(frame => frame.Length > 0));
            Assert.True(
                bytes switch
                {
                    [var address, var notAddress, var key, var notKey] => setup == Nec
                        && (address ^ notAddress) == 0xFF
                        && (key ^ notKey) == 0xFF,
                    [0x02, 0x20, var a, var b, var c, var check] => (a ^ b ^ c) == check,

                    // The air conditioner's frames end with the sum of their bytes.
                    [0x02, 0x20, _, _, _, _, _, .., var sum] => (byte)bytes[..^1].Sum(value => value) == sum,
                    _ => false,
                },
                log
            );
        });
    }

    private static Bench Receiver(string writes) =>
        new Bench("mov 0x8000,a0; or 0x0F00,psw", Logger, WithParts("r: { type: ir-remote }"))
            .Apply("FC77=01")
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
        return string.Join(
            ' ',
            bench
                .Machine.Peek(0x8000, bench.Machine.Registers.A[0] - 0x8000)
                .Chunk(2)
                .Select(entry =>
                    (entry[0] & 0x1E) switch
                    {
                        0x10 => "leader",
                        0x08 => "old-leader",
                        0x04 => "trailer",
                        _ => $"{entry[1]:X2}",
                    }
                )
        );
    }
}
