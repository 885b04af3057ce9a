using Mn102.Emulation;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Tests.Cpu;

/// <summary>
/// What ROM correction and debuggers hook into. Each test lets its loop run first, so that the hook meets decoded or
/// compiled code.
/// </summary>
public abstract class HookTests(MachineOptions engine) : EngineTests(engine)
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void A_patch_changes_fetches_and_not_loads()
    {
        var (bench, device) = Warm("mov 0x11,d0; load: movbu (main+1),d1; bra main");
        var operand = bench.Address("main") + 1;
        List<string> seen = [];
        var start = device.Scheduler.Cycle;
        device.Cpu.PatchExecuted += address => seen.Add($"run {address - operand} at {device.Scheduler.Cycle - start}");
        device.Cpu.PatchedDataRead += address =>
            seen.Add($"read {address - operand} at {device.Scheduler.Cycle - start}");

        device.Cpu.SetPatches(new Dictionary<int, byte> { [operand] = 0x22 });
        bench.Run("12cycles");
        Assert.Equal([0x22, 0x11, 0, 0], bench.Machine.Registers.D);
        Assert.Equal((0x22, 0x11), (device.Cpu.FetchCode(operand), device.Peek(operand)));

        device.Cpu.SetPatches(new Dictionary<int, byte>());
        bench.Run("12cycles");
        Assert.Equal([0x11, 0x11, 0, 0], bench.Machine.Registers.D);
        Assert.Equal(["run 0 at 0", "read 0 at 1", "run 0 at 6", "read 0 at 7"], seen);
    }

    [Fact]
    public void An_interrupt_requested_by_a_patch_follows_its_instruction()
    {
        var (bench, device) = Warm("nop; patched: mov 0x11,d0; next: nop; bra main");
        device.Cpu.PatchExecuted += _ => device.TrapUndefinedInstruction();
        device.Cpu.SetPatches(new Dictionary<int, byte> { [bench.Address("patched") + 1] = 0x22 });

        bench.RunTo(Bench.Entry);

        Assert.Equal(
            (0x22, bench.Address("next")),
            (bench.Machine.Registers.D[0], BitConverter.ToInt32(bench.Machine.Peek(0x9FFC, 4)))
        );
    }

    [Fact]
    public void A_breakpoint_stops_each_lap_until_it_is_removed()
    {
        var (bench, device) = Warm("add 1,d0; second: add 1,d1; bra main");
        var laps = bench.Machine.Registers.D[0];
        device.Cpu.Breakpoints.Add(bench.Address("second"));

        Assert.Equal(StopReason.Break, bench.Run("1s"));
        Assert.Equal(StopReason.Break, bench.Run("1s"));
        Assert.Equal([laps + 1, laps, 0, 0], bench.Machine.Registers.D);
        Assert.Equal(StopReason.Break, device.Run(Duration.Parse("1s"), null, Cancellation, resume: true));
        Assert.Equal([laps + 2, laps + 1, 0, 0], bench.Machine.Registers.D);

        device.Cpu.Breakpoints.Remove(bench.Address("second"));
        Assert.Equal(StopReason.For, bench.Run("100cycles"));
    }

    [Theory]
    [InlineData("nop")]
    [InlineData("mov 0x8007,d0; mov d0,(CPUM)")] // HALT
    public void An_alarm_can_request_a_stop(string code)
    {
        var bench = Start(code);
        var device = bench.Machine.Device;
        device.Scheduler.CreateAlarm(device.RequestStop).SetAtCycle(1000);

        Assert.Equal(StopReason.Break, bench.Run("1s"));
        Assert.InRange(bench.Machine.Cycles, 1000, 1001);
        Assert.Equal(StopReason.For, bench.Run("100cycles"));
    }

    [Fact]
    public void A_run_split_by_counts_steps_and_breakpoints_ends_the_same()
    {
        const string Code = "add 3,d0; product: mul d0,d1; bcs main; add d0,d1; mov d1,(0x8000); bra main";
        var whole = Start(Code);
        var split = Start(Code);
        var device = split.Machine.Device;
        whole.Machine.Device.Run(null, null, Cancellation, untilInstructions: 5000);

        Assert.Equal(StopReason.Break, device.Run(null, null, Cancellation, untilInstructions: 1234));
        Assert.Equal(1234, split.Machine.Instructions);
        Assert.Equal(StopReason.Break, device.Step(null, Cancellation));
        Assert.Equal(1235, split.Machine.Instructions);
        device.Cpu.Breakpoints.Add(split.Address("product"));
        while (split.Machine.Instructions < 5000)
            device.Run(null, null, Cancellation, untilInstructions: 5000, resume: true);

        Assert.Equal(Outcome(whole), Outcome(split));

        static (long, long, string, long) Outcome(Bench bench) =>
            (
                bench.Machine.Instructions,
                bench.Machine.Cycles,
                bench.Hex(0x8000, 2),
                bench.Machine.Warnings.Single().Count
            );
    }

    [Fact]
    public void A_step_is_one_instruction_or_one_interrupt_entry_and_the_observer_hears_of_each()
    {
        var bench = Start("mov 1,d0; beq idle; trap: .byte 0xFF", handler: "rti");
        var device = bench.Machine.Device;
        var trace = new Trace();
        var main = bench.Address("main");
        device.Cpu.Observer = trace;

        var stops = Enumerable.Range(0, 5).Select(_ => (device.Step(null, Cancellation), (int)bench.Cpu.Pc)).ToList();

        Assert.Equal(
            new[] { main + 2, main + 4, main + 5, Bench.Entry, main + 5 }.Select(pc => (StopReason.Break, pc)),
            stops
        );
        Assert.Equal(
            [
                (main, "Move", 1),
                (main + 2, "Branch", 1),
                (main + 5, "level 0", 9),
                (Bench.Entry, "ReturnFromInterrupt", 6),
            ],
            trace
        );
    }

    [Fact]
    public void An_observer_hears_of_every_instruction_of_a_run()
    {
        var (bench, device) = Warm("nop; bra main");
        var trace = new Trace();
        device.Cpu.Observer = trace;

        bench.Run("300cycles");

        Assert.Equal((200, 300), (trace.Count, trace.Sum(entry => entry.Cycles)));
    }

    [Fact]
    public void A_watchpoint_reports_the_accesses_that_touch_it()
    {
        var (bench, device) = Warm(
            "mov 0x1234,d0; store: mov d0,(0x8000); mov d0,(0x8002); load: movbu (0x8001),d1; "
                + "io: mov (IAGR),d2; bra main"
        );
        var iagr = RegisterNames.AddressOf("IAGR");
        List<(int Pc, int Address, int Bytes, bool IsWrite, int Value)> seen = [];
        device.Cpu.Data.Accessed += (address, bytes, isWrite, value) =>
            seen.Add(((int)bench.Cpu.Pc, address, bytes, isWrite, value));
        device.Cpu.Data.Watch(new AddressRange(0x8001, 0x8002), reads: true, writes: true);
        device.Cpu.Data.Watch(new AddressRange(0x8002, 0x8004), reads: true, writes: false);
        device.Cpu.Data.Watch(new AddressRange(iagr, iagr + 2), reads: true, writes: false);

        device.Run(null, null, Cancellation, bench.Machine.Instructions + 6);
        device.Cpu.Data.Unwatch(new AddressRange(0x8001, 0x8002), reads: true, writes: true);
        bench.RunTo("io");

        Assert.Equal(
            [
                (bench.Address("store"), 0x8000, 2, true, 0x1234),
                (bench.Address("load"), 0x8001, 1, false, 0x12),
                (bench.Address("io"), iagr, 2, false, 0),
            ],
            seen
        );
    }

    [Fact]
    public void Poked_and_replaced_code_is_seen_by_the_next_fetch()
    {
        var (bench, device) = Warm("mov 0x11,d0; bra main");
        var operand = bench.Address("main") + 1;

        Assert.True(device.Poke(operand, 0x22));
        Assert.False(device.Poke(RegisterNames.AddressOf("CPUM"), 0x22));
        bench.Run("9cycles");
        Assert.Equal(0x22, bench.Machine.Registers.D[0]);

        device.Memory.Bytes[operand] = 0x33;
        device.MemoryReplaced(MemoryMap.Rom);
        bench.Run("9cycles");
        Assert.Equal(0x33, bench.Machine.Registers.D[0]);
    }

    private (Bench Bench, Device Device) Warm(string loop)
    {
        var bench = Start(loop);
        bench.Run("1000cycles");

        // Running to the address would drop the compiled code that holds it.
        var device = bench.Machine.Device;
        while (bench.Cpu.Pc != bench.Address("main"))
            device.Step(null, Cancellation);
        Assert.NotEqual(0, device.Cpu.Jit?.CachedInstructions);
        return (bench, device);
    }

    private sealed class Trace : List<(int Address, string What, int Cycles)>, ICpuObserver
    {
        public void Executed(int address, Operation operation, int cycles) => Add((address, $"{operation}", cycles));

        public void EnteredInterrupt(int returnAddress, int level, int cycles) =>
            Add((returnAddress, $"level {level}", cycles));
    }

    public sealed class Interpreted() : HookTests(Engines.Interpreter);

    public sealed class Compiled() : HookTests(Engines.Eager);
}
