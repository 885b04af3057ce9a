using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>
/// The manual's text example (p.163, 164). Its code words are kept in hex, so that they check the register map. The
/// expected positions are worked out from those words by the manual's rules.
/// </summary>
public class TextExampleTests
{
    private readonly Bench _bench = Start(
        "CIHP(HSZ=2 HP=32) CIVP(VSZ=3 VP=3) OSD3=0000",
        "0000 825A 0001 0002 C004 C840",
        "9463 0006 0007 4013 0008 C003 E003"
    );

    [Fact]
    public void Every_pixel_of_both_fields_is_where_the_example_puts_it()
    {
        var expected = new char[1024, 264];
        void Paint(char ink, int left, int right, int top, int bottom)
        {
            for (var x = left; x <= right; x++)
            {
                for (var v = top; v <= bottom; v++)
                    expected[x, v] = ink;
            }
        }

        Paint('.', 0, 1023, 0, 263);

        // Row 1: a dot is 3 clocks by 3 scan lines. Character 000 in the default colour 1 on 2.
        Paint('2', 33, 80, 3, 56);
        for (var n = 0; n < 16; n++)
            Paint('1', 33 + (3 * n), 35 + (3 * n), 3 + (3 * n), 5 + (3 * n));

        // Characters 001 and 002, A on 5, outlined. The outline of the right column reaches one dot past the row.
        Paint('5', 81, 176, 3, 56);
        Paint('o', 90, 98, 18, 26);
        Paint('A', 93, 95, 21, 23);
        Paint('o', 171, 179, 3, 56);
        Paint('A', 174, 176, 3, 56);

        // Row 2: 3 on 6 in one box, white at the top and left, with character shadows. 006, 007 five times, then 008.
        Paint('6', 5, 116, 64, 81);
        Paint('b', 5, 116, 81, 81);
        Paint('b', 116, 116, 64, 81);
        Paint('w', 5, 116, 64, 64);
        Paint('w', 5, 5, 64, 81);
        (int X, int V)[] glyphDots = [(7, 67), (30, 76), (46, 76), (62, 76), (78, 76), (94, 76)];
        foreach (var (x, v) in glyphDots)
        {
            Paint('3', x, x, v, v);
            Paint('o', x + 1, x + 1, v + 1, v + 1);
        }

        var plane = _bench.Plane();

        Assert.Equal((706, 528), (plane.Width, plane.Height));
        for (var y = 0; y < plane.Height; y++)
        {
            var expectedLine = string.Concat(Enumerable.Range(0, plane.Width).Select(x => expected[x, y / 2]));
            Assert.Equal($"{y}: {expectedLine}", $"{y}: {plane.Inks(0, y, plane.Width)}");
        }
    }

    [Fact]
    public void With_the_graphics_example_loaded_too_the_dma_stops_the_cpu_for_4_cycles_a_word()
    {
        _bench.Apply("GIHP(HSZ=1 HP=34) GIVP(VSZ=3 VP=3)").WriteGraphicsRows(GraphicsExampleTests.Rows);

        Assert.Equal([(12, 36), (41, 65)], Stalls(v: 1));
        Assert.Empty(Stalls(v: 2));
        Assert.Equal([(12, 12 + 28), (17 + 28, 17 + 28 + 36)], Stalls(v: 3));
        Assert.Equal([(12, 12 + 16)], Stalls(v: 64));
        Assert.Empty(Stalls(v: 88));
    }

    [Fact]
    public void The_example_is_warned_of_for_its_position_of_4_and_for_nothing_else()
    {
        _bench.Plane();

        Assert.Equal(["osd-position"], _bench.Warnings);
        Assert.Superset(
            new HashSet<string> { "CROMEND", "CCB", "CVP", "osd-effects", "osd-repeat-count", "osd-origin" },
            _bench.Machine.Inferred.ToHashSet()
        );
    }

    /// <summary>The spans of a scan line, in cycles from its HSYNC, in which no instruction runs.</summary>
    private List<(int From, int To)> Stalls(int v)
    {
        _bench.RunToTick(LineStart(v));
        List<(int From, int To)> stalls = [];
        for (var cycle = 0; cycle < 700; cycle++)
        {
            var before = _bench.Machine.Instructions;
            _bench.Run("1cycle");
            if (_bench.Machine.Instructions != before)
                continue;
            if (stalls is [.., var last] && last.To == cycle)
                stalls[^1] = (last.From, cycle + 1);
            else
                stalls.Add((cycle, cycle + 1));
        }

        return stalls;
    }
}
