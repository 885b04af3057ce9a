using Mn102.Emulation;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Tests.Chip;

public class BusTests
{
    [Theory]
    [InlineData(0x000000)]
    [InlineData(0x007DFE)]
    [InlineData(0x007F1E)]
    [InlineData(0x00A000)]
    [InlineData(0x00FBFE)]
    [InlineData(0x07FFFE)]
    [InlineData(0x0C0000)]
    [InlineData(0xFFFFFE)]
    public void An_unmapped_address_reads_0_and_drops_writes(int address)
    {
        var bench = new Bench($"mov -1,d0; mov d0,({address}); mov ({address}),d0").RunTo("idle");

        Assert.Equal(0, bench.Machine.Registers.D[0]);
        Assert.Equal(["unmapped-access", "unmapped-access"], bench.Warnings);
        Assert.Contains($"0x{address:X6}", bench.Machine.Warnings[0].Message);
    }

    [Fact]
    public void Unloaded_rom_reads_ff_and_cannot_be_written()
    {
        var bench = new Bench("mov d0,(0xBFFFE); mov (0xBFFFE),d0").RunTo("idle");

        Assert.Equal(0xFFFFFF, bench.Machine.Registers.D[0]);
        Assert.Equal(["rom-write"], bench.Warnings);
    }

    [Fact]
    public void A_jump_out_of_memory_is_warned_of() =>
        Assert.Equal("unmapped-access", new Bench("jmp 0x20000").RunTo(0x20001).Warnings[0]);

    [Fact]
    public void A_tv_register_drops_byte_writes_and_allows_byte_reads()
    {
        var bench = new Bench().Write16("I2CCLK", 0x0234).Write8("I2CCLK", 0xFF);
        var lowByte = RegisterNames.AddressOf("I2CCLK");

        Assert.Equal((0x34, 0x02), (bench.Read8(lowByte), bench.Read8(lowByte + 1)));
        Assert.Equal(["byte-write"], bench.Warnings);
    }

    [Fact]
    public void The_bus_controller_registers_are_storage_and_cost_no_waits()
    {
        var bench = new Bench("mov (EXWMD),d0; mov 0x1234,d1; mov d1,(MEMMD1); mov (MEMMD1),d2");
        var start = bench.Machine.Cycles;

        Assert.Equal([0xFFEEEE, 0x1234, 0x1234, 0], bench.RunTo("idle").Machine.Registers.D);
        Assert.Equal(4, bench.Machine.Cycles - start);
        Assert.Equal(["EXWMD", "MEMMD1", "wait-states"], bench.Machine.Inferred);
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void Peeking_at_everything_changes_and_reports_nothing()
    {
        var bench = new Bench();

        Assert.Equal(bench.Machine.Peek(0, 0x10000), bench.Machine.Peek(0, 0x10000));
        Assert.Equal("0380", bench.Hex("CPUM", 2));
        Assert.Empty(bench.Warnings);
        Assert.Empty(bench.Machine.Inferred);
    }

    [Fact]
    public void A_warning_is_given_once_with_its_first_place_and_a_count()
    {
        var bench = new Bench("mov 5,d1\nagain: mov d0,(0x80000)\nadd -1,d1\nbne again").RunTo("idle");

        var warning = Assert.Single(bench.Machine.Warnings);
        Assert.Equal((5, bench.Address("again"), "again, test.s:7"), (warning.Count, warning.Pc, warning.Location));
    }

    [Fact]
    public void An_image_with_nothing_at_the_reset_entry_is_warned_of()
    {
        var machine = new Machine(new FirmwareImage("high", [new Segment(0x90000, [0xF6])]));

        Assert.Equal("no-reset-code", Assert.Single(machine.Warnings).Code);
    }

    [Fact]
    public void Only_a_register_that_a_correction_adds_is_not_emulated()
    {
        var map = RegisterMap.Default.WithCorrections(
            "new.tsv",
            "name address bits writable readable\nEXTRA 7E4C 16 FFFF FFFF"
        );
        var bench = new Bench(options: new MachineOptions { Registers = map }).Apply(
            "PCNT0(OSDPOFF) PCNT2(OSDREGE) 7E4C=1234"
        );
        foreach (var register in map.Registers)
            bench.Machine.Device.Read(register.Address, register.Bytes);

        Assert.StartsWith("EXTRA ", Assert.Single(bench.Machine.Notes, note => note.Code == "not-emulated").Message);
        Assert.Equal(0x1234, bench.Read16(0x7E4C));
    }

    [Theory]
    [InlineData("PWM0=10", "dropped-byte-write")]
    [InlineData("P5DIR=08", "reset-pin-output")]
    [InlineData("PCNT0(RMCOFF)", "power-gates")]
    [InlineData("PCNT0(HCNTOFF)", "power-gates")]
    [InlineData("PCNT2(I2COFF)", "power-gates")]
    public void A_run_names_the_guess_that_a_write_rests_on(string write, string assumption)
    {
        var bench = new Bench().Apply("PWM0=0010 P5DIR=00 PCNT0=0000 PCNT2=0000");
        Assert.DoesNotContain(assumption, bench.Machine.Inferred);

        Assert.Contains(assumption, bench.Apply(write).Machine.Inferred);
    }
}
