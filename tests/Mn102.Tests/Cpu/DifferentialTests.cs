using System.Globalization;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Images;

namespace Mn102.Tests.Cpu;

/// <summary>
/// Random programs must run alike however they are executed. The reference is the interpreter with an observer, which
/// makes it take one instruction at a time and skip nothing. Set MN102_SEEDS to try more programs.
/// </summary>
public class DifferentialTests
{
    private const int Pieces = 6;
    private const int MostPieceCycles = 150_000;

    private static readonly int SeedCount = int.Parse(
        Environment.GetEnvironmentVariable("MN102_SEEDS") ?? "6",
        CultureInfo.InvariantCulture
    );

    private static readonly JitSettings Cramped = Engines.Hasty.Jit with
    {
        RegionInstructions = 30,
        CacheInstructions = 400,
    };

    private static readonly (string Name, MachineOptions Options)[] Contenders =
    [
        ("interpreter", Engines.Interpreter),
        ("eager", Engines.Eager),
        ("hasty", Engines.Hasty),
        ("cramped", Engines.Hasty with { Jit = Cramped }),
        ("threaded", Engines.Hasty with { Jit = Engines.Hasty.Jit with { InBackground = true } }),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, SeedCount)];

    [Theory, MemberData(nameof(Seeds))]
    public void A_random_program_runs_the_same_on_every_engine(int seed)
    {
        var image = Bench.Assemble(new RandomProgram(seed).ToString());
        var (reference, census) = Observed(image);
        var expected = RunInPieces(reference, seed);
        Assert.True(census.Interrupts > 100, $"only {census.Interrupts} interrupts");
        Assert.True(census.Cycles < reference.Cycles, "no DMA stall");

        foreach (var (name, options) in Contenders)
        {
            var machine = Start(image, options);
            foreach (var (wanted, found) in expected.Zip(RunInPieces(machine, seed)))
                Assert.True(wanted == found, $"expected {wanted}\n{name} has {found}");
            if (machine.Device.Cpu.Jit is not { Settings.InBackground: false } compiler)
                continue;

            Assert.True(
                compiler.Instructions > 2000,
                $"{name} compiled {compiler.Instructions} of {machine.Instructions}"
            );
            Assert.InRange(compiler.CachedInstructions, 1, compiler.Settings.CacheInstructions);
        }
    }

    [Fact]
    public void The_random_programs_execute_every_form()
    {
        HashSet<InstructionForm> executed = [];
        for (var seed = 1; seed <= SeedCount; seed++)
        {
            var (machine, census) = Observed(Bench.Assemble(new RandomProgram(seed).ToString()));
            machine.Run(Duration.FromCycles(MostPieceCycles), cancellation: TestContext.Current.CancellationToken);
            foreach (var address in census.Addresses)
            {
                if (machine.Device.Cpu.Code.TryDecode((uint)address, out var instruction))
                    executed.Add(instruction.Form);
            }
        }

        Assert.Empty(InstructionTable.Forms.Except(executed));
    }

    private static Machine Start(FirmwareImage image, MachineOptions options) =>
        new(image, options with { Board = BoardDefinition.ReferenceTv });

    private static (Machine Machine, Census Census) Observed(FirmwareImage image)
    {
        var machine = Start(image, Engines.Interpreter);
        var census = new Census();
        machine.Device.Cpu.Observer = census;
        return (machine, census);
    }

    /// <summary>The whole state after each piece, a line for each part of it.</summary>
    private static List<string> RunInPieces(Machine machine, int seed)
    {
        var random = new Random(seed);
        List<string> lines = [];
        for (var piece = 0; piece < Pieces; piece++)
        {
            var length = random.Next(MostPieceCycles / 2, MostPieceCycles);
            var instructions = piece % 2 == 0 ? long.MaxValue : machine.Instructions + (length / 4);
            var stop = machine.Device.Run(
                Duration.FromCycles(length),
                null,
                TestContext.Current.CancellationToken,
                instructions
            );
            lines.Add($"{stop} after {machine.Cycles} cycles and {machine.Instructions} instructions");
            lines.AddRange(Describe(machine));
        }

        return lines;
    }

    private static IEnumerable<string> Describe(Machine machine)
    {
        const int RowBytes = 32;
        var cpu = machine.Device.Cpu.State;
        yield return $"tick {machine.Scheduler.Now}";
        yield return $"PC {cpu.Pc:X} PSW {cpu.StatusWord:X} MDR {cpu.Mdr:X} {string.Join(' ', cpu.Registers)}";
        yield return $"{cpu.Flags16} {cpu.Flags24} {cpu.SaturationInverted}";
        foreach (var range in new[] { MemoryMap.Ram, MemoryMap.TvRegisters, MemoryMap.CoreRegisters })
        {
            foreach (var (row, bytes) in machine.Peek(range.Start, range.Length).Chunk(RowBytes).Index())
                yield return $"{range.Start + (RowBytes * row):X}: {Convert.ToHexString(bytes)}";
        }

        var logged = machine.Warnings.Concat(machine.Notes);
        yield return string.Join('\n', logged.Select(entry => $"{entry.Pc:X} {entry.Count} {entry.Message}"));
        yield return string.Join(' ', machine.Inferred.Concat(machine.ScreenText));
    }

    private sealed class Census : ICpuObserver
    {
        public HashSet<int> Addresses { get; } = [];

        public long Cycles { get; private set; }

        public int Interrupts { get; private set; }

        public void Executed(int address, Operation operation, int cycles)
        {
            Addresses.Add(address);
            Cycles += cycles;
        }

        public void EnteredInterrupt(int returnAddress, int level, int cycles)
        {
            Interrupts++;
            Cycles += cycles;
        }
    }
}
