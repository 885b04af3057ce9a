using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Images.Pictures;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

public class CompositionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    [Theory, MemberData(nameof(Seeds))]
    public void Random_screens_come_out_as_the_plain_reference_draws_them(int seed)
    {
        var random = new Random(seed);
        var bench = RandomScreen(random);

        // After 50 frames, blinking characters are hidden.
        bench.RunToTick(LineStart(100, frame: seed % 8 == 0 ? 50 : 1));
        RandomizeRegisters(bench, random);
        bench.Run("1field");

        var frame = ((Microcontroller)bench.Machine.Device).Osd.Frame;
        var plane = bench.Machine.OsdPlane();
        var screen = bench.Machine.Screenshot();
        var bars = ColorBars.Draw(640, 480);
        for (var y = Top + (seed % 7); y < Top + screen.Height; y += 7)
        {
            var plain = new PlainComposer(frame.FieldOf(y)!, bench.Machine.Device.Memory);
            var dots = Enumerable.Range(0, plane.Width).Select(x => plain.DotAt(x, y / 2));
            Assert.Equal(dots.Select(dot => dot.ToRgb() with { A = (byte)(dot.Ys ? 255 : 0) }).ToArray(), plane.Row(y));
            if (y % 3 != 0)
                continue;
            Assert.Equal(
                Enumerable.Range(0, 640).Select(x => plain.PixelAt(x, y / 2, bars[x, y - Top])).ToArray(),
                screen.Row(y - Top)
            );
        }
    }

    [Fact]
    public void Drawing_field_by_field_into_one_picture_comes_to_a_screenshot()
    {
        var random = new Random(102);
        var bench = RandomScreen(random);
        List<Picture> pictures = [];
        bench.Machine.WatchScreen(pictures.Add);
        bench.RunToTick(LineStart(100, frame: 1));
        RandomizeRegisters(bench, random);
        bench.RunToTick(LineStart(1, frame: 2));

        Assert.Equal(4, pictures.Count);
        Assert.Equal(bench.Machine.Screenshot().ToPng(), Assert.Single(pictures.Distinct()).ToPng());
    }

    private static Bench RandomScreen(Random random)
    {
        var bench = Start("", RandomRows(random, mostWords: 38, RandomTextWord));
        var setup = $"CROMEND=01FF OSD2(GEXTE={random.Next(2)})";
        bench.WithGraphics(setup, RandomRows(random, mostWords: 18, RandomGraphicsWord));

        // Sparse glyphs leave room for outlines and backgrounds.
        const int FontStart = 0x90000;
        const int TilesStart = 0xA0000;
        const int TilesEnd = 0xC0000;
        var rom = bench.Machine.Device.Memory.Bytes;
        for (var address = FontStart; address < TilesStart; address++)
            rom[address] = (byte)(random.Next() & random.Next() & random.Next());
        for (var address = TilesStart; address < TilesEnd; address++)
            rom[address] = (byte)random.Next();
        RandomizeRegisters(bench, random);
        return bench;
    }

    /// <summary>
    /// The position words of both layers have the same layout, so those of text serve for graphics too.
    /// </summary>
    private static string[] RandomRows(Random random, int mostWords, Func<Random, int> randomWord)
    {
        var rows = new string[20];
        var top = 32;
        for (var i = 0; i < rows.Length; i++)
        {
            var words = Enumerable.Range(0, random.Next(1, mostWords)).Select(_ => $"{randomWord(random):X4}");
            var cells = string.Join(' ', words);
            var (width, ignoresShutters) = Math.DivRem(random.Next(8), 2);
            var x = random.Next(300);
            var height = random.Next(4);
            top += random.Next(4, 30);
            rows[i] = $"{cells} CHP(HSZ={width} SHT={ignoresShutters} HP={x}) CVP(VSZ={height} VP={top})";
        }

        return rows;
    }

    private static int RandomTextWord(Random random)
    {
        var kind = random.Next(5) switch
        {
            0 => "COL",
            1 => "CCB",
            _ => "CC",
        };
        return RegisterNames.ValueOf(kind, "") | random.Next(0x4000);
    }

    /// <summary>Half of the words have a repeat count of at most 1, so that a row has room for several.</summary>
    private static int RandomGraphicsWord(Random random)
    {
        var word = random.Next(0x8000);
        var isShort = random.Next(2) == 1;
        return isShort ? word & ~RegisterNames.ValueOf("GTC", "GCB=0xE") : word;
    }

    private static void RandomizeRegisters(Bench bench, Random random)
    {
        const int Words = 0x10000;
        void Randomize(params IEnumerable<string> registers)
        {
            foreach (var register in registers)
                bench.Write16(register, random.Next(Words));
        }

        // The position stays on the screen, and the bits from 11 up are random.
        void RandomizePosition(string register, int limit) =>
            bench.Write16(register, (random.Next(Words) & 0xF800) | random.Next(limit));

        static IEnumerable<string> Palette(string prefix) =>
            Enumerable.Range(0, 16).Select(entry => $"{prefix}{entry:X}");

        Randomize("OSD3", "STC0", "SHTC", "STC1", "STC2", "STC3");
        RandomizePosition("SHP", 700);
        RandomizePosition("SVP", 260);
        RandomizePosition("VSHT0", 260);
        RandomizePosition("VSHT1", 260);
        RandomizePosition("HSHT0", 700);
        RandomizePosition("HSHT1", 700);
        Randomize([.. Palette("CPT"), "COLB", "FRAME", "BBSHD", "WBSHD", .. Palette("GPT1"), .. Palette("GPT2")]);

        // GEXTE stays, since the rows were written for it. Mostly the dot clock is 12 MHz and both layers are shown.
        var dotClock = Math.Max(random.Next(-5, 5), 0);
        var chosen = RegisterNames.ValueOf("OSD2", $"GEXTE={bench.Read("OSD2.GEXTE")} VCLK={dotClock}");
        var others = random.Next(Words) & ~RegisterNames.ValueOf("OSD2", "GEXTE VCLK=7");
        var layers = RegisterNames.ValueOf("OSD2", random.Next(4) > 0 ? "GOUT COUT" : "");
        bench.Write16("OSD2", chosen | others | layers);

        var outputModes = random.Next(0x20) & random.Next(0x20);
        bench.Write16("OSD1", RegisterNames.ValueOf("OSD1", "OSD") | outputModes);
    }
}
