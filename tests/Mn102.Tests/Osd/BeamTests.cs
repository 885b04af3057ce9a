using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Pins;
using Mn102.Emulation.Time;
using Mn102.Images.Pictures;
using static Mn102.Tests.Osd.OsdBench;

namespace Mn102.Tests.Osd;

/// <summary>The OSD follows any HSYNC, whether it is one formula or comes edge by edge.</summary>
public class BeamTests
{
    private const string HsyncPin = "P47";
    private const string VsyncPin = "P54";
    private const long Line = Ticks.PerNtscLine;

    private static readonly string[] Rows = ["CC(0) CHP(HP=64) CVP(VSZ=1 VP=96)", "CC(9)" + End];

    [Fact]
    public void Hsync_from_two_drivers_gives_the_same_picture_and_stalls_as_from_one()
    {
        var one = Start("", Rows);
        var evenPulses = VideoStandard.Ntsc.Hsync with { Period = 2 * Line };
        var oddPulses = new Signal(Drive.None, Drive.Low, evenPulses.Start + Line, VideoStandard.HsyncWidth, 2 * Line);
        var two = Unconnected();
        two.Drive(VsyncPin, VideoStandard.Ntsc.Vsync).Drive(HsyncPin, evenPulses);
        two.Pin(HsyncPin).Connect().Set(oddPulses);

        Assert.Equal(Settled(one).ToPng(), Settled(two).ToPng());
        Assert.Equal((65, 80, 32, 113), two.Machine.OsdPlane().Extent());
        Assert.Equal(one.Machine.Instructions, two.Machine.Instructions);
    }

    [Fact]
    public void Hsync_pulses_made_by_hand_are_counted_and_start_rows()
    {
        var bench = Unconnected()
            .WriteTextRows(Rows[0], "CC(9) CHP(HP=12) CVP(LAST INT VP=3)")
            .Drive(HsyncPin, Drive.High)
            .Drive(VsyncPin, Drive.High)
            .Drive(VsyncPin, Drive.Low);
        for (var line = 1; line <= 32; line++)
        {
            bench.AssertRequest("OSDC", isRequested: false);
            bench.Drive(HsyncPin, Drive.Low).Run("5us");
            bench.Drive(HsyncPin, Drive.High).Run($"{20 + line}us");
        }

        Assert.Equal(32, bench.Read("HCOUNT"));
        bench.AssertRequest("OSDC", isRequested: true);
    }

    [Fact]
    public void When_vsync_stops_the_count_holds_and_the_picture_goes()
    {
        var bench = Unconnected().Drive(HsyncPin, VideoStandard.Ntsc.Hsync).Drive(VsyncPin, VideoStandard.Ntsc.Vsync);
        Assert.Equal('2', Settled(bench).Ink(75, 70));

        bench.Drive(VsyncPin, Drive.High).Run("2fields");
        Assert.Equal('.', bench.Plane().Ink(75, 70));
        Assert.Equal(0x3FF, bench.Read("HCOUNT"));
    }

    [Fact]
    public void Active_high_syncs_need_the_polarity_bits()
    {
        static Signal Inverted(Signal signal) => signal with { Rest = Drive.Low, Pulse = Drive.High };
        var bench = Unconnected()
            .Drive(HsyncPin, Inverted(VideoStandard.Ntsc.Hsync))
            .Drive(VsyncPin, Inverted(VideoStandard.Ntsc.Vsync));

        Assert.Equal(Settled(Start("", Rows)).ToPng(), Settled(bench.Apply("OSD1(OSD HPOL VPOL)")).ToPng());
    }

    /// <summary>
    /// Waits two more fields, since the floating VSYNC pin has given the field detector a false start.
    /// </summary>
    private static Picture Settled(Bench bench)
    {
        bench.Run("2fields");
        return bench.Plane();
    }

    private static Bench Unconnected() => StartWith(new MachineOptions { Board = BoardDefinition.None }, "", Rows);
}
