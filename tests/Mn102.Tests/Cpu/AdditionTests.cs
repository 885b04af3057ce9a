using Mn102.Emulation;

namespace Mn102.Tests.Cpu;

/// <summary>
/// The forms that the MN102H adds, for which no recorded vectors exist. Each expected value is worked out from the
/// operation and cycles that docs/reference/cpu.md gives.
/// </summary>
public abstract class AdditionTests(MachineOptions engine) : EngineTests(engine)
{
    [Theory]
    [InlineData("bset 0x81,(0x8002)", 0xDB, 5)]
    [InlineData("bset 0x81,(far)", 0xDB, 5)]
    [InlineData("bset 0x81,(-2,a3)", 0xDB, 4)]
    [InlineData("bclr 0x0F,(0x8002)", 0x50, 5)]
    [InlineData("bclr 0x0F,(far)", 0x50, 5)]
    [InlineData("bclr 0x0F,(2,a0)", 0x50, 4)]
    [InlineData("bset (0x8002)0", 0x5B, 4)]
    [InlineData("bset (far)7", 0xDA, 6)]
    [InlineData("bset (-1,a1)2", 0x5E, 4)]
    [InlineData("bset (-2,a3)5", 0x7A, 5)]
    [InlineData("bset (1,a2)1", 0x5A, 5)]
    [InlineData("bclr (0x8002)1", 0x58, 4)]
    [InlineData("bclr (far)6", 0x1A, 6)]
    [InlineData("bclr (2,a0)3", 0x52, 4)]
    [InlineData("bclr (1,a2)4", 0x4A, 5)]
    public void Bset_and_bclr_change_one_byte_and_keep_the_flags(string instruction, int result, int cycles)
    {
        foreach (var psw in (int[])[0x00, 0xFF])
        {
            var (bench, spent) = Execute(instruction, psw);

            Assert.Equal($"0000{result:X2}00", bench.Hex(0x8000, 4));
            Assert.Equal((psw, cycles), (bench.Cpu.StatusWord, spent));
        }
    }

    [Theory]
    [InlineData("(0x8002)", 4)]
    [InlineData("(far)", 6)]
    [InlineData("(2,a0)", 3)]
    [InlineData("(-1,a1)", 3)]
    [InlineData("(1,a2)", 5)]
    [InlineData("(-2,a3)", 5)]
    public void Tbz_and_tbnz_test_one_bit_and_take_a_cycle_more_to_branch(string operand, int cycles)
    {
        foreach (var (mnemonic, target) in ((string, string)[])[("tbz", "handled"), ("tbnz", "past")])
        {
            for (var bit = 0; bit < 8; bit++)
            {
                var isClear = ((0x5A >> bit) & 1) == 0;
                var isTaken = isClear == (mnemonic == "tbz");

                var (bench, spent) = Execute($"{mnemonic} {operand}{bit},{target}", psw: isClear ? 0xFE : 0xFF);

                Assert.Equal(bench.Address(isTaken ? target : "next"), (int)bench.Cpu.Pc);
                Assert.Equal((isClear ? 0xF1 : 0xF0, isTaken ? cycles + 1 : cycles), (bench.Cpu.StatusWord, spent));
            }
        }
    }

    [Theory]
    [InlineData("mulq d0,d1", 0xAA1234, 0xBB5678, 0x260060, 0x0626, 3)] // 1234 * 5678 = 06260060
    [InlineData("mulq d0,d1", 0x00FFFE, 0x004000, 0xFF8000, 0xFFFF, 3)] // -2 * 4000 = FFFF8000
    [InlineData("mulq d0,d1", 0x008000, 0x008000, 0x000000, 0x4000, 3)]
    [InlineData("mulql d0,d1", 0x001234, 0x005678, 0x260060, 0xBEEF, 2)]
    [InlineData("mulql -3,d1", 0, 0x000100, 0xFFFD00, 0xBEEF, 2)]
    [InlineData("mulql 0x1000,d1", 0, 0x00FFFF, 0xFFF000, 0xBEEF, 3)]
    [InlineData("mulqh d0,d1", 0x001234, 0x005678, 0x000626, 0xBEEF, 2)]
    [InlineData("mulqh -128,d1", 0, 0x004000, 0xFFFFE0, 0xBEEF, 2)] // FFE00000
    [InlineData("mulqh -0x8000,d1", 0, 0x007FFF, 0xFFC000, 0xBEEF, 3)] // C0008000
    public void The_quick_multiplies_are_signed_and_keep_the_flags(
        string instruction,
        int d0,
        int d1,
        int result,
        int mdr,
        int cycles
    )
    {
        var (bench, spent) = Execute(instruction, psw: 0xA5, $"mov 0xBEEF,d0; mov d0,mdr; mov {d0},d0; mov {d1},d1");
        var registers = bench.Machine.Registers;

        Assert.Equal(
            (d0, result, mdr, 0xA5, cycles),
            (registers.D[0], registers.D[1], registers.Mdr, registers.Psw, spent)
        );
        Assert.Equal(["mn102h-cycles", "mulq-signed"], bench.Machine.Inferred);
    }

    [Theory]
    [InlineData("mov 0x7FFF,d0; pxst; add 1,d0", 0x007FFF, 0x000A)]
    [InlineData("mov -0x8000,d0; pxst; sub 1,d0", 0xFF8000, 0x0028)]
    [InlineData("mov 5,d0; pxst; add 1,d0", 0x000006, 0x0000)]
    [InlineData("mov 0x7FFE,d0; pxst; add 1,d0; add 1,d0", 0x008000, 0x000A)]
    [InlineData("mov 0x7FFE,d0; or 0x8000,psw; add 1,d0; add 1,d0; add 1,d0", 0x007FFF, 0x800A)]
    [InlineData("mov 0x7FFF,d0; or 0x8000,psw; pxst; add 1,d0", 0x008000, 0x800A)]
    [InlineData("mov 0x7FFF,a0; pxst; add 1,a0; mov a0,d0", 0x008000, 0x000A)]
    [InlineData("mov 0x7FFF,d0; mov 1,d1; or 0x8000,psw; addc d1,d0", 0x008000, 0x800A)]
    public void Saturation_clamps_add_and_sub_into_a_data_register(string code, int d0, int psw)
    {
        var bench = Start(code).RunTo("idle");

        Assert.Equal((d0, psw), (bench.Machine.Registers.D[0], bench.Cpu.StatusWord));
        Assert.Equal(["saturation"], bench.Warnings);
    }

    [Fact]
    public void Pxst_takes_two_cycles_and_is_warned_of_before_anything_but_a_sum()
    {
        var (bench, spent) = Execute("pxst", psw: 0x55);
        Assert.Equal((2, 0x55), (spent, bench.Cpu.StatusWord));

        bench.RunTo("idle");
        Assert.Equal(["saturation", "stray-pxst"], bench.Warnings);
    }

    /// <summary>
    /// Runs one instruction with 5A at 8002, which A0 to A3 point near and <c>far</c> names with 24 bits.
    /// </summary>
    private (Bench Bench, int Cycles) Execute(string instruction, int psw, string setup = "")
    {
        var bench = Start(
            $"mov 0x8000,a0; mov 0x8003,a1; mov 0x8001,a2; mov 0x8004,a3; {setup}\n"
                + $"here: {instruction}\nnext: nop\npast: far = 0x8002"
        );
        bench.Write8(0x8002, 0x5A).RunTo("here").Cpu.StatusWord = psw;
        var before = bench.Machine.Cycles;
        bench.Run("1cycle");
        return (bench, (int)(bench.Machine.Cycles - before));
    }

    public sealed class Interpreted() : AdditionTests(Engines.Interpreter);

    public sealed class Compiled() : AdditionTests(Engines.Eager);
}
