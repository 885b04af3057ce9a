using Mn102.Emulation;

namespace Mn102.Tests.Cpu;

/// <summary>Counts are worked out from the cycles in the instruction table.</summary>
public abstract class WaitLoopTests(MachineOptions engine) : EngineTests(engine)
{
    private const long Laps = 3_000_000;

    [Theory]
    [InlineData("bra main", 2, 1)]
    [InlineData("mov (0x8000),d0; cmp 0,d0; beq main", 1 + 1 + 2, 3)]
    [InlineData("tbz (0x8000)3,main", 5, 1)]
    [InlineData("tbz (TM0UDICL)4,main", 5, 1)] // TM0UDIR, which only an alarm sets
    [InlineData("jsr poll; jsr poll; bra main; poll: movbu (0x8000),d0; btst 1,d0; rts", (2 * (4 + 1 + 2 + 5)) + 2, 9)]
    public void A_loop_that_only_waits_is_skipped_and_counted_in_full(string loop, int cycles, int instructions)
    {
        var bench = RunLaps(loop, cycles, instructions);

        Assert.InRange(bench.Machine.Device.Cpu.WaitLoops.SkippedCycles, Laps * cycles * 3 / 4, Laps * cycles);
    }

    [Theory]
    [InlineData("add 1,d0; bra main", 3, 2)]
    [InlineData("mov (0x8000),d0; add 1,d0; mov d0,(0x8000); sub d0,d0; bra main", 6, 5)] // only memory changes
    [InlineData("movbu (TM0BC),d0; bra main", 3, 2)] // TM0BC is worked out from the clock
    [InlineData("mov (IAGR),d0; bra main", 3, 2)] // the interrupt controller hears of reads of IAGR
    public void A_loop_that_does_or_may_do_something_is_run(string loop, int cycles, int instructions) =>
        Assert.Equal(
            0,
            RunLaps(loop, cycles, instructions, laps: Laps / 10).Machine.Device.Cpu.WaitLoops.SkippedCycles
        );

    [Fact]
    public void A_polling_loop_that_is_warned_of_counts_every_lap()
    {
        var machine = RunLaps("mov (TM0UDICL),d0; bra main", 3, 2, laps: 10_000).Machine;

        Assert.Equal(10_000, machine.Notes.Concat(machine.Warnings).Max(entry => entry.Count));
    }

    [Fact]
    public void A_skipped_loop_ends_on_the_lap_that_sees_the_change()
    {
        var bench = Start("mov (0x8000),d0; cmp 0,d0; beq main");
        var device = bench.Machine.Device;
        var start = bench.Machine.Cycles;
        device.Scheduler.CreateAlarm(() => device.Poke(0x8000, 1)).SetAtCycle(start + 1_500_001);

        bench.RunTo("idle");

        // The load at 1,500,000 is too early. The one at 1,500,004 sees it, and the branch that is not taken costs 1.
        Assert.Equal(1_500_007, bench.Machine.Cycles - start);
        Assert.NotEqual(0, device.Cpu.WaitLoops.SkippedCycles);
    }

    private Bench RunLaps(string loop, int cycles, int instructions, long laps = Laps)
    {
        var bench = Start(loop);
        var before = (bench.Machine.Cycles, bench.Machine.Instructions);

        bench.Run($"{laps * cycles}cycles");

        Assert.Equal(
            (before.Cycles + (laps * cycles), before.Instructions + (laps * instructions), bench.Address("main")),
            (bench.Machine.Cycles, bench.Machine.Instructions, (int)bench.Cpu.Pc)
        );
        return bench;
    }

    public sealed class Interpreted() : WaitLoopTests(Engines.Interpreter);

    public sealed class Compiled() : WaitLoopTests(Engines.Eager);
}
