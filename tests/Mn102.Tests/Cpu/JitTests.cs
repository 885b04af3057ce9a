using System.Runtime.CompilerServices;
using Mn102.Emulation;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Images;

namespace Mn102.Tests.Cpu;

/// <summary>
/// When code is compiled and when it is dropped. That it does the right thing is for the other classes to show.
/// </summary>
public class JitTests
{
    private const string Loop = "add 1,d0; mov d0,(0x8000); mov (0x8100),d1; add d1,d2; bra main";

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_short_run_compiles_nothing()
    {
        var bench = new Bench(Loop, options: Engines.Default);

        bench.Run("1000000cycles");

        Assert.Equal(0, bench.Machine.Device.Cpu.Jit!.Compilations);
    }

    [Fact]
    public void By_default_a_long_run_comes_to_run_compiled_code()
    {
        var bench = new Bench(Loop, options: Engines.Default);
        var jit = bench.Machine.Device.Cpu.Jit!;

        for (var piece = 0; piece < 20_000 && jit.Instructions == 0; piece++)
            bench.Run("1000000cycles");

        Assert.NotEqual(0, jit.Instructions);
    }

    [Theory]
    [InlineData("crc32")]
    [InlineData("parser")]
    [InlineData("recursion")]
    public void Nearly_all_of_a_c_program_ends_up_compiled(string name)
    {
        var machine = new Machine(FirmwareImage.Load(Repository.Data("programs", name + ".elf")), Engines.Hasty);

        machine.Run(Duration.FromCycles(20_000_000), cancellation: Cancellation);

        Assert.InRange(machine.Device.Cpu.Jit!.Instructions, machine.Instructions * 98 / 100, machine.Instructions);
    }

    [Theory]
    [InlineData("movbu (TM2BC),d0")]
    [InlineData("movbu (a0),d0")]
    public void One_compilation_serves_the_code_after_each_register_access_of_a_loop(string access)
    {
        var accessAndWork = $"{access}; .rept 19; add d0,d1; .endr";
        var loop = $".include \"mn102.inc\"; mov TM2BC,a0; 1: .rept 4; {accessAndWork}; .endr; bra 1b";
        var bench = new Bench(loop, options: Engines.Hasty);
        var jit = bench.Machine.Device.Cpu.Jit!;

        bench.Run("200000cycles");

        // Of each lap's 81 instructions, 77 need no bus.
        Assert.Equal(1, jit.Compilations);
        Assert.InRange((double)jit.Instructions / bench.Machine.Instructions, 0.9, 77.0 / 81);
    }

    [Fact]
    public void Replacing_ram_keeps_the_code_in_rom()
    {
        var bench = new Bench(Loop, options: Engines.Hasty);
        var device = bench.Machine.Device;
        var jit = bench.Machine.Device.Cpu.Jit!;
        bench.Run("50000cycles");

        device.MemoryReplaced(MemoryMap.Ram);
        Assert.NotEqual(0, jit.CachedInstructions);
        device.MemoryReplaced(MemoryMap.Rom);
        Assert.Equal(0, jit.CachedInstructions);
    }

    [Fact]
    public void A_change_while_a_region_is_being_compiled_is_not_missed()
    {
        var options = Engines.Hasty with { Jit = Engines.Hasty.Jit with { InBackground = true } };
        var bench = new Bench("mov 1,d1; add d1,d0; bra main", options: options);
        var device = bench.Machine.Device;
        var jit = bench.Machine.Device.Cpu.Jit!;
        for (var piece = 0; piece < 50_000_000 && jit.Compilations == 0; piece++)
            bench.Run("40cycles");

        device.Poke(bench.Address("main") + 1, 2);
        for (var piece = 0; piece < 20_000 && jit.Instructions == 0; piece++)
            bench.Run("1000000cycles");
        bench.Run("1000cycles");
        var before = bench.Machine.Registers.D[0];
        bench.Run("4000cycles");

        Assert.NotEqual(0, jit.Instructions);
        Assert.Equal(2000, (bench.Machine.Registers.D[0] - before) & 0xFFFFFF);
    }

    [Fact]
    public void A_machine_that_has_compiled_code_is_collected_like_any_object()
    {
        var processor = RunAndAbandon();

        GC.Collect();

        Assert.False(processor.IsAlive);

        [MethodImpl(MethodImplOptions.NoInlining)]
        static WeakReference RunAndAbandon()
        {
            var bench = new Bench(Loop, options: Engines.Default);
            for (var piece = 0; piece < 20_000 && bench.Machine.Device.Cpu.Jit!.Compilations == 0; piece++)
                bench.Run("1000000cycles");
            return new WeakReference(bench.Machine.Device.Cpu);
        }
    }

    [Fact]
    public void A_stack_that_wraps_round_the_address_space_is_not_taken_for_plain()
    {
        const string Code =
            "mov 0x2000,a3; 1: add -8,a3; mov a3,(4,a3); jsr leaf; "
            + "cmp 0xFFF000,a3; bnex 1b; bra idle; leaf: mov (8,a3),a0; rts";
        var bench = new Bench(Code, options: Engines.Hasty with { Chip = ChipModel.Core }).RunTo("idle");

        Assert.Equal(("F8FFFF00", "00000000", "080000"), (bench.Hex(0xFFFFFC, 4), bench.Hex(4, 4), bench.Hex(12, 3)));
        Assert.Equal(0xFFF000, bench.Machine.Registers.A[0]);
        Assert.NotEqual(0, bench.Machine.Device.Cpu.Jit!.Instructions);
    }
}
