using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Images.Pictures;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>The OSD follows any HSYNC, whether it is one formula or comes edge by edge.</summary>
public class BeamTests
{
    private static readonly string[] Rows = ["0000 C040 C860", "0009 C00C E003"];

    [Fact]
    public void Hsync_from_two_drivers_gives_the_same_picture_and_stalls_as_from_one()
    {
        var one = Start("", Rows);
        var two = Unconnected();
        two.Drive("P54", VideoStandard.Ntsc.Vsync).Drive("P47", VideoStandard.Ntsc.Hsync with { Period = 2 * 9152 });
        two.Pin("P47").Connect().Set(new Signal(Drive.None, Drive.Low, 4576 + 9152, 677, 2 * 9152));

        Assert.Equal(Settled(one).ToPng(), Settled(two).ToPng());
        Assert.Equal((65, 80, 32, 113), two.Machine.OsdPlane().Extent());
        Assert.Equal(one.Machine.Instructions, two.Machine.Instructions);
    }

    [Fact]
    public void Hsync_pulses_made_by_hand_are_counted_and_start_rows()
    {
        var bench = Unconnected()
            .Apply("9FAA=E403")
            .Drive("P47", Drive.High)
            .Drive("P54", Drive.High)
            .Drive("P54", Drive.Low);
        for (var line = 1; line <= 32; line++)
        {
            Assert.Equal(0x00, bench.Read8(0xFC92));
            bench.Drive("P47", Drive.Low).Run("5us");
            bench.Drive("P47", Drive.High).Run($"{20 + line}us");
        }

        Assert.Equal((32, 0x10), (bench.Read16(0x7F0C), bench.Read8(0xFC92)));
    }

    [Fact]
    public void When_vsync_stops_the_count_holds_and_the_picture_goes()
    {
        var bench = Unconnected().Drive("P47", VideoStandard.Ntsc.Hsync).Drive("P54", VideoStandard.Ntsc.Vsync);
        Assert.Equal('2', Settled(bench).Ink(75, 70));

        bench.Drive("P54", Drive.High).Run("2fields");
        Assert.Equal(('.', 0x3FF), (bench.Plane().Ink(75, 70), bench.Read16(0x7F0C)));
    }

    [Fact]
    public void Active_high_syncs_need_the_polarity_bits()
    {
        static Signal Inverted(Signal signal) => signal with { Rest = Drive.Low, Pulse = Drive.High };
        var bench = Unconnected()
            .Drive("P47", Inverted(VideoStandard.Ntsc.Hsync))
            .Drive("P54", Inverted(VideoStandard.Ntsc.Vsync));

        Assert.Equal(Settled(Start("", Rows)).ToPng(), Settled(bench.Apply("7F06=0460")).ToPng());
    }

    /// <summary>A floating VSYNC pin has given the field detector a false start.</summary>
    private static Picture Settled(Bench bench)
    {
        bench.Run("2fields");
        return bench.Plane();
    }

    private static Bench Unconnected() => StartWith(new MachineOptions { Board = BoardDefinition.None }, "", Rows);
}
