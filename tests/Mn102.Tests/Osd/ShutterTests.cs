using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>What the shutters cover and hide, and how they move (manual p.194-200).</summary>
public class ShutterTests
{
    /// <summary>Five cells of colour 1 on colour 2, from x = 65. The glyph fills the even lines.</summary>
    private const string FiveCells = "CC(9) CC(9) CC(9) CC(9) CC(9)" + End;

    /// <summary>Covers what lies left of the third cell.</summary>
    private const string OverTwoCells = "HSHT0(HSON0 HSP0 HST0=97)";

    [Fact]
    public void With_and_the_four_edges_shutter_the_inner_rectangle()
    {
        const string Vertical = "VSHT0(VSON0 VST0=40) VSHT1(VSON1 VSP1 VST1=80)";
        const string Horizontal = "HSHT0(HSON0 HST0=100) HSHT1(HSON1 HSP1 HST1=200)";
        var plane = Start($"OSD2=0000 {Vertical} {Horizontal} SHTC(SHTBLK)", FiveCells).Plane();

        Assert.Equal((100, 199, 40, 79), plane.Extent());
        Assert.Equal('#', plane.Ink(150, 120));
    }

    [Fact]
    public void With_or_the_four_edges_shutter_everything_outside_it()
    {
        const string Vertical = "VSHT0(VSON0 VSP0 VST0=40) VSHT1(VSON1 VST1=80)";
        const string Horizontal = "HSHT0(HSON0 HSP0 HST0=100) HSHT1(HSON1 HST1=200)";
        var plane = Start($"OSD2(COLB) {Vertical} {Horizontal} SHTC(COLBSHT SHTRAD)", FiveCells).Plane();

        Assert.Equal((100, 199, 40, 79), plane.Extent());
    }

    [Theory]
    [InlineData("SHTC=0000", "11111.", "22222.")]
    [InlineData("SHTC(CCSHT)", "22111.", "22222.")]
    [InlineData("SHTC(BCSHT)", "11111.", "..222.")]
    [InlineData("SHTC(BCSHT CCSHT)", "..111.", "..222.")]
    [InlineData("SHTC(SHTBLK)", "11111.", "22222.")]
    [InlineData("SHTC(SHTBLK BCSHT CCSHT)", "##111.", "##222.")]
    [InlineData("SHTC(BCSHT CCSHT) OSD2(COLB COUT)", "cc111c", "cc222c")]
    [InlineData("SHTC(BCSHT CCSHT) CIHP(SHT HP=64)", "11111.", "22222.")] // an exempt row
    [InlineData("SHTC(SHTBLK BCSHT CCSHT) HSHT0(HSP0 HST0=97)", "11111.", "22222.")] // no edge is on
    public void Characters_and_their_background_are_shuttered_separately(
        string setup,
        string glyphLine,
        string otherLine
    )
    {
        var plane = Start($"{OverTwoCells} {setup}", FiveCells).Plane();
        string Line(int v) => string.Concat(Enumerable.Range(0, 6).Select(cell => plane.Ink(70 + (16 * cell), 2 * v)));

        Assert.Equal(glyphLine, Line(34));
        Assert.Equal(otherLine, Line(35));
    }

    [Fact]
    public void Black_fills_the_area_behind_the_text() =>
        Assert.Equal("##11", Start($"{OverTwoCells} SHTC(SHTBLK)", FiveCells).Plane().Inks(63, 2 * 34, 4));

    [Fact]
    public void Graphics_are_shuttered_but_not_an_exempt_row_or_the_cursor()
    {
        var bench = Start(OverTwoCells, FiveCells)
            .WithGraphics(
                "OSD2(TRPT SOUT GOUT) SHTC(GSHT) STC0(SPRT0) SHP(HP=64) SVP(VSZ=1 VP=32)",
                "GTC(TILE GCB=3 0) GHP(SHT HP=64) GVP(VSZ=1 VP=64)",
                "GTC(TILE GCB=3 0)" + GraphicsEnd
            );
        var plane = bench.Plane();

        Assert.Equal("G.", plane.Cells(2));
        Assert.Equal(".g", plane.Inks(96, 70, 2));
        Assert.Equal('g', plane.Ink(86, 2 * 70));
    }

    [Theory]
    [InlineData("VSHT1", "VSON1 VSM1", 100, 0, 100 + 12)]
    [InlineData("HSHT0", "HSON0 HSMP0 HSM0", 100, 0, 100 - 12)]
    [InlineData("VSHT0", "VSON0 VSM0", 100, 3, 100 + 3)]
    [InlineData("HSHT1", "HSON1 HSMP1 HSM1", 5, 0, 0)]
    [InlineData("HSHT1", "HSON1 HSM1", 0x3FA, 0, 0x3FF)]
    public void A_moving_shutter_steps_at_vsync_and_stops_at_the_ends(
        string register,
        string flags,
        int start,
        int speed,
        int after12Fields
    )
    {
        // The position is in the register's lowest bits.
        var flagBits = RegisterNames.ValueOf(register, flags);
        var bench = Start($"SHTC(SHTSP={speed})", FiveCells).Write(register, flagBits | start);
        bench.RunToTick(LineStart(270, frame: 5));

        Assert.Equal(flagBits | after12Fields, bench.Read(register));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_moving_shutter_wipes_the_picture()
    {
        var bench = Start("VSHT0(VSON0 VSM0 VST0=32) SHTC(BCSHT CCSHT)", FiveCells);
        bench.RunToTick(LineStart(1, frame: 3));

        // The sixth field, the last whole one, has the edge at 32 + 6.
        Assert.Equal((65, 144, 32, 37), bench.Machine.OsdPlane().Extent());
    }
}
