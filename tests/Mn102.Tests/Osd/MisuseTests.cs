using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>What the manual's chapter 7 forbids, each beside the nearest thing that it allows.</summary>
public class MisuseTests
{
    private const string Cursor = "OSD2(SOUT COUT) GROMEND=000F ";

    [Theory]
    [InlineData("CIHP=01", "osd-byte-write")] // p.203
    [InlineData("PCNT2=0000 CIHP(HP=64)", "block-off")] // p.155
    [InlineData("PCNT0=0000", "osd-power-down")] // p.155
    [InlineData("VSHT0(VSON0 VSM0) PCNT2=0000", "osd-shutter-frozen")] // p.155
    [InlineData("VSHT0(VSON0) PCNT2=0000", null)]
    [InlineData("OSD2(GOUT COUT) GROMEND=000F GIHP(HP=681)", "osd-position")] // p.189, 190
    [InlineData(Cursor + "SHP(HP=11) SVP(VP=32)", "osd-position")]
    [InlineData(Cursor + "SHP(HP=12) SVP(VSZ=1 VP=977)", "osd-position")]
    [InlineData(Cursor + "SHP(HP=12) SVP(VSZ=1 VP=976)", null)]
    [InlineData("CIVP(VSZ=1 VP=262)", "osd-position")] // the field's last scan line, p.191
    [InlineData("CIVP(VSZ=1 VP=261)", null)]
    [InlineData("CIVP(VSZ=2 VP=32) OSD3(CAPM)", "osd-size")] // p.187, 188
    [InlineData("CIVP(VSZ=3 VP=32) OSD3(CAPM)", null)]
    [InlineData("OSD1(OSD YSPLT) OSD2(TRPTF COUT)", "osd-keying")] // p.180
    [InlineData("OSD1(OSD YSPLT) OSD2(TRPTF TRPT COUT)", null)]
    [InlineData("EVOD(EOSEL)", "osd-start-field")] // p.202
    [InlineData("EVOD(EOSEL) OSD3(CANH)", null)]
    public void A_wrong_set_up_is_warned_of(string setup, string? warning)
    {
        var bench = Start(setup, "CC(8)" + End);
        bench.Run("4fields");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    /// <summary>The rules are on p.158.</summary>
    [Theory]
    [InlineData("osd-unterminated-row", "CC(8) CHP(HP=12) 2008")] // the last word has LAST, but not the ID of CVP
    [InlineData("osd-word-order", "CC(8) CVP(LAST VP=3) CHP(HP=300)", "CC(8) CHP(HP=2) CVP(LAST VP=3)")]
    [InlineData("osd-last-row", "CC(8) CHP(HP=64) CVP(LAST VP=3)")]
    [InlineData("osd-last-row", "CC(8) CHP(HP=12) CVP(LAST VP=32)")]
    [InlineData(null, "CC(8) CHP(HP=63) CVP(LAST VP=31)")]
    public void A_wrong_end_of_a_text_row_is_warned_of(string? warning, params string[] rows)
    {
        var bench = Start("", rows);
        bench.Run("4fields");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    /// <summary>The rules are on p.153, 158 and 191.</summary>
    [Theory]
    [InlineData("GTC() GTC() GTC()", "osd-unterminated-row")]
    [InlineData(GraphicsEnd, "osd-word-order")]
    public void Even_an_unused_layer_needs_a_valid_row(string row, string warning)
    {
        var bench = Start("", "CC(8)" + End).WriteGraphicsRows(row);
        bench.Run("4fields");

        Assert.Equal([warning], bench.Warnings);
    }

    /// <summary>The rules are on p.158.</summary>
    [Theory]
    [InlineData("", "CCB(CCBF) CC(8)", "starts with CCB")]
    [InlineData("", "COL(BCOL=1 CCOL=2) COL(BCOL=3 CCOL=4) CC(8)", "COL that no CC follows")]
    [InlineData("", "CC(8) COL(BCOL=3 CCOL=4)", "COL that no CC follows")]
    [InlineData("OSD3(CAPM)", "COL(BCOL=1 CCOL=2) COL(BCOL=3 CCOL=4) CC(8)", null)]
    [InlineData("", "CC(8) CCB(CCBF) CCB(CCBF) CC(8)", "CCB that does not follow a CC")]
    [InlineData("OSD3(CAPM)", "COL(BCOL=1 CCOL=2) CCB() CC(8)", "CCB that does not follow a CC")]
    [InlineData("", "CC(8) CCB(CCBF)", "ends with CCB")]
    [InlineData("", "CC(8) CCB(CCBF) COL(BCOL=1 CCOL=2) CC(8) CCB() CC(8)", null)]
    public void Words_in_the_wrong_order_are_warned_of(string setup, string words, string? fault)
    {
        var bench = Start(setup, words + End);
        bench.Run("3fields");

        Assert.Equal(fault is null ? null : "osd-word-order", bench.Warnings.SingleOrDefault());
        Assert.All(bench.Machine.Warnings, warning => Assert.Contains(fault!, warning.Message));
    }

    [Theory]
    [InlineData(49, "osd-overlap")]
    [InlineData(50, null)]
    public void Three_text_rows_may_not_overlap(int thirdTop, string? warning)
    {
        var bench = Start(
            "",
            "CC(8) CHP(HP=64) CVP(VSZ=1 VP=40)",
            $"CC(8) CHP(HP=64) CVP(VSZ=1 VP={thirdTop})",
            "CC(8)" + End
        );
        bench.Run("3fields");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(38, true)]
    public void In_slow_mode_a_long_row_is_still_being_fetched_at_the_next_hsync(int words, bool overruns)
    {
        var bench = Start("CPUM(NWDEN OSC1 OSC0)", Repeated("CC(8)", words) + End);
        bench.Run("3fields");

        Assert.Equal(overruns, bench.Warnings.Contains("osd-dma-overrun"));
    }

    [Theory]
    [InlineData(50, true)]
    [InlineData(51, false)]
    public void A_short_row_directly_above_a_long_one_gets_a_note(int secondTop, bool isNoted)
    {
        var bench = Start("", $"CC(8) CHP(HP=64) CVP(VSZ=1 VP={secondTop})", Repeated("CC(8)", 34) + End);
        bench.Run("3fields");

        Assert.Empty(bench.Warnings);
        Assert.Equal(isNoted, bench.Notes.Contains("osd-short-row"));
    }

    [Theory]
    [InlineData("CIVP(VP=32)", "osd-size")]
    [InlineData("CIVP(VSZ=1 VP=32)", null)]
    public void The_smallest_size_needs_interlace(string setup, string? warning)
    {
        const long Line = Ticks.PerNtscLine;
        var hsync = new Signal(Drive.High, Drive.Low, 20_000, VideoStandard.HsyncWidth, Line);
        var vsync = new Signal(Drive.High, Drive.Low, hsync.Start + Ticks.PerMicrosecond, 3 * Line, 262 * Line);
        var bench = StartWith(new MachineOptions { Board = BoardDefinition.None }, setup, "CC(8)" + End)
            .Drive("P47", hsync)
            .Drive("P54", vsync);
        bench.Run("5fields");

        Assert.Equal(warning, bench.Warnings.SingleOrDefault());
    }

    [Theory]
    [InlineData(2, null)]
    [InlineData(4, "osd-shutter-write")]
    public void Shutters_are_written_during_vsync(int line, string? warning)
    {
        var bench = Start("", "CC(8)" + End);
        bench.RunToTick(LineStart(line, frame: 1));

        Assert.Equal(warning, bench.Apply("VSHT0(VSON0 VST0=32)").Warnings.SingleOrDefault());
    }

    [Fact]
    public void A_color_register_cannot_be_read()
    {
        var bench = Start("GPT11(B=1 G=2 R=3)", "CC(8)" + End);

        Assert.Equal(0, bench.Read("GPT11"));
        Assert.Equal(["write-only-read"], bench.Warnings);
    }
}
