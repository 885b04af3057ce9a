using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Mn102.Debugging.Errors;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Images.Pictures;
using Mn102.Toolchain;
using Mn102.Workbench;

namespace Mn102.Tests.Workbench;

public partial class ViewTests
{
    private const int TicksPerLine = 9152;
    private const int TicksPerCycle = 12;

    // csharpier-ignore
    private static readonly (string Name, object? Fields)[] ChipViews =
    [
        ("registers", new { filter = "M" }),
        ("vram", null),
        ("dot", new { x = 430, y = 55 }),
        ("patterns", new { isTiles = true }),
        ("raster", null),
        ("line21", new { decoder = 0, field = 1 }),
        ("logic", new { pins = (string[])["P00", "SDA1", "HSYNC"], span = 14_400_000, columns = 100 }),
        ("logic", new { pins = (string[])["P15"], span = 144_000, end = 1_000_000, columns = 100 }),
    ];

    private static MachineOptions WithCaptions =>
        new() { Programme = new() { Captions = CaptionFile.Parse("a.scc", Firmware.Captions) } };

    [Fact]
    public void Looking_changes_nothing()
    {
        using var watched = new LiveMachineBench(Firmware.Tv(WithCaptions));
        using var alone = new LiveMachineBench(Firmware.Tv(WithCaptions));
        foreach (var key in (string[])["channel-up", "menu", "down", "right", "menu"])
        {
            watched.Click(key);
            alone.Click(key);
            foreach (var duration in (string[])["20ms", "31.7ms", "190ms"])
            {
                watched.Run(duration);
                alone.Run(duration);
                foreach (var (name, fields) in ChipViews)
                    watched.Do(name, fields);
                watched.Do("lastStore", new { address = 0x8002 });
            }

            Assert.Equal(alone.State, watched.State);
        }

        Assert.Equal(alone.Do("traffic").ToJsonString(), watched.Do("traffic").ToJsonString());
    }

    [Fact]
    public void The_views_of_the_chip_say_that_the_bare_core_has_none()
    {
        var image = Assembler.AssembleText("1: bra 1b");
        using var bench = new LiveMachineBench(
            new WorkbenchOptions(_ => new Machine(image, new() { Chip = ChipModel.Core }))
        ).Run("1ms");

        Assert.All(ChipViews, view => Assert.Throws<DebugException>(() => bench.Do(view.Name, view.Fields)));
        Assert.Empty(bench.Do("traffic").All("transfers"));
    }

    [Fact]
    public void Line_21_shows_the_files_bits_on_either_side_of_the_slice_level()
    {
        // The third pair goes out in frame 32.
        using var bench = new LiveMachineBench(Firmware.Tv(WithCaptions)).Run("66fields");
        var view = bench.Do("line21", new { decoder = 0, field = 1 });
        var codes = Convert.FromBase64String(view["trace"]!.Text("codes"));
        var level = view["trace"]!.Number("level");
        var points = view["trace"]!
            .All("points")
            .Where(point => point.Text("kind") is "start" or "data")
            .Select(point => point.Number("at"))
            .ToList();

        // A start bit, then C8 and 49 with the lowest bit first; 1.986 us apart, and 50 IRE high at 1.4 codes each.
        Assert.Equal("1" + "00010011" + "10010010", string.Concat(points.Select(at => codes[at] > level ? 1 : 0)));
        Assert.Equal(16 * 1.986 * 12, points[^1] - points[0], tolerance: 1);
        Assert.All(points, at => Assert.InRange(Math.Abs(codes[at] - level), 33, 37));
        Assert.Equal([0x8080, 0x2994, 0x7094, 0x49C8], view.All("pairs").TakeLast(4).Select(pair => (int)pair));
        Assert.Contains("not running", bench.Do("line21", new { decoder = 1, field = 1 }).Text("problem"));
    }

    [Fact]
    public void The_analyser_shows_an_infrared_frame_that_it_was_not_waiting_for()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s");
        var start = bench.Now;
        bench.Click("volume-up").Run("3s");

        // A column is 50 us. After the leader, a pause of 432 us is a 0 and one of 1,296 us a 1.
        var fields = new
        {
            pins = (string[])["RMIN", "PWM0", "P10"],
            span = 8_640_000,
            end = start + 8_600_000,
            columns = 1200,
        };
        var channels = bench.Do("logic", fields).All("channels");
        var bits = Pause().Matches(channels[0].Text("levels")).Skip(1).Select(pause => pause.Length > 17 ? 1 : 0);

        Assert.Equal(
            [0x02, 0x20, 0x80, 0x00, 0x20, 0xA0],
            bits.Chunk(8).Select(each => each.Index().Sum(bit => bit.Item << bit.Index))
        );
        Assert.Equal(341.3, channels[1]["clock"]!.Number("period") / 144.0, tolerance: 0.1);
        Assert.Equal(new string('1', 1200), channels[2].Text("levels"));
    }

    [Fact]
    public void The_logs_go_back_with_the_machine_and_repeat_nothing()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s");
        List<string> Tunings() =>
            [
                .. bench
                    .Do("traffic")
                    .All("transfers")
                    .Where(each => (string?)each["device"] == "tuner")
                    .Select(each => string.Join(' ', each.All("words").Take(4))),
            ];
        string Terminal() => bench.Do("traffic").All("terminals")[0].Text("text");
        var before = bench.Now;
        bench.Do("send", new { terminal = "console", text = "status\r" });
        var text = Terminal();
        bench.Click("channel-up").Run("0.5s");
        var answered = Terminal();

        // Sixteen times the carrier and 45.75 MHz: 61.25 for channel 3, 67.25 for 4 and 55.25 for 2.
        Assert.Equal(["S C0 06 B0", "S C0 07 10"], Tunings());
        Assert.Contains("restarts 0", answered);
        bench.Do("seek", new { tick = before });
        Assert.Equal(["S C0 06 B0"], Tunings());
        Assert.Equal(text, Terminal());
        bench.Run("0.6s");
        Assert.Equal(2, Tunings().Count);
        Assert.Equal(answered, Terminal());

        bench.Do("seek", new { tick = before - Ticks.PerMillisecond });
        bench.Click("channel-down").Run("0.6s");
        Assert.Equal(["S C0 06 B0", "S C0 06 50"], Tunings());
        Assert.Equal(text, Terminal());
    }

    [Fact]
    public void The_raster_has_each_fetch_12_cycles_after_hsync_and_4_cycles_a_word()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.5s");
        var raster = bench.Do("raster");
        var rows = bench.Do("vram").All("layers")[0].All("rows");
        var fetches = raster.All("fetches").FindAll(fetch => fetch.Text("layer") == "Text");

        // Row 1 is fetched on line 1, and each other when the one above it starts.
        Assert.Equal(3, rows.Count);
        Assert.Equal(
            [1, .. rows[..^1].Select(row => row["placement"]!.Number("top"))],
            fetches.Select(fetch => fetch.Number("at") / TicksPerLine)
        );
        Assert.All(fetches, fetch =>
            Assert.InRange(fetch.Number("at") % TicksPerLine, 12 * TicksPerCycle, (13 * TicksPerCycle) - 1)
        );
        Assert.Equal(rows.Select(row => 4 * row.All("words").Count), fetches.Select(fetch => fetch.Number("cycles")));

        var vsync = Assert.Single(raster.All("entries"), entry => entry.Text("interrupt") == "IQ5");
        var cleared = Assert.Single(raster.All("writes"), write => write.Text("register") == "IQ5ICL");
        Assert.InRange(cleared.Number("at"), vsync.Number("at"), TicksPerLine);
        Assert.StartsWith("on_interrupt", cleared["place"]!.Text("symbol"));
    }

    [Fact]
    public void The_words_behind_a_row_of_dots_spell_its_text_and_have_its_colours()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s").Click("menu").Run("0.6s");
        var screen = bench.Machine.Screenshot();
        var text = new SortedDictionary<int, char>();
        var lit = 0;
        for (var x = 80; x < 560; x++)
        {
            var dot = bench.Do("dot", new { x, y = 197 });
            var top = dot.All("hits").Find(hit => hit["ink"] is not null);
            var ink = top is null ? null : dot["palette"]![top.Number("ink")];
            if (ink is not null && (bool)ink["ys"]!)
                Assert.Equal(Colour(ink), screen[x, 197]);

            if (dot.All("hits").Find(hit => hit.Text("layer") == "Text") is not { } character)
                continue;
            var word = character["word"]!;
            var pattern = character["pattern"]!;
            var isLit =
                Convert.FromBase64String(pattern.Text("dots"))[(16 * pattern.Number("y")) + pattern.Number("x")] == 1;
            Assert.Equal(isLit, (int?)character["ink"] == word.Number("front"));
            Assert.Equal(word.Number("value"), BitConverter.ToUInt16(bench.Machine.Peek(word.Number("address"), 2)));
            text[character.Number("index")] = (char)word.Number("code");
            if (isLit)
                lit++;
        }

        Assert.Matches("^CONTRAST +48$", string.Concat(text.Values));
        Assert.InRange(lit, 20, 200);
    }

    [Theory]
    [InlineData(1, "OSD2.COUT")]
    [InlineData(2, "OSD2.GOUT")]
    [InlineData(4, "OSD2.SOUT")]
    public void A_hidden_layer_looks_as_if_the_firmware_had_switched_it_off(int layers, string target)
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s").Click("menu").Click("down").Run("0.9s");
        bench.Do("hide", new { layers });
        var hidden = Picture.FromPng("", bench.Live.Screenshot());
        Assert.NotEqual(0, PictureDifference.Count(hidden, bench.Machine.Screenshot()));

        bench.Do("assign", new { target, value = "0" });
        Assert.Equal(0, PictureDifference.Count(hidden, bench.Run("4fields").Machine.Screenshot()));
    }

    [Fact]
    public void The_tile_sheet_has_the_dots_of_the_artwork()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.1s");
        var sheet = bench.Do("patterns", new { isTiles = true });
        var artwork = Picture.Load(Path.Combine(Repository.Root, "firmware", "tv", "art", "tiles.png"));
        var dots = Convert.FromBase64String(sheet.All("patterns")[0x36].Text("dots"));
        var drawn = Enumerable.Range(0, 256).Select(index => artwork[(6 * 16) + (index % 16), (3 * 16) + (index / 16)]);

        Assert.Equal(
            drawn.Select(pixel => pixel.A == 0 ? default : pixel),
            dots.Select(entry => Colour(sheet["palette"]![16 + entry]!))
        );
        Assert.InRange(dots.Distinct().Count(), 3, 16);
    }

    /// <summary>A colour register is 0xYBGR.</summary>
    private static Rgba Colour(JsonNode ink)
    {
        byte Level(int shift) => (byte)(((ink.Number("value") >> shift) & 15) * 17);
        return (bool)ink["isKeyed"]! ? default : new Rgba(Level(0), Level(4), Level(8));
    }

    [GeneratedRegex("(?<=0x)1+(?=x0)")]
    private static partial Regex Pause();
}
