using System.Text;
using Mn102.Files;
using Mn102.Hardware.Instructions;
using Mn102.Toolchain;

namespace Mn102.Tests.Toolchain;

public class AssemblerTests
{
    [Fact]
    public void A_library_user_gets_an_image_or_every_error()
    {
        Assert.Equal(0x80001, Assembler.AssembleText("nop\r\nhere: rts").FindSymbol("here"));
        Assert.Matches(
            "(?s)^mine.s:1:1: error.*mine.s:2:1: error",
            Assert.Throws<AssemblyException>(() => Assembler.AssembleText("mvo 1,d0\nrst", "mine.s")).Message
        );
    }

    /// <summary>The 30 additions, which GNU does not know, with bytes worked out from their encodings.</summary>
    private static readonly (string Source, string Bytes)[] Additions =
    [
        ("bset 0x81,(0x8002)", "F4E3028081"),
        ("bset 0x81,(0x123456)", "F44B56341281"),
        ("bset 0x81,(-2,a1)", "F4E9FE81"),
        ("bclr 0x81,(0x8002)", "F4E7028081"),
        ("bclr 0x81,(0x123456)", "F44F56341281"),
        ("bclr 0x81,(-2,a3)", "F4EFFE81"),
        ("bset (0x8002)3", "F5D30280"),
        ("bset (0x123456)3", "F3FED3563412"),
        ("bset (4,a1)3", "F59B04"),
        ("bset (4,a3)3", "F3FF9B04"),
        ("bclr (0x8002)7", "F5DF0280"),
        ("bclr (0x123456)7", "F3FEDF563412"),
        ("bclr (4,a0)7", "F5B704"),
        ("bclr (4,a2)7", "F3FFB704"),
        ("tbz (0x8002)1,.", "F5C10280FB"),
        ("tbz (0x123456)1,.", "F3FEC1563412F9"),
        ("tbz (4,a1)1,.", "F58904FC"),
        ("tbz (4,a2)1,.", "F3FF8104FB"),
        ("tbnz (0x8002)1,.", "F5C90280FB"),
        ("tbnz (0x123456)1,.", "F3FEC9563412F9"),
        ("tbnz (4,a0)1,.", "F5A104FC"),
        ("tbnz (4,a3)1,.", "F3FFA904FB"),
        ("mulq d1,d2", "F56610"),
        ("mulql d1,d2", "F54600"),
        ("mulql -3,d2", "F5F204FD"),
        ("mulql 300,d2", "F5F6082C01"),
        ("mulqh d1,d2", "F54601"),
        ("mulqh -3,d2", "F5F205FD"),
        ("mulqh 300,d2", "F5F6092C01"),
        ("pxst", "F3FC"),
    ];

    private static readonly string GnuSource = File.ReadAllText(Repository.Data("assembler", "gnu.s"));

    [Fact]
    public void Base_forms_branches_expressions_and_data_give_the_same_bytes_as_gnu() =>
        Assert.Equal(File.ReadAllBytes(Repository.Data("assembler", "gnu.bin")), Convert.FromHexString(Hex(GnuSource)));

    [Fact]
    public void The_additions_assemble_to_their_encodings() =>
        Assert.All(Additions, addition => Assert.Equal(addition.Bytes, Hex(addition.Source)));

    [Fact]
    public void The_gnu_source_and_the_additions_cover_every_form_of_the_table()
    {
        var image = Bench.Assemble(string.Join('\n', Additions.Select(addition => addition.Source).Append(GnuSource)));
        var code = image.Segments[0];
        InstructionForm? FormAt(int address) =>
            InstructionDecoder.TryDecode(code.Bytes.AsSpan(address - code.Address), out var instruction)
                ? instruction.Form
                : null;
        var reached = image.Lines.Select(line => line.Range.Start).Where(code.Range.Contains).Select(FormAt);

        Assert.Empty(InstructionTable.Forms.Except(reached));
    }

    [Theory]
    [InlineData("movb (a1),d2", "36BA")]
    [InlineData("movx (a1),d2", "F57600")]
    [InlineData("bset (a0)2", "F59200")]
    [InlineData("and ~0x8000,d0; bclr ~0x80,(a0)", "F700FF7FF4EC007F")]
    [InlineData("sub 0x8000,d0", "F468008000")]
    [InlineData("jsr 0x80010", "F4E10B0000")]
    [InlineData("beq 0x80010", "E80E")]
    [InlineData("jmp 0", "F4E0FBFFF7")]
    [InlineData("1: bra 2f; 2: .byte 2b-1b", "EA0002")]
    [InlineData(".byte 2f-1f; 1: nop; 2:", "01F6")]
    [InlineData(
        ".include \"mn102.inc\"; .word OSD1, OSD1_OSD, OSD2_VCLK_SHIFT, COL, CVP_LAST, IAGR_IQ5",
        "067F00040400008000203400"
    )]
    public void What_gnu_refuses_or_gets_wrong_is_assembled_correctly(string source, string bytes) =>
        Assert.Equal(bytes, Hex(source));

    [Theory]
    [InlineData("1: .space 126; bvs 1b", 126, "F5FC03FC7CFF")]
    [InlineData("jsr 1f; .space 32768; 1:", 0, "F4E1008000")]
    [InlineData("beq 1f+4; .space 200; 1:", 0, "E903FCCC00")]
    public void A_branch_just_out_of_reach_grows(string source, int offset, string bytes) =>
        Assert.StartsWith(bytes, Hex(source)[(2 * offset)..]);

    [Theory]
    [InlineData("jsr", 32767, 3)]
    [InlineData("jsr", -32763, 3)]
    [InlineData("jmp", -32764, 5)]
    [InlineData("beq", 32767, 5)]
    [InlineData("beq", 32768, 7)]
    [InlineData("beq", -32763, 5)]
    [InlineData("beq", -32764, 7)]
    [InlineData("bvs", 32766, 6)]
    [InlineData("bvs", 32767, 8)]
    [InlineData("bvs", -32762, 6)]
    public void At_the_edge_of_16_bits_a_branch_has_the_size_that_gnu_gives_it(string mnemonic, int gap, int size)
    {
        var source = gap > 0 ? $"{mnemonic} 1f; .space {gap}; 1:" : $"1: .space {-gap}; {mnemonic} 1b";

        Assert.Equal(Math.Abs(gap) + size, Convert.FromHexString(Hex(source)).Length);
    }

    [Fact]
    public void Data_lives_in_ram_and_is_loaded_after_the_code()
    {
        var image = Bench.Assemble(
            """
            .word __data_start, __data_end, __bss_start, __bss_end, __stack_top
            .long __data_load
            .data
            value: .word 0x1234
            .bss
            buffer: .space 6
            .section .entry,"ax"
            first: nop
            """
        );

        Assert.Equal(0x80000, image.FindSymbol("first"));
        Assert.Equal(0x8000, image.FindSymbol("value"));
        Assert.Equal(0x8002, image.FindSymbol("buffer"));
        Assert.Equal(
            [(0x80000, "F6"), (0x80001, "008002800280088000A010000800"), (0x80010, "3412")],
            image.Segments.Select(segment => (segment.Address, Convert.ToHexString(segment.Bytes)))
        );
    }

    [Theory]
    [InlineData("  mvo d0,d1", "1:3: error: unknown instruction 'mvo'; did you mean 'mov'?")]
    [InlineData("start: jmp strat", "1:12: error: 'strat' is not defined; did you mean 'start'?")]
    [InlineData(".wrod 1", "1:1: error: unknown directive '.wrod'; did you mean '.word'?")]
    [InlineData("mov d0,d0", "1:1: error: there is no MOV from a data register to itself")]
    [InlineData("not a0", "1:1: error: NOT does not take these operands; its forms are NOT Dn")]
    [InlineData("mov (d0),d1", "1:1: error: MOV does not take these operands")]
    [InlineData("mov (1+2)*3,d0", "1:5: error: an operand that starts with '(' is a memory access")]
    [InlineData("mov 0x1000000,d0", "1:5: error: 16777216 does not fit in 24 bits")]
    [InlineData("and 0x10000,d0", "1:5: error: 65536 does not fit in 16 bits")]
    [InlineData("addnf 128,a0", "1:7: error: 128 does not fit in 8 bits (-128 to 127)")]
    [InlineData(".byte 1, 256", "1:10: error: 256 does not fit in 8 bits")]
    [InlineData("bset (0x8000)8", "1:14: error: the bit number must be from 0 to 7")]
    [InlineData("tbz (a0)1,1f; .space 128; 1:", "1:11: error: the target is 128 bytes away")]
    [InlineData("a: nop\na: nop", "2:1: error: 'a' is already defined at test.s:1:1")]
    [InlineData("a = b\nb = a\n.byte a", "error: 'a' is defined in terms of itself")]
    [InlineData(".byte 1/0", "1:8: error: division by zero")]
    [InlineData(".byte 10h", "1:7: error: '10h' is not a number")]
    [InlineData(".ascii \"open", "1:8: error: this string has no closing quote")]
    [InlineData("nop /* open", "1:5: error: this comment is never closed")]
    [InlineData("nop; nop; .org 1", "1:11: error: .org cannot go back")]
    [InlineData(".org 0x80008; nop", "1:1: error: .org counts from the start of .text; write 0x8")]
    [InlineData("mov #5,d0", "'#' starts a comment")]
    [InlineData(".org 1f+1; 1:", "the layout does not settle")]
    [InlineData(".align n\nn = 1", "1:8: error: the power of two must be a constant defined above this line")]
    [InlineData(".include \"nowhere.inc\"", "1:1: error: cannot find the include file 'nowhere.inc'")]
    [InlineData(".space 0x40002", "test.s: error: the program is 2 bytes too large for ROM")]
    [InlineData("nop; .bss; .space 0x2002", "test.s: error: the variables are 2 bytes too large for RAM")]
    [InlineData("nop; .bss; .byte 1", "section .bss holds no contents")]
    public void An_error_names_its_place_and_cause(string source, string message) =>
        Assert.Contains(message, Errors(source)[0]);

    [Fact]
    public void All_errors_of_a_file_are_reported_in_one_run() =>
        Assert.Equal(["test.s:1:1", "test.s:3:7"], Errors("bad\nnop\nmov 1,").Select(error => error.Split(": ")[0]));

    [Fact]
    public void Runaway_nesting_is_refused()
    {
        using var folder = new TempFolder();
        var path = folder.Write("self.s", ".include \"self.s\"\n.include \"self.s\"");

        Assert.Contains("nested more than 64 deep", Assert.Single(Errors($".include \"{path.Replace('\\', '/')}\"")));
        Assert.Contains("nested more than 200 deep", Errors(".byte " + new string('(', 100_000))[0]);
        Assert.Contains(
            "more than 500 steps",
            Errors(".byte x" + string.Concat(Enumerable.Repeat("+x", 100_000)) + "\nx = 0")[0]
        );
    }

    [Fact]
    public void Damaged_source_never_gives_anything_but_assembly_errors()
    {
        var source = Encoding.UTF8.GetBytes(
            "start: later: end: "
                + GnuSource[GnuSource.IndexOf("\t.byte 1+1", StringComparison.Ordinal)..]
                + "tbz (4,a1)1,1f; mov (d0,a1),d2; 1: jsr start; bset 3,(later)"
        );
        var errors = Mutations
            .Of(source, 3000)
            .Select(bytes => Record.Exception(() => Bench.Assemble(TextDecoder.Decode(bytes))))
            .ToList();

        Assert.Contains(null, errors);
        Assert.All(errors.OfType<Exception>(), error => Assert.True(error is AssemblyException, error.ToString()));
    }

    private static string Hex(string source) =>
        string.Concat(Bench.Assemble(source).Segments.Select(segment => Convert.ToHexString(segment.Bytes)));

    private static string[] Errors(string source)
    {
        var failure = Assert.Throws<AssemblyException>(() => Bench.Assemble(source));
        return [.. failure.Diagnostics.Select(diagnostic => diagnostic.Headline)];
    }
}
