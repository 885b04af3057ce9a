using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using static Mn102.Tests.Captions.CaptionBench;

namespace Mn102.Tests.Captions;

/// <summary>
/// The fact sheet's acceptance table and list of misuse, and that the data really comes through the signal.
/// </summary>
public class AcceptanceTests
{
    private const double IrePerCode = 1 / 1.4;

    private static readonly Dictionary<string, Impairments> Tolerated = new()
    {
        ["+60 codes"] = new() { Offset = 60 * IrePerCode },
        ["-60 codes"] = new() { Offset = -60 * IrePerCode },
        ["1.0 codes per IRE"] = new() { Gain = 1.0 * IrePerCode },
        ["1.8 codes per IRE"] = new() { Gain = 1.8 * IrePerCode },
        ["4 IRE of noise"] = new() { Noise = 4 },
        ["0.5 us late"] = new() { CaptionDelay = 72 },
        ["0.5 us early"] = new() { CaptionDelay = -72 },
        ["missing HSYNCs"] = new() { MissingHsyncEvery = 50 },
    };

    public static TheoryData<string> Impairments => [.. Tolerated.Keys];

    [Theory]
    [InlineData(0)]
    [InlineData(Twin)]
    public void After_reset_the_registers_have_the_manuals_values(int decoder)
    {
        var bench = new Bench(options: new MachineOptions()).EnterNormalMode();
        bench.Run("2fields");
        int[] addresses = [0x7E02, 0x7E06, 0x7E0C, 0x7E12, 0x7E1A, 0x7EC2, 0x7EC4, 0x7ECE, 0x7ED6, 0x7EDC];

        Assert.Equal(
            [0x00FF, 0x1F00, 0, 0x07FF, 0x07FF, 0x3F01, 0x0300, 0x010C, 0x0100, 0x00AA],
            addresses.Select(a => bench.Read16(a + decoder))
        );
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Twin)]
    public void Nominal_video_gives_each_fields_bytes_and_the_expected_measurements(int decoder)
    {
        var captions = new CaptionBench(Video());
        for (var field = 0; field < 10; field++)
        {
            var bench = captions.AfterCaptionOf(field);
            int Byte(int address) => bench.Read8(address + decoder);

            Assert.Equal(
                (0x80 + 22, field % 2 == 0 ? 0x80 : 0, Sent[field]),
                (Byte(0x7E06), Byte(0x7ED3), bench.Read16(0x7E0A + decoder))
            );
            Assert.InRange(Byte(0x7E03), 155, 161);
            Assert.InRange(Byte(0x7E02), 85, 91);
            Assert.Equal((Byte(0x7E03) + Byte(0x7E02)) / 2, Byte(0x7E05));
            Assert.All(Enumerable.Range(0x7E0C, 4), period => Assert.InRange(Byte(period), 23, 24));
            Assert.InRange(Byte(0x7EC8), 15, 17);
            Assert.InRange(Byte(0x7EC9), 43, 45);
        }

        Assert.Empty(captions.Bench.Warnings);
        Assert.Contains("caption-sampling", captions.Bench.Machine.Inferred);
    }

    [Fact]
    public void Hlock_comes_within_33_ms()
    {
        var bench = new CaptionBench(Video()).Bench;
        Assert.Equal(0, bench.Read16(0x7EDA));
        bench.Run("33ms");
        Assert.Equal(1, bench.Read16(0x7EDA));
    }

    [Theory, MemberData(nameof(Impairments))]
    public void The_data_is_right_from_the_second_field_on_in_spite_of(string impairment) =>
        Assert.Equal(9, new CaptionBench(Video(Tolerated[impairment])).CountRightFields());

    [Fact]
    public void A_blank_line_21_has_no_start_bit_data_or_swing()
    {
        var bench = new CaptionBench(new VideoSource()).AfterCaptionOf(2);

        Assert.Equal((22, 0), (bench.Read8(0x7E06), bench.Read16(0x7E0A)));
        Assert.InRange(bench.Read8(0x7E03) - bench.Read8(0x7E02), 0, 1);
    }

    [Fact]
    public void Without_video_there_is_no_lock_and_no_vsync_request()
    {
        var bench = new CaptionBench(video: null).AfterCaptionOf(6);

        Assert.Equal((0, 0), (bench.Read16(0x7EDA), bench.Read8(0xFC88)));
    }

    [Theory]
    [InlineData(0xFC88, 2, 4, 40, 57)] // 40 to 56 us into the first broad pulse
    [InlineData(0xFC8A, 3, 266, 31 + 40, 32 + 57)]
    [InlineData(0xFC66, 2, 26, 0, 1)] // line count 22
    [InlineData(0xFC6E, 3, 289, 0, 1)]
    public void Requests_come_when_the_sheet_says(int request, int field, int tvLine, int earliest, int latest)
    {
        var bench = new CaptionBench(Video()).AfterCaptionOf(field - 1).Write8(request, 0);

        bench.RunToTick(TickOf(field, tvLine) + (144 * earliest));
        Assert.Equal(0x00, bench.Read8(request));
        bench.RunToTick(TickOf(field, tvLine) + (144 * latest));
        Assert.Equal(0x10, bench.Read8(request));
    }

    [Fact]
    public void Capdata_fills_bit_by_bit_as_the_line_goes_by()
    {
        var bench = new CaptionBench(Video()).Bench;
        bench.RunToTick(TickOf(0, 21) + (144 * 46)); // between the two bytes

        Assert.Equal(0x0094, bench.Read16(0x7E0A));
    }

    [Theory]
    [InlineData("7E18=0190")] // a data bit is taken for the start bit
    [InlineData("7E16=0050")] // no clock phase
    [InlineData("7E10=0002 7E12=0020")] // the level is taken from the sync tip
    [InlineData("7ECA=0000")] // sync is never seen
    [InlineData("7EC2=1F07")]
    [InlineData("FFF6=04")]
    [InlineData("FF90=0020")]
    public void Wrong_registers_give_wrong_data(string setup) =>
        Assert.InRange(new CaptionBench(Video(), setup).CountRightFields(), 0, 1);

    [Fact]
    public void Too_much_noise_gives_wrong_data() =>
        Assert.InRange(new CaptionBench(Video(new() { Noise = 30 })).CountRightFields(), 0, 2);

    [Fact]
    public void Without_the_clamp_a_dc_error_loses_the_sync() =>
        Assert.Equal(0, new CaptionBench(Video(new() { Offset = 60 * IrePerCode }), "7ECC=2C03").CountRightFields());

    [Theory]
    [InlineData(40, 0xBF)]
    [InlineData(-40, 0x80)]
    public void A_large_error_turns_on_all_three_currents(int offset, int switches)
    {
        var bench = new CaptionBench(Video(new() { Offset = offset })).Bench;
        bench.Run("200us");

        Assert.Equal(switches, bench.Read16(0x7EDC));
    }

    [Fact]
    public void Lock_goes_with_the_signal_and_comes_back_with_it()
    {
        var captions = new CaptionBench(Video(new() { Losses = [(TickOf(2, 100), TickOf(8, 100))] }));

        Assert.Equal(0, captions.AfterCaptionOf(7).Read16(0x7EDA));
        Assert.Equal((1, Sent[12]), (captions.AfterCaptionOf(12).Read16(0x7EDA), captions.Bench.Read16(0x7E0A)));
    }

    [Fact]
    public void With_its_logic_off_a_decoder_keeps_its_state_while_its_twin_goes_on()
    {
        var captions = new CaptionBench(Video());
        captions.AfterCaptionOf(2).Apply("FF90=0021");

        Assert.Equal((Sent[2], Sent[5]), (captions.AfterCaptionOf(5).Read16(0x7E0A), captions.Bench.Read16(0x7E2A)));
    }

    [Theory]
    [InlineData("FF90=0012 FFF6=0A", null)]
    [InlineData("FF90=0003 FFF6=00", null)]
    [InlineData("7E00=08", "byte-write")]
    [InlineData("7E20=0000", "caption-setup")]
    [InlineData("7E1A=02D4", "caption-setup")]
    [InlineData("7E1A=02D5", null)]
    [InlineData("7E14=011D", "caption-setup")]
    [InlineData("7ED0=010C", "caption-setup")]
    [InlineData("7E06=1100", "caption-setup")]
    [InlineData("7E06=1200", null)]
    [InlineData("FF90=0010", "caption-power")]
    [InlineData("FF90=0031", "caption-power")]
    [InlineData("FFF6=0A", "pin-not-routed")]
    [InlineData("FF90=0012 FFF6=02", "pin-not-routed")]
    public void Misuse_is_warned_of(string setup, string? warning) =>
        Assert.Equal(warning, new CaptionBench(Video(), setup).AfterCaptionOf(1).Warnings.SingleOrDefault());

    [Fact]
    public void In_slow_mode_nothing_is_decoded_and_a_warning_says_why()
    {
        var bench = new Bench(options: new MachineOptions()).Apply("7E00=0008 7E10=0070 7E12=009A FFF6=0A FF90=0012");
        bench.Run("3fields");

        Assert.Equal(0x00FF, bench.Read16(0x7E02));
        Assert.Equal(["caption-in-slow"], bench.Warnings);
    }
}
