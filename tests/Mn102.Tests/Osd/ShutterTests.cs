using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>Example E4 of the fact sheet, and the movement of the shutters.</summary>
public class ShutterTests
{
    /// <summary>Five cells of 1 on 2 from x = 65; the glyph is the even lines.</summary>
    private const string Abcde = "0009 0009 0009 0009 0009 C00C E003";

    /// <summary>Covers what lies left of the third cell.</summary>
    private const string OverAb = "7F24=3061";

    [Fact]
    public void With_and_the_four_edges_shutter_the_inner_rectangle()
    {
        var plane = Start("7F08=0000 7F20=2028 7F22=3050 7F24=2064 7F26=30C8 7F28=0080", Abcde).Plane();

        Assert.Equal((100, 199, 40, 79), plane.Extent());
        Assert.Equal('#', plane.Ink(150, 120));
    }

    [Fact]
    public void With_or_the_four_edges_shutter_everything_outside_it() =>
        Assert.Equal(
            (100, 199, 40, 79),
            Start("7F08=0080 7F20=3028 7F22=2050 7F24=3064 7F26=20C8 7F28=0048", Abcde).Plane().Extent()
        );

    [Theory]
    [InlineData("7F28=0000", "11111.", "22222.")]
    [InlineData("7F28=0001", "22111.", "22222.")]
    [InlineData("7F28=0002", "11111.", "..222.")]
    [InlineData("7F28=0003", "..111.", "..222.")]
    [InlineData("7F28=0080", "11111.", "22222.")]
    [InlineData("7F28=0083", "##111.", "##222.")]
    [InlineData("7F28=0003 7F08=0081", "cc111c", "cc222c")]
    [InlineData("7F28=0003 7F1A=0440", "11111.", "22222.")] // CISHT
    [InlineData("7F28=0083 7F24=1061", "11111.", "22222.")] // no edge is on
    public void Characters_and_their_background_are_shuttered_separately(
        string setup,
        string glyphLine,
        string otherLine
    )
    {
        var plane = Start($"{OverAb} {setup}", Abcde).Plane();
        string Line(int v) => string.Concat(Enumerable.Range(0, 6).Select(cell => plane.Ink(70 + (16 * cell), 2 * v)));

        Assert.Equal((glyphLine, otherLine), (Line(34), Line(35)));
    }

    [Fact]
    public void Black_fills_the_area_behind_the_text() =>
        Assert.Equal("##11", Start($"{OverAb} 7F28=0080", Abcde).Plane().Inks(63, 2 * 34, 4));

    [Fact]
    public void Graphics_are_shuttered_but_not_an_exempt_row_or_the_cursor()
    {
        var bench = Start(OverAb, Abcde)
            .WithGraphics("7F08=0406 7F28=0004 7F10=0200 7F12=0040 7F14=0820", "4C00 C440 C840", "4C00 C00C E003");
        var plane = bench.Plane();

        Assert.Equal(("G..g", 'g'), (plane.Cells(2) + plane.Inks(96, 70, 2), plane.Ink(86, 2 * 70)));
    }

    [Theory]
    [InlineData("7F22=2464", 0x7F22, 0x2464 + 12)]
    [InlineData("7F24=2C64", 0x7F24, 0x2C64 - 12)]
    [InlineData("7F20=2464 7F28=0030", 0x7F20, 0x2464 + 3)]
    [InlineData("7F26=2C05", 0x7F26, 0x2C00)]
    [InlineData("7F26=27FA", 0x7F26, 0x27FF)]
    public void A_moving_shutter_steps_at_vsync_and_stops_at_the_ends(string setup, int register, int value)
    {
        var bench = Start(setup, Abcde);
        bench.RunToTick(LineStart(270, frame: 5));

        Assert.Equal(value, bench.Read16(register));
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_moving_shutter_wipes_the_picture()
    {
        var bench = Start("7F20=2420 7F28=0003", Abcde);
        bench.RunToTick(LineStart(1, frame: 3));

        // The sixth field, the last whole one, has the edge at 32 + 6.
        Assert.Equal((65, 144, 32, 37), bench.Machine.OsdPlane().Extent());
    }
}
