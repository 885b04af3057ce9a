using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Tests.Osd;
using static Mn102.Tests.Captions.CaptionBench;

namespace Mn102.Tests.Captions;

/// <summary>
/// What firmware sees of a decoder: its results on good and bad video, its interrupts, and the warnings for misuse.
/// </summary>
public class AcceptanceTests
{
    private const double IrePerCode = 1 / 1.4;
    private const int HalfMicrosecond = (int)Ticks.PerMicrosecond / 2;

    private static readonly Dictionary<string, Impairments> Tolerated = new()
    {
        ["+60 codes"] = new() { Offset = 60 * IrePerCode },
        ["-60 codes"] = new() { Offset = -60 * IrePerCode },
        ["1.0 codes per IRE"] = new() { Gain = 1.0 * IrePerCode },
        ["1.8 codes per IRE"] = new() { Gain = 1.8 * IrePerCode },
        ["4 IRE of noise"] = new() { Noise = 4 },
        ["0.5 us late"] = new() { CaptionDelay = HalfMicrosecond },
        ["0.5 us early"] = new() { CaptionDelay = -HalfMicrosecond },
        ["missing HSYNCs"] = new() { MissingHsyncEvery = 50 },
    };

    public static TheoryData<string> Impairments => [.. Tolerated.Keys];

    [Theory]
    [InlineData("", "CLPCND1")]
    [InlineData(Twin, "CLPCNDW")]
    public void After_reset_the_registers_have_the_manuals_values(string suffix, string clampCondition)
    {
        var bench = new Bench(options: new MachineOptions()).EnterNormalMode();
        bench.Run("2fields");

        Assert.Equal(0x00FF, bench.Read("MAXMIN" + suffix));
        Assert.Equal(0x1F00, bench.Read("HNUM" + suffix));
        Assert.Equal(0x0000, bench.Read("CRIFA" + suffix));
        Assert.Equal(0x07FF, bench.Read("CRI1E" + suffix));
        Assert.Equal(0x07FF, bench.Read("DATAE" + suffix));
        Assert.Equal(0x3F01, bench.Read("FQSEL" + suffix));
        Assert.Equal(0x0300, bench.Read("SCMING" + suffix));
        Assert.Equal(0x010C, bench.Read("HSEP1" + suffix));
        Assert.Equal(0x0100, bench.Read("HDISTW" + suffix));
        Assert.Equal(0x00AA, bench.Read(clampCondition));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("")]
    [InlineData(Twin)]
    public void Nominal_video_gives_each_fields_bytes_and_the_expected_measurements(string suffix)
    {
        var captions = new CaptionBench(Video());
        for (var field = 0; field < 10; field++)
        {
            var bench = captions.AfterCaptionOf(field);
            int Read(string register, string bits) => bench.Read($"{register}{suffix}.{bits}");
            var isField1 = field % 2 == 0 ? 1 : 0;

            Assert.Equal(RegisterNames.ValueOf("HNUM", "VBIIRQ=22 SBFLAG HNUM=22"), bench.Read("HNUM" + suffix));
            Assert.Equal(
                RegisterNames.ValueOf("FIELD", $"ODDEVEN={isField1} VPHASE=0x80"),
                bench.Read("FIELD" + suffix)
            );
            Assert.Equal(Sent[field], bench.Read("CAPDATA" + suffix));
            Assert.InRange(Read("MAXMIN", "MAX"), 155, 161);
            Assert.InRange(Read("MAXMIN", "MIN"), 85, 91);
            Assert.Equal((Read("MAXMIN", "MAX") + Read("MAXMIN", "MIN")) / 2, Read("SLICE", "HWLEVEL"));
            Assert.InRange(Read("CRIFA", "CRI1FQW"), 23, 24);
            Assert.InRange(Read("CRIFA", "CRI2FQW"), 23, 24);
            Assert.InRange(Read("CRIFB", "CRI3FQW"), 23, 24);
            Assert.InRange(Read("CRIFB", "CRI4FQW"), 23, 24);
            Assert.InRange(Read("SYNCMIN", "SYNCMIN"), 15, 17);
            Assert.InRange(Read("SYNCMIN", "BPLV"), 43, 45);
        }

        Assert.Empty(captions.Bench.Warnings);
        Assert.Contains("caption-sampling", captions.Bench.Machine.Inferred);
    }

    [Fact]
    public void Hlock_comes_within_33_ms()
    {
        var bench = new CaptionBench(Video()).Bench;
        Assert.Equal(0, bench.Read("HVCOND"));
        bench.Run("33ms");
        Assert.Equal(1, bench.Read("HVCOND"));
    }

    [Theory, MemberData(nameof(Impairments))]
    public void The_data_is_right_from_the_second_field_on_in_spite_of(string impairment) =>
        Assert.Equal(9, new CaptionBench(Video(Tolerated[impairment])).CountRightFields());

    [Fact]
    public void A_blank_line_21_has_no_start_bit_data_or_swing()
    {
        var bench = new CaptionBench(new VideoSource()).AfterCaptionOf(2);

        Assert.Equal(RegisterNames.ValueOf("HNUM", "VBIIRQ=22 SBFLAG=0 HNUM=22"), bench.Read("HNUM"));
        Assert.Equal(0, bench.Read("CAPDATA"));
        Assert.InRange(bench.Read("MAXMIN.MAX") - bench.Read("MAXMIN.MIN"), 0, 1);
    }

    [Fact]
    public void Without_video_there_is_no_lock_and_no_vsync_request()
    {
        var bench = new CaptionBench(video: null).AfterCaptionOf(6);

        Assert.Equal(0, bench.Read("HVCOND"));
        bench.AssertRequest("VBIV", isRequested: false);
    }

    [Theory]
    [InlineData("VBIV", 2, 4, 40, 57)] // 40 to 56 us into the first broad pulse
    [InlineData("VBIVW", 3, 266, 31 + 40, 32 + 57)]
    [InlineData("VBI", 2, 26, 0, 1)] // line count 22
    [InlineData("VBIW", 3, 289, 0, 1)]
    public void Requests_come_at_their_time_in_the_line(
        string group,
        int field,
        int tvLine,
        int earliestUs,
        int latestUs
    )
    {
        var bench = new CaptionBench(Video()).AfterCaptionOf(field - 1).ClearRequest(group);

        bench.RunToTick(TickOf(field, tvLine) + (earliestUs * Ticks.PerMicrosecond));
        bench.AssertRequest(group, isRequested: false);
        bench.RunToTick(TickOf(field, tvLine) + (latestUs * Ticks.PerMicrosecond));
        bench.AssertRequest(group, isRequested: true);
    }

    [Fact]
    public void Capdata_fills_bit_by_bit_as_the_line_goes_by()
    {
        var bench = new CaptionBench(Video()).Bench;
        bench.RunToTick(TickOf(0, 21) + (46 * Ticks.PerMicrosecond)); // between the two bytes

        Assert.Equal(0x0094, bench.Read("CAPDATA"));
    }

    [Theory]
    [InlineData("DATAS=0190")] // a data bit is taken for the start bit
    [InlineData("CRI2E=0050")] // no clock phase
    [InlineData("CRI1S=0002 CRI1E=0020")] // the level is taken from the sync tip
    [InlineData("SPLV=0000")] // sync is never seen
    [InlineData("FQSEL(VFQDIV=31 FQDIV=7)")]
    [InlineData("P3MD=04")] // only the twin has its pin
    [InlineData("PCNT0(ADC1ON)")]
    public void Wrong_registers_give_wrong_data(string setup) =>
        Assert.InRange(new CaptionBench(Video(), setup).CountRightFields(), 0, 1);

    [Fact]
    public void Too_much_noise_gives_wrong_data() =>
        Assert.InRange(new CaptionBench(Video(new() { Noise = 30 })).CountRightFields(), 0, 2);

    [Fact]
    public void Without_the_clamp_a_dc_error_loses_the_sync()
    {
        var captions = new CaptionBench(Video(new() { Offset = 60 * IrePerCode }), "CLAMP(PCLV=44 CLMODE=3)");

        Assert.Equal(0, captions.CountRightFields());
    }

    [Theory]
    [InlineData(40, "SAFEP CLPP CLPN XPEDUP XPEDOWN PEDUP PEDOWN")] // the downward currents are active high
    [InlineData(-40, "SAFEP")] // the upward ones are active low
    public void A_large_error_turns_on_all_three_currents(int offset, string bitsSet)
    {
        var bench = new CaptionBench(Video(new() { Offset = offset })).Bench;
        bench.Run("200us");

        Assert.Equal(RegisterNames.ValueOf("CLPCND1", bitsSet), bench.Read("CLPCND1"));
    }

    [Fact]
    public void Lock_goes_with_the_signal_and_comes_back_with_it()
    {
        var captions = new CaptionBench(Video(new() { Losses = [(TickOf(2, 100), TickOf(8, 100))] }));

        Assert.Equal(0, captions.AfterCaptionOf(7).Read("HVCOND"));
        Assert.Equal(1, captions.AfterCaptionOf(12).Read("HVCOND"));
        Assert.Equal(Sent[12], captions.Bench.Read("CAPDATA"));
    }

    [Fact]
    public void With_its_logic_off_a_decoder_keeps_its_state_while_its_twin_goes_on()
    {
        var captions = new CaptionBench(Video());
        captions.AfterCaptionOf(2).Apply("PCNT0(ADC1ON VBI0OFF)");

        var bench = captions.AfterCaptionOf(5);

        Assert.Equal(Sent[2], bench.Read("CAPDATA"));
        Assert.Equal(Sent[5], bench.Read("CAPDATAW"));
    }

    [Theory]
    [InlineData("PCNT0(ADC0ON VBI1OFF) P3MD=0A", null)]
    [InlineData("PCNT0(VBI1OFF VBI0OFF) P3MD=00", null)]
    [InlineData("FCCNT=08", "byte-write")]
    [InlineData("FCCNTW=0000", "caption-setup")]
    [InlineData("DATAE=02D4", "caption-setup")]
    [InlineData("DATAE=02D5", null)]
    [InlineData("CRI2S=011D", "caption-setup")]
    [InlineData("HSEP2=010C", "caption-setup")]
    [InlineData("HNUM(VBIIRQ=17)", "caption-setup")]
    [InlineData("HNUM(VBIIRQ=18)", null)]
    [InlineData("PCNT0(ADC0ON)", "caption-power")]
    [InlineData("PCNT0(ADC1ON ADC0ON VBI0OFF)", "caption-power")]
    [InlineData("P3MD=0A", "pin-not-routed")]
    [InlineData("PCNT0(ADC0ON VBI1OFF) P3MD=02", "pin-not-routed")]
    public void Misuse_is_warned_of(string setup, string? warning) =>
        Assert.Equal(warning, new CaptionBench(Video(), setup).AfterCaptionOf(1).Warnings.SingleOrDefault());

    [Fact]
    public void In_slow_mode_nothing_is_decoded_and_a_warning_says_why()
    {
        var bench = new Bench(options: new MachineOptions());
        bench.Apply("FCCNT=0008 CRI1S=0070 CRI1E=009A P3MD=0A PCNT0(ADC0ON VBI1OFF)");
        bench.Run("3fields");

        Assert.Equal(0x00FF, bench.Read("MAXMIN"));
        Assert.Equal(["caption-in-slow"], bench.Warnings);
    }
}
