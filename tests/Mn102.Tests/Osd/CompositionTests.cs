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
        bench.RunToTick(LineStart(100, frame: seed % 8 == 0 ? 50 : 1)); // 100 fields in, blinking characters are hidden
        RandomizeRegisters(bench, random);
        bench.Run("1field");

        var frame = ((Microcontroller)bench.Machine.Host).Osd.Frame;
        var plane = bench.Machine.OsdPlane();
        var screen = bench.Machine.Screenshot();
        var bars = ColorBars.Draw(640, 480);
        for (var y = Top + (seed % 7); y < Top + screen.Height; y += 7)
        {
            var plain = new PlainComposer(frame.FieldOf(y)!, bench.Machine.Host.Memory);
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
        string[] Rows(int mostWords, Func<int> word)
        {
            var top = 32;
            return
            [
                .. Enumerable
                    .Range(0, 20)
                    .Select(_ =>
                        string.Concat(Enumerable.Range(0, random.Next(1, mostWords)).Select(_ => $"{word():X4} "))
                        + $"{0xC000 | (random.Next(8) << 10) | random.Next(300):X4} "
                        + $"{0xC000 | (random.Next(4) << 11) | (top += random.Next(4, 30)):X4}"
                    ),
            ];
        }

        var bench = Start("", Rows(38, () => random.Next(5) switch
                    {
                        0 => 0x8000,
                        1 => 0x4000,
                        _ => 0,
                    } | random.Next(0x4000)))
            .WithGraphics(
                $"7F00=01FF 7F08={random.Next(2) << 13:X4}",
                Rows(18, () => random.Next(0x8000) & ~(random.Next(2) * 0x3800))
            );

        // Sparse glyphs leave room for outlines and backgrounds.
        var rom = bench.Machine.Host.Memory.Bytes;
        for (var address = 0x90000; address < 0xC0000; address++)
            rom[address] = (byte)(address < 0xA0000 ? random.Next() & random.Next() & random.Next() : random.Next());
        RandomizeRegisters(bench, random);
        return bench;
    }

    private static void RandomizeRegisters(Bench bench, Random random)
    {
        foreach (var address in (int[])[0x7F0A, 0x7F10, 0x7F28, 0x7F2A, 0x7F2C, 0x7F2E])
            bench.Write16(address, random.Next(0x10000));
        foreach (var address in (int[])[0x7F12, 0x7F14, 0x7F20, 0x7F22, 0x7F24, 0x7F26])
        {
            bench.Write16(
                address,
                (random.Next(0x10000) & 0xF800) | random.Next(address is 0x7F12 or >= 0x7F24 ? 700 : 260)
            );
        }
        for (var address = 0x7F80; address < 0x8000; address += 2)
        {
            if (address is < 0x7FA8 or >= 0x7FC0)
                bench.Write16(address, random.Next(0x10000));
        }

        var dotClock = Math.Max(random.Next(-5, 5), 0) << 4;
        bench.Write16(
            0x7F08,
            (bench.Read16(0x7F08) & 0x2000) | (random.Next(0x10000) & 0xDF8F) | dotClock | (random.Next(4) > 0 ? 3 : 0)
        );
        bench.Write16(0x7F06, 0x0400 | (random.Next(0x20) & random.Next(0x20)));
    }
}
