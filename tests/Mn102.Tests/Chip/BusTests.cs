using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Hardware.Registers;
using Mn102.Images;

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
    public void A_jump_out_of_memory_is_warned_of() => Assert.Equal("unmapped-access", new Bench("jmp 0x20000").RunTo(0x20001).Warnings[0]);

    [Fact]
    public void A_tv_register_drops_byte_writes_and_allows_byte_reads()
    {
        var bench = new Bench().Write16(0x7E46, 0x0234).Write8(0x7E46, 0xFF);

        Assert.Equal((0x34, 0x02), (bench.Read8(0x7E46), bench.Read8(0x7E47)));
        Assert.Equal(["byte-write"], bench.Warnings);
    }

    [Fact]
    public void The_bus_controller_registers_are_storage_and_cost_no_waits()
    {
        var bench = new Bench("mov (0xFF80),d0; mov 0x1234,d1; mov d1,(0xFF82); mov (0xFF82),d2");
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
        Assert.Equal("0380", bench.Hex(0xFC00, 2));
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
    public void An_image_with_nothing_at_the_reset_entry_is_warned_of() =>
        Assert.Equal("no-reset-code", Assert.Single(new Machine(new FirmwareImage("high", [new Segment(0x90000, [0xF6])])).Warnings).Code);

    [Fact]
    public void Random_bytes_run_as_firmware_and_twice_alike()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var rom = new byte[0x4000];
            new Random(seed).NextBytes(rom);
            string Outcome()
            {
                var machine = new Machine(new FirmwareImage("noise", [new Segment(0x80000, rom)]));
                Assert.Equal(StopReason.For, machine.Run(Duration.Parse("10ms"), cancellation: TestContext.Current.CancellationToken));
                return $"{machine.Cycles} {machine.Instructions} {machine.Registers.Pc} "
                    + Convert.ToHexString(machine.Peek(0x7E00, 0x2200));
            }

            Assert.Equal(Outcome(), Outcome());
        }
    }

    [Fact]
    public void Random_writes_to_the_registers_and_vram_never_stop_time_or_the_picture()
    {
        var registers = RegisterMap.Default.Registers;
        for (var seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var bench = new Bench(handler: "rti", options: new MachineOptions());
            for (var address = 0x8000; address < 0xA000; address += 2)
                bench.Write16(address, random.Next(0x10000) & (random.Next(2) == 0 ? 0xDC7F : 0xFFFF));
            for (var round = 0; round < 8; round++)
            {
                for (var i = 0; i < 100; i++) bench.Write16(registers[random.Next(registers.Count)].Address & ~1, random.Next(0x10000));
                if (round % 2 == 1)
                {
                    bench.Write16(0xFF90, 0x80).Write16(0xFF92, 1).Write8(0xFFFA, 0x10).Write8(0xFFE4, 0).Write8(0xFFE5, 0)
                        .Write16(0x7F06, 0x400).Write16(0x7F1C, random.Next(0x10000) & 0x181F);
                }

                Assert.Equal(StopReason.For, bench.Run("55ms"));
                Assert.InRange(bench.Machine.OsdPlane().Height, 2, 2048);
            }
        }
    }
}
