using Mn102.Emulation;
using Mn102.Emulation.Bus;

namespace Mn102.Tests.Cpu;

/// <summary>
/// Registers are assumed to have no wait states. These tests use other values, to show that correcting the guess works.
/// </summary>
public abstract class WaitStateTests(MachineOptions engine)
    : EngineTests(engine with { WaitStates = new WaitStates(TvRegisters: 2, CoreRegisters: 5) })
{
    /// <summary>Each of these instructions takes one cycle by itself.</summary>
    [Theory]
    [InlineData("mov (RAM_START),d0", 1)]
    [InlineData("mov (RMTC),d0", 1 + 2)]
    [InlineData("mov d0,(RMTC)", 1 + 2)]
    [InlineData("movbu (TM0BR),d0", 1 + 5)]
    [InlineData("movb d0,(TM0BR)", 1 + 5)]
    public void An_access_waits_as_long_as_its_area_of_registers_asks(string access, int cycles)
    {
        var bench = Start(access);
        var start = bench.Machine.Cycles;

        bench.RunTo("idle");

        Assert.Equal(cycles, bench.Machine.Cycles - start);
    }

    [Fact]
    public void Every_lap_of_a_polling_loop_waits()
    {
        const int Laps = 100_000;
        const int CyclesPerLap = 1 + 5 + 2;
        var bench = Start("movbu (TM0BR),d0; bra main");
        var start = bench.Machine.Instructions;

        bench.Run($"{Laps * CyclesPerLap}cycles");

        Assert.Equal(2 * Laps, bench.Machine.Instructions - start);
    }

    public sealed class Interpreted() : WaitStateTests(Engines.Interpreter);

    public sealed class Compiled() : WaitStateTests(Engines.Eager);
}
