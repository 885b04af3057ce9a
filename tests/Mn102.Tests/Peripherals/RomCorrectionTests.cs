using Mn102.Emulation.Chip;

namespace Mn102.Tests.Peripherals;

public class RomCorrectionTests
{
    private const string Program = "jmp patched; .org 0x1000; patched: mov 0x11,d0";
    private const string Entry0 = "AMCHIL0=1001 AMCHIH0=08 CHDAT0=22";

    [Theory]
    [InlineData(Entry0 + " ROMCEN(ROMCEN0)", 0x22, 0)]
    [InlineData(Entry0 + " ROMCEN=0000", 0x11, null)]
    [InlineData("AMCHIL3=1001 AMCHIH3=08 CHDAT3=22 ROMCEN(ROMCEN3)", 0x22, 3)]
    [InlineData("AMCHILF=1001 AMCHIHF=08 CHDATF=22 ROMCEN(ROMCEN15)", 0x22, null)]
    public void An_enabled_entry_replaces_a_fetched_byte(string writes, int d0, int? requestingEntry)
    {
        var bench = new Bench(Program).Apply(writes).RunTo("idle");

        Assert.Equal(d0, bench.Machine.Registers.D[0]);
        for (var entry = 0; entry < 4; entry++)
            bench.AssertReads(entry == requestingEntry ? $"ADM{entry}ICL(IR)" : $"ADM{entry}ICL=00");
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void A_load_gets_the_original_byte()
    {
        var bench = new Bench(Program + "; movbu (0x81001),d1").Apply(Entry0 + " ROMCEN(ROMCEN0)").RunTo("idle");

        Assert.Equal([0x22, 0x11], bench.Machine.Registers.D.Take(2));
        Assert.Equal(["rom-correction-data"], bench.Warnings);
    }

    [Theory]
    [InlineData("0FDC", true)]
    [InlineData("0FFF", true)]
    [InlineData("0FDB", false)]
    public void The_osd_shows_the_original_glyph(string address, bool isInGlyph0)
    {
        var patched = Osd.OsdBench.Start($"AMCHIL0={address} AMCHIH0=08 CHDAT0=FF ROMCEN(ROMCEN0)", "0000 C00C E003");
        var plain = Osd.OsdBench.Start("", "0000 C00C E003");
        patched.Run("60ms");
        plain.Run("60ms");

        Assert.Equal(isInGlyph0, patched.Warnings.Contains("rom-correction-data"));
        Assert.Equal(plain.Machine.OsdPlane().ToPng(), patched.Machine.OsdPlane().ToPng());
    }

    [Fact]
    public void A_reset_ends_the_correction()
    {
        var bench = new Bench(Program).Apply(Entry0 + " ROMCEN(ROMCEN0)").RunTo("idle");
        bench.Drive("P53", Drive.Low).Drive("P53", Drive.None).RunTo("main");

        Assert.Equal(0x11, bench.RunTo("idle").Machine.Registers.D[0]);
    }

    [Fact]
    public void The_interrupt_follows_the_corrected_instruction()
    {
        var bench = new Bench("or 0x0F00,psw; " + Program)
            .Apply(Entry0 + " ROMCEN(ROMCEN0) ADM0ICH(IE)")
            .RunTo(Bench.Entry);

        Assert.Equal((0x7C, "021008"), (bench.Read("IAGR"), bench.Hex(0x9FFC, 3)));
    }

    [Fact]
    public void A_hot_loop_sees_a_new_patch_at_once()
    {
        var bench = new Bench(Program + "; bra patched");
        bench.Run("50ms");
        bench.Apply(Entry0 + " ROMCEN(ROMCEN0)").Run("4cycles");

        Assert.Equal(0x22, bench.Machine.Registers.D[0]);
    }
}
