using Mn102.Emulation;
using Mn102.Hardware;

namespace Mn102.Tests.Cpu;

/// <summary>What the vectors leave out.</summary>
public abstract class CpuEdgeTests(MachineOptions engine) : EngineTests(engine)
{
    [Theory]
    [InlineData("0xFF", 1)]
    [InlineData("0xF0,0x10", 2)]
    [InlineData("0xF3,0xFE,0x00", 2)]
    [InlineData("0xF5,0xEA", 3)]
    [InlineData("0xF7,0x11", 4)]
    [InlineData("0xF4,0x48", 5)]
    public void An_undefined_opcode_stacks_the_address_after_its_decoded_bytes(string bytes, int length)
    {
        foreach (var chip in new[] { ChipModel.Mn102H75K, ChipModel.Core })
        {
            var bench = Start($".byte {bytes}", chip: chip).RunTo(Bench.Entry);

            Assert.Equal(bench.Address("main") + length, BitConverter.ToInt32(bench.Machine.Peek(0x9FFC, 4)));
            Assert.Equal(["undefined-instruction"], bench.Warnings);
        }
    }

    [Fact]
    public void A_word_access_at_an_odd_address_ignores_bit_0()
    {
        var bench = Start("mov 0x123456,a0; mov a0,(0x8001); mov (0x8001),d0; mov 0x9001,a3; jsr 1f; bra idle; 1: rts")
            .RunTo("idle");

        Assert.Equal("56341200", bench.Hex(0x8000, 4));
        Assert.Equal((0x3456, 0x9001), (bench.Machine.Registers.D[0], bench.Machine.Registers.A[3]));
        var warning = Assert.Single(bench.Machine.Warnings);
        Assert.Equal(("odd-address", 4, bench.Address("main") + 5), (warning.Code, warning.Count, warning.Pc));
    }

    [Fact]
    public void Psw_bit_14_reads_0() =>
        Assert.Equal(0x37FF, Start("mov 0x77FF,d0; mov d0,psw; mov psw,d1").RunTo("idle").Machine.Registers.D[1]);

    [Theory]
    [InlineData(0x8000)]
    [InlineData(0x80FE)] // the changed operand is in the next page
    public void A_store_into_code_is_seen_by_the_next_fetch(int address)
    {
        // MOV 0x1111,D0 and RTS are put in RAM and called; then the operand's high byte is changed.
        var bench = Start(
                $"""
                mov {address},a0; mov 0x11F8,d1; mov d1,(a0); mov 0xFE11,d1; mov d1,(2,a0)
                jsr (a0); mov d0,d2
                mov 0x22,d1; movb d1,(2,a0); jsr (a0)
                """
            )
            .RunTo("idle");

        Assert.Equal((0x1111, 0x2211), (bench.Machine.Registers.D[2], bench.Machine.Registers.D[0]));
    }

    [Fact]
    public void Code_64_kb_apart_does_not_mix()
    {
        var bench = Start(
            """
            mov 3,d2; 1: jsr near; jsr far; add -1,d2; bne 1b; jmp idle
            near: add 1,d0; rts; .org near+0x10000; far: add 2,d1; rts
            """
        );

        Assert.Equal([3, 6, 0, 0], bench.RunTo("idle").Machine.Registers.D);
    }

    [Fact]
    public void Instructions_and_pointers_wrap_at_the_top_of_memory()
    {
        var bench = Start("mov (0xFFFFFE),a1; jmp 0xFFFFFF", chip: ChipModel.Core);
        bench.Write16(0xFFFFFE, 0xF811).Write16(0, 0x1234).RunTo(2);

        Assert.Equal((0x34F811, 0x1234), (bench.Machine.Registers.A[1], bench.Machine.Registers.D[0]));
    }

    [Fact]
    public void A_run_stops_at_an_address_that_has_run_before()
    {
        var bench = Start("add 1,d0; second: add 1,d1; bra main");
        bench.Run("100cycles");
        var laps = bench.RunTo("second").Machine.Registers.D[0];
        bench.Run("1cycle");

        Assert.Equal([laps + 1, laps, 0, 0], bench.RunTo("second").Machine.Registers.D);
    }

    [Theory]
    [InlineData("mul d0,d1; bcs idle", "undefined-flag")]
    [InlineData("mulu d0,d1; mov d1,d2; and 1,d2; beqx idle", "undefined-flag")]
    [InlineData("mov 1,d0; divu d0,d1; rol d1", "undefined-flag")]
    [InlineData("mul d0,d1; ror d1; mov 0,d1; ror d1", null)] // GCC's (a * b) << 15
    [InlineData("mul d0,d1; ror d1; mov 0,d2; ror d2", "undefined-flag")]
    [InlineData("mul d0,d1; blt idle", null)]
    [InlineData("mul d0,d1; cmp 1,d1; bcs idle", null)]
    [InlineData("divu d0,d1; add d1,d2", "divide-overflow")]
    [InlineData("divu d0,d1; mov mdr,d2; bvs idle", null)]
    public void Relying_on_an_undefined_result_is_warned_of(string code, string? warning) =>
        Assert.Equal(warning, Start(code).RunTo("idle").Warnings.SingleOrDefault());

    [Fact]
    public void A_withdrawn_form_gets_a_note_and_no_warning()
    {
        var bench = Start("mov 0x8000,a0; mov (d0,a0),a1").RunTo("idle");

        Assert.Equal(["withdrawn-instruction"], bench.Notes);
        Assert.Empty(bench.Warnings);
    }

    public sealed class Interpreted() : CpuEdgeTests(Engines.Interpreter);

    public sealed class Compiled() : CpuEdgeTests(Engines.Eager);
}
