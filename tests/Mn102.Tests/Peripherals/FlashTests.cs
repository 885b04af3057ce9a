using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Tests.Peripherals;

public class FlashTests
{
    /// <summary>At 082010: MOV A000,A3, then an undefined opcode. At 082018: a JMP to itself.</summary>
    private static readonly byte[] Entries = [0xDF, 0x00, 0xA0, 0xFF, 0, 0, 0, 0, 0xFC, 0xFD, 0xFF];

    [Fact]
    public void A_plain_image_runs_as_on_the_mask_part_and_cannot_be_written()
    {
        var bench = new Bench(
            "movbu (0xA0000),d0; movb d1,(0xA0000); movbu (0xA0000),d1",
            options: new() { Chip = ChipModel.Mn102HF75K }
        ).RunTo("idle");

        Assert.Equal([0xFF, 0xFF], bench.Machine.Registers.D.Take(2));
        Assert.Equal(["rom-write"], bench.Warnings);
        Assert.DoesNotContain("serial-loader", bench.Machine.Inferred);
    }

    [Fact]
    public void The_stand_in_passes_on_reset_and_interrupts_and_says_what_it_is()
    {
        var machine = Flash("", new Segment(0x82010, Entries));

        Assert.All((int[])[0x82010, 0x80008, 0x82018], address =>
            Assert.Equal(StopReason.Until, Run(machine, address))
        );
        Assert.Equal((0x9FFA, 8), (machine.Registers.A[3], machine.Peek(RegisterNames.AddressOf("IAGR"), 1)[0]));
        Assert.Equal(["undefined-instruction"], machine.Warnings.Select(warning => warning.Code));
        Assert.Equal("serial-loader-stand-in", Assert.Single(machine.Notes).Code);
        Assert.Contains("serial-loader", machine.Inferred);
    }

    [Theory]
    [InlineData(0x82010, 4, "no JMP at 0x082018")]
    [InlineData(0x82018, 8, "no code at 0x082010")]
    [InlineData(0x81FFE, 2, "reaches into the loader")]
    public void A_wrong_layout_is_warned_of(int address, int length, string message)
    {
        Segment[] segments = address switch
        {
            0x82010 => [new(address, Entries[..length])],
            0x82018 => [new(address, Entries[length..])],
            _ => [new(address, new byte[length]), new(0x82010, Entries)],
        };

        Assert.Contains(message, Assert.Single(Flash("", segments).Warnings).Message);
    }

    [Fact]
    public void A_board_that_looks_like_a_writer_is_warned_of()
    {
        var machine = Flash(
            "a: { type: pull-up, pins: P24 }, b: { type: pull-down, pins: P25 }",
            new Segment(0x82010, Entries)
        );
        Run(machine, 0x82010);

        Assert.Equal("serial-writer-pins", Assert.Single(machine.Warnings).Code);
    }

    [Fact]
    public void A_mask_part_has_no_loader() =>
        Assert.Contains(
            "flash part",
            Assert.Single(new Machine(new FirmwareImage("f", [new Segment(0x82010, Entries)])).Warnings).Message
        );

    [Fact]
    public void The_loader_looks_for_a_writer_at_every_reset()
    {
        var machine = Flash("a: { type: pull-up, pins: [P24, P25] }", new Segment(0x82010, Entries));
        Run(machine, 0x82010);
        Assert.Empty(machine.Warnings);

        machine.Pins!["P25"].Probe.Set(Drive.Low);
        machine.Pins["P53"].Probe.Set(Drive.Low);
        Run(machine, 0x82010);
        Assert.Equal("serial-writer-pins", Assert.Single(machine.Warnings).Code);
    }

    private static Machine Flash(string parts, params Segment[] segments) =>
        new(new FirmwareImage("f", segments), BenchInstruments.WithParts(parts) with { Chip = ChipModel.Mn102HF85K });

    private static StopReason Run(Machine machine, int until) =>
        machine.Run(Duration.Parse("1ms"), until, TestContext.Current.CancellationToken);
}
