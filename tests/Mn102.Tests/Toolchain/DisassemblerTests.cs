using System.Globalization;
using System.Text.RegularExpressions;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Images.Contents;
using Mn102.Toolchain.Disassembling;

namespace Mn102.Tests.Toolchain;

/// <summary>
/// What the disassembler makes of a program. <see cref="RoundTripTests"/> checks that its output assembles.
/// </summary>
public partial class DisassemblerTests
{
    [Theory]
    [InlineData("80 FB", "mov     -5,d0")]
    [InlineData("F7 C1 00 FE", "mov     (-0x200,a0),d1")]
    [InlineData("F1 5B", "mov     (d1,a2),d3")]
    [InlineData("F5 01 0F", "and     0x0F,d1")]
    [InlineData("F3 D4", "mov     d1,psw")]
    [InlineData("F5 CB 00 80 FB", "tbnz    (0x8000)3,here")]
    [InlineData("F4 E3 00 80 81", "bset    0x81,(0x8000)")]
    [InlineData("FC 00 80", "jmp     0xFF8103")]
    public void One_instruction_reads_as_the_assembler_takes_it(string hex, string text)
    {
        Assert.True(InstructionDecoder.TryDecode(Convert.FromHexString(hex.Replace(" ", "")), out var instruction));
        Assert.Equal(text, InstructionText.Format(instruction, 0x100, address => address == 0x100 ? "here" : null));
    }

    [Fact]
    public void Flow_is_followed_from_both_entries_and_the_rest_is_data()
    {
        var image = Stripped(
            """
            bra main; .byte 1,2,3,4,5,6; rti
            main: mov text,a0; jsr show; bra main; nop
            show: mov d0,(0x7F06); movbu (0x7F07),d1; rts
            text: .asciz "VOL \"1\"\n"; .space 100,0xFF
            """
        );
        string[] expected =
        [
            "OSD1 = 0x7F06",
            ".origin 0x080000",
            "reset:",
            "bra loc_080009",
            ".byte 0x01,0x02,0x03,0x04,0x05,0x06",
            "interrupt:",
            "rti",
            "loc_080009:",
            "mov text_08001B,a0",
            "jsr sub_080014",
            "bra loc_080009",
            ".byte 0xF6",
            "sub_080014:",
            "mov d0,(OSD1)",
            "movbu (OSD1+1),d1",
            "rts",
            "text_08001B:",
            ".asciz \"VOL \\\"1\\\"\\n\"",
            ".space 100,0xFF",
        ];

        Assert.Equal(expected, Statements(image));
    }

    [Theory]
    [InlineData("mov table,a0; add d0,a0; mov (0,a0),a0")]
    [InlineData("mov d0,a0; add table,a0; mov (0,a0),a0")]
    [InlineData("mov d0,a1; mov (table,a1),a0")]
    [InlineData("mov table,a1; mov (d0,a1),a0")]
    public void A_jump_table_is_followed_as_far_as_its_range_check_allows(string load)
    {
        var statements = Statements(
            Stripped(
                $"""
                cmp 1,d0; bhi done; add d0,d0; add d0,d0; {load}; jmp (a0)
                .balign 2
                table: .long one, two, beyond
                one: mov 11,d1
                two: mov 22,d1
                done: rts
                .byte 0xFF
                beyond: mov 33,d1; rts
                """
            )
        );

        Assert.Equal(2, statements.Count(statement => statement.StartsWith(".long loc_", StringComparison.Ordinal)));
        Assert.Contains("mov 11,d1", statements);
        Assert.DoesNotContain("mov 33,d1", statements);
    }

    [Fact]
    public void Even_short_strings_are_found_through_a_table_of_pointers() =>
        Assert.Equal(
            [
                ".long text_10000A",
                ".long text_10000D",
                "text_10000A:",
                ".asciz \"on\"",
                "text_10000D:",
                ".asciz \"off\"",
            ],
            Statements(Raw(0x100000, [0xEA, 0xFE, 0x0A, 0, 0x10, 0, 0x0D, 0, 0x10, 0, .. "on\0off\0"u8]))[3..]
        );

    [Fact]
    public void The_serial_loaders_entries_count_only_in_its_layout()
    {
        const string Start = "stop: bra stop; .org 8,0xFF; rti; .org 0x2010,0xFF\n";

        Assert.Contains("user_interrupt:", Statements(Stripped(Start + "jmp stop; .org 0x2018,0xFF; jmp stop")));
        Assert.DoesNotContain("nop", Statements(Stripped(Start + "nop; rts; .org 0x2018,0xFF; nop; rts")));
    }

    [Fact]
    public void An_entry_or_a_linear_sweep_reaches_code_that_nothing_calls()
    {
        using var folder = new TempFolder();
        var dump = folder.Write("dump.bin", [0xFE, 0xFF, 0xF6, 0xEB]);

        Assert.DoesNotContain("nop", Command.Run("disasm", dump).Out);
        Assert.Matches(
            @"entry_001002:\n +nop +# 001002  F6\n",
            Command.Run("disasm", dump, "--base", "0x1000", "--entry", "0x1002").Out
        );
        Assert.Matches(@"\.byte +0xFF .*\n +nop ", Command.Run("disasm", dump, "--linear").Out);
        Command.Run("disasm", dump, "--entry", "0x90000").AssertRefused("dump.bin", "0x090000", "0x080003");
        Command.Run("disasm", dump, "-o", dump).AssertRefused("already reads");
    }

    [Fact]
    public void Register_names_follow_corrections()
    {
        using var folder = new TempFolder();
        var map = folder.Write("map.tsv", "name address\nHCOUNT 7F1E");

        Assert.Contains(
            "(HCOUNT),d0",
            Command.Run("disasm", folder.Write("a.bin", [0xC8, 0x1E, 0x7F]), "--registers", map).Out
        );
    }

    [Fact]
    public void A_size_is_written_only_where_it_is_needed()
    {
        var bytes = Convert.FromHexString("8005" + "F80500" + "F71CFFFF" + "F4C0008000" + "C80080" + "FC0000" + "FE");
        string[] expected =
        [
            "mov 5,d0",
            "mov 5:16,d0",
            "sub -1:16,d0",
            "mov (0x8000:24),d0",
            "mov (0x8000),d0",
            "jmp loc_000014:16",
            "loc_000014:",
            "rts",
        ];

        Assert.Equal(expected, Statements(Raw(0, bytes))[2..]);
    }

    [Theory, MemberData(nameof(RoundTripTests.Programs), MemberType = typeof(RoundTripTests))]
    public void Without_symbols_every_used_function_and_case_is_found_and_no_object_is_taken_for_code(string program)
    {
        var path = Repository.Data("programs", program);
        var image = FirmwareImage.Load(path);
        var source = Disassembler
            .Run(new FirmwareImage(program, image.Segments), RegisterMap.Default, [], linear: false)
            .Source;
        var code = InstructionLine()
            .Matches(source)
            .Select(line => int.Parse(line.Groups[1].Value, NumberStyles.HexNumber, null))
            .ToHashSet();

        // The compiler's own output says which names are data, and which functions it calls or takes the address of.
        var compiled = File.ReadAllText(Path.ChangeExtension(path, ".s"));
        List<int> Declared(string type, int mentions) =>
            [
                .. from declaration in Regex.Matches(compiled, $@"\.type\s+(\S+),@{type}")
                let name = declaration.Groups[1].Value
                where Regex.Count(compiled, $@"(jsr|mov|\.long) {Regex.Escape(name)}\b") >= mentions
                select image.FindSymbol(name)!.Value,
            ];
        Assert.Equal(Regex.Count(compiled, @"\.long \.L\d"), Regex.Count(source, @"\.long +loc_"));
        Assert.Contains(image.FindSymbol("_main")!.Value, code);
        Assert.All(Declared("function", mentions: 1), function => Assert.Contains(function, code));
        Assert.All(Declared("object", mentions: 0).Where(MemoryMap.Rom.Contains), data =>
            Assert.True(data > code.Max())
        );
    }

    private static FirmwareImage Raw(int address, byte[] bytes) => new("dump.bin", [new Segment(address, bytes)]);

    private static FirmwareImage Stripped(string source) => new("dump.bin", Bench.Assemble(source).Segments);

    private static string[] Statements(FirmwareImage image) =>
        [
            .. Disassembler
                .Run(image, RegisterMap.Default, [], linear: false)
                .Source.Split('\n')
                .Select(line => string.Join(' ', line.Split('#')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)))
                .Where(line => line.Length > 0),
        ];

    [GeneratedRegex(@"^ +[a-z].* # ([0-9A-F]{6})  ", RegexOptions.Multiline)]
    private static partial Regex InstructionLine();
}
