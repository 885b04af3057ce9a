using System.Globalization;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Images;

namespace Mn102.Tests.Cpu;

public abstract class ProgramTests(MachineOptions engine)
{
    private static readonly Dictionary<string, string[]> Expected = Repository
        .TableRows(Repository.Data("programs", "expected.tsv"))
        .ToDictionary(row => row[0]);

    public static TheoryData<string> Programs => [.. Expected.Keys];

    public static TheoryData<string> Chips => [.. ChipModel.All.Select(chip => chip.Name)];

    [Theory, MemberData(nameof(Programs))]
    public void A_compiled_program_gives_its_checksum_cycles_and_instructions_with_no_warning(string name) =>
        Run(name, ChipModel.Mn102H75K);

    [Theory, MemberData(nameof(Chips))]
    public void Every_part_runs_the_same_program(string chip) =>
        Run("structs-O2", ChipModel.All.Single(model => model.Name == chip));

    [Fact]
    public void A_run_in_many_small_pieces_ends_the_same() =>
        Run("divide-O2", ChipModel.Mn102H75K, piece: Duration.FromCycles(7));

    private void Run(string name, ChipModel chip, Duration? piece = null)
    {
        var expected = Expected[name];
        var cycles = long.Parse(expected[2], CultureInfo.InvariantCulture);
        var image = FirmwareImage.Load(Repository.Data("programs", name + ".elf"));
        var machine = new Machine(image, engine with { Chip = chip, Board = BoardDefinition.ReferenceTv });

        StopReason stop;
        do
        {
            stop = machine.Run(
                piece ?? Duration.FromCycles(cycles),
                image.FindSymbol("done"),
                TestContext.Current.CancellationToken
            );
        } while (stop == StopReason.For && machine.Cycles < cycles);

        Assert.Equal(StopReason.Until, stop);
        Assert.Equal(
            expected,
            new[]
            {
                name,
                $"{BitConverter.ToUInt32(machine.Peek(0x8000, 4)):X8}",
                $"{machine.Cycles}",
                $"{machine.Instructions}",
            }
        );
        Assert.Empty(machine.Warnings);

        // With the default settings, most of these programs are over before anything is compiled.
        if (engine == Engines.Hasty && piece is null)
            Assert.NotEqual(0, machine.Device.Cpu.Jit!.Instructions);
    }

    public sealed class Interpreted() : ProgramTests(Engines.Interpreter);

    public sealed class Compiled() : ProgramTests(Engines.Default);

    public sealed class CompiledSooner() : ProgramTests(Engines.Hasty);
}
