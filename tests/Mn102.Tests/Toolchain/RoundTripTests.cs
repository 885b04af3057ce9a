using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Contents;
using Mn102.Toolchain.Disassembling;

namespace Mn102.Tests.Toolchain;

/// <summary>Disassembling and assembling again gives the same bytes at the same addresses.</summary>
public class RoundTripTests
{
    public static TheoryData<string> Programs =>
        [.. Directory.GetFiles(Repository.Data("programs"), "*.elf").Select(path => Path.GetFileName(path))];

    [Theory, MemberData(nameof(Programs))]
    public void A_compiled_program_comes_back(string program)
    {
        var image = FirmwareImage.Load(Repository.Data("programs", program));

        AssertComesBack(image);
        AssertComesBack(new FirmwareImage(program, image.Segments));
    }

    [Theory]
    [InlineData(0)] // branches wrap round, downwards
    [InlineData(0x7C00)] // over the registers and into RAM
    [InlineData(0x80000)]
    [InlineData(0xFFF800)] // and upwards
    public void Random_bytes_and_oversized_instructions_come_back(int address)
    {
        var random = new Random(address);
        for (var i = 0; i < 12; i++)
        {
            var bytes = new byte[0x800];
            random.NextBytes(bytes);
            if (i % 3 > 0)
                FillWithInstructions(bytes, address, random, onlyFlow: i % 3 == 2);
            var cut = random.Next(1, bytes.Length - 8);
            Segment[] segments =
                i % 2 == 0
                    ? [new(address, bytes)]
                    : [new(address, bytes[..cut]), new(address + cut + 3, bytes[(cut + 3)..])];
            var entries = Enumerable.Range(0, 20).Select(_ => address + random.Next(cut));
            AssertComesBack(new FirmwareImage("random.bin", segments), [.. entries]);
        }
    }

    [Fact]
    public void Jumps_at_the_edge_of_each_size_come_back()
    {
        string[] opcodes = ["FC", "FD", "F4E0", "F4E1"];
        int[] edges = [-0x8000, -0x80, 0x80, 0x8000];
        var distances = edges.SelectMany(edge => Enumerable.Range(edge - 5, 10));
        var jumps = opcodes.SelectMany(opcode => distances.Select(distance => (opcode, distance)));
        foreach (var (opcode, distance) in jumps)
        {
            byte[] jump =
            [
                .. Convert.FromHexString(opcode),
                .. BitConverter.GetBytes(distance)[..((opcode.Length / 2) + 1)],
            ];
            var filler = Enumerable.Repeat((byte)0xFF, Math.Abs(distance) + 8).ToArray();
            var image = new FirmwareImage("edge.bin", [new Segment(0x100000, [.. filler, .. jump, .. filler])]);
            AssertComesBack(image, 0x100000 + filler.Length);
        }
    }

    [Fact]
    public void Text_with_the_assemblers_own_marks_comes_back()
    {
        const byte Rts = 0xFE;
        var text = "words ; and # more /* then \\ a \"quote\" or 'x' */ tabs\t\r\n\\\0ends in \\\0"u8;

        AssertComesBack(new FirmwareImage("text.bin", [new Segment(0x80000, [Rts, .. text])]));
    }

    [Fact]
    public void Awkward_names_stay_names()
    {
        // csharpier-ignore
        string[] names =
        [
            "twice", "twice", "d0", "PSW", "1st", ".", "a b", "x\n.byte 1", "a;nop", "größe", "OSD1", "mov", "reset",
            "loc_080000", "__stack_top", "__data_start", "/*", ".text", "x", "b", "twice_080001",
        ];
        var bytes = Convert.FromHexString(string.Concat(Enumerable.Repeat("F47403000800" + "C0067F" + "E8F6", 3)));
        List<Symbol> symbols =
        [
            .. names.Select((name, at) => new Symbol(name, 0x80000 + at, IsGlobal: at % 2 == 0, IsConstant: false)),
        ];

        AssertComesBack(new FirmwareImage("a\n.byte 1 /*.bin", [new Segment(0x80000, bytes)]) { Symbols = symbols });
    }

    [Fact]
    public void The_commands_give_back_the_same_file()
    {
        using var folder = new TempFolder();
        var bytes = new byte[4096];
        new Random(102).NextBytes(bytes);

        Assert.Equal(
            0,
            Command.Run("disasm", folder.Write("dump.bin", bytes), "--linear", "-o", folder["out.s"]).ExitCode
        );
        Assert.Equal(0, Command.Run("asm", folder["out.s"], "-o", folder["out.bin"]).ExitCode);
        Assert.Equal(bytes, File.ReadAllBytes(folder["out.bin"]));
    }

    /// <summary>
    /// Random values seldom fit a shorter form or point into the image, and those are the ones that need care.
    /// </summary>
    private static void FillWithInstructions(byte[] bytes, int address, Random random, bool onlyFlow)
    {
        var forms = InstructionTable
            .Forms.Where(form => !onlyFlow || form.Operation is Operation.Jump or Operation.Call)
            .ToList();
        int[] edges = [0, 0x7F, 0x80, 0x100, -0x80, 0x7F06, 0x7FFF, -0x8000, 0xFFFF, 0x800000];
        for (var at = 0; at + InstructionForm.MaxLength < bytes.Length; )
        {
            var form = forms[random.Next(forms.Count)];
            var opcodes = form.Encoding.Opcodes(form);
            var instruction = opcodes[random.Next(opcodes.Count)];
            for (var i = 0; i < form.Operands.Count; i++)
            {
                var value = random.Next(3) switch
                {
                    0 => edges[random.Next(edges.Length)] + random.Next(-3, 4),
                    1 => random.Next(-200, 200),
                    _ => address + random.Next(bytes.Length),
                };
                instruction = instruction.With(i, instruction[i] with { Value = value });
            }

            form.Encoding.Encode(instruction, bytes.AsSpan(at));
            at += form.Length;
        }
    }

    private static void AssertComesBack(FirmwareImage image, params int[] entries)
    {
        foreach (var linear in new[] { false, true })
        {
            var again = Bench.Assemble(Disassembler.Run(image, RegisterMap.Default, entries, linear).Source);
            Assert.Equal(Contents(image), Contents(again));
        }
    }

    private static string[] Contents(FirmwareImage image) =>
        [.. image.Segments.Select(segment => $"{segment.Address:X6}: {Convert.ToHexString(segment.Bytes)}")];
}
