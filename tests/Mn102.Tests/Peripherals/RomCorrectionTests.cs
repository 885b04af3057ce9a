using Mn102.Emulation.Chip;

namespace Mn102.Tests.Peripherals;

public class RomCorrectionTests
{
    private const string Program = "jmp patched; .org 0x1000; patched: mov 0x11,d0",
        Entry0 = "FD00=1001 FD02=08 FD40=22";

    [Theory]
    [InlineData(Entry0 + " FCF0=0001", 0x22, "00000010")]
    [InlineData(Entry0 + " FCF0=0000", 0x11, "00000000")]
    [InlineData("FD0C=1001 FD0E=08 FD4C=22 FCF0=0008", 0x22, "10000000")]
    [InlineData("FD3C=1001 FD3E=08 FD7C=22 FCF0=8000", 0x22, "00000000")]
    public void An_enabled_entry_replaces_a_fetched_byte(string writes, int d0, string requestsOfAdm3To0)
    {
        var bench = new Bench(Program).Apply(writes).RunTo("idle");

        Assert.Equal(d0, bench.Machine.Registers.D[0]);
        Assert.Equal(
            requestsOfAdm3To0,
            string.Concat(Enumerable.Range(0, 4).Select(group => bench.Hex(0xFC78 + (2 * group), 1)))
        );
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_load_gets_the_original_byte()
    {
        var bench = new Bench(Program + "; movbu (0x81001),d1").Apply(Entry0 + " FCF0=0001").RunTo("idle");

        Assert.Equal([0x22, 0x11], bench.Machine.Registers.D.Take(2));
        Assert.Equal(["rom-correction-data"], bench.Warnings);
    }

    [Theory]
    [InlineData("0FDC", true), InlineData("0FFF", true), InlineData("0FDB", false)]
    public void The_osd_shows_the_original_glyph(string address, bool isInGlyph0)
    {
        Bench patched = Osd.OsdBench.Start($"FD00={address} FD02=08 FD40=FF FCF0=0001", "0000 C00C E003"),
            plain = Osd.OsdBench.Start("", "0000 C00C E003");
        Array.ForEach([patched, plain], bench => bench.Run("60ms"));

        Assert.Equal(isInGlyph0, patched.Warnings.Contains("rom-correction-data"));
        Assert.Equal(plain.Machine.OsdPlane().ToPng(), patched.Machine.OsdPlane().ToPng());
    }

    [Fact]
    public void A_reset_ends_the_correction()
    {
        var bench = new Bench(Program).Apply(Entry0 + " FCF0=0001").RunTo("idle");
        bench.Drive("P53", Drive.Low).Drive("P53", Drive.None).RunTo("main");

        Assert.Equal(0x11, bench.RunTo("idle").Machine.Registers.D[0]);
    }

    [Fact]
    public void The_interrupt_follows_the_corrected_instruction()
    {
        var bench = new Bench("or 0x0F00,psw; " + Program).Apply(Entry0 + " FCF0=0001 FC7F=01").RunTo(Bench.Entry);

        Assert.Equal((0x7C, "021008"), (bench.Read16(0xFC0E), bench.Hex(0x9FFC, 3)));
    }

    [Fact]
    public void A_hot_loop_sees_a_new_patch_at_once()
    {
        var bench = new Bench(Program + "; bra patched");
        bench.Run("50ms");
        bench.Apply(Entry0 + " FCF0=0001").Run("4cycles");

        Assert.Equal(0x22, bench.Machine.Registers.D[0]);
    }
}
