using System.Text;
using Mn102.Files;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Toolchain;

/// <summary>
/// What GNU as does not have or gets wrong. Expected bytes are worked out from the instruction encodings.
/// </summary>
public sealed class LanguageTests : IDisposable
{
    private readonly BuildFolder _build = new();

    public void Dispose() => _build.Dispose();

    [Theory]
    [InlineData(
        "mov 5:16,d0; mov 5:24,d0; mov (4:16,a0),d1; mov (0x8000:24),d2",
        "F80500" + "F470050000" + "F7C10400" + "F4C2008000"
    )]
    [InlineData("mov (v:16),d0; mov v:16,a1; bset (v:16)2; .bss; v: .space 2", "C80080" + "DD0080" + "F5D20080")]
    [InlineData(
        "a: jmp a:24; bra a:16; jsr a:24; jmp a:8; bne a:8",
        "F4E0FBFFFF" + "FCF8FF" + "F4E1F3FFFF" + "EAF1" + "E9EF"
    )]
    [InlineData(".byte x'1F', X'a', b'101', 'x', 'b'; mov x'7F',d0 # x'", "1F0A057862807F")]
    [InlineData(".3byte 0x123456, .", "563412030008")]
    [InlineData(
        ".origin 0x1000; a: nop; .org 0x1004, 0xFF; .balign 8; .origin 0x100A; bra a:8",
        "F6FFFFFF00000000" + "0000" + "EAF4"
    )]
    [InlineData(".macro ld from, to; mov \\from,\\to; .endm; ld (4,a0), d1; ld (0x8000) d2", "6104" + "CA0080")]
    [InlineData(".byte 1, /* one\n and two */ 2", "0102")]
    [InlineData("a: bra b; b: .space 8-(.-a), 0xF6; .if b-b == 0; rts; .endif", "EA00F6F6F6F6F6F6FE")]
    [InlineData("jsr hook; .weak hook, absent; hook: .word absent", "F4E1000000" + "0000")]
    public void Additions_to_the_language_give_these_bytes(string source, string bytes) =>
        Assert.Equal(bytes, _build.Ours(_build.Sources(source)));

    [Fact]
    public void A_macro_defined_again_takes_the_later_definition_with_a_warning()
    {
        var source = _build.Sources(".macro m; nop; .endm\nm\n.macro M; rts; .endm\nm");

        Assert.Equal("F6FE", _build.Ours(source));
        Assert.Contains("a.s:3:1: warning: macro 'M' replaces the one defined at", _build.Asm("a.bin", source).Err);
        Assert.Equal(1, _build.Asm("strict.bin", source[0], "--strict").ExitCode);
    }

    [Fact]
    public void An_include_is_found_in_the_wrong_letter_case_with_a_warning()
    {
        Directory.CreateDirectory(_build["Lib"]);
        _build.Folder.Write("Lib/Regs.INC", "nop");
        var source = _build.Sources(@".include ""lib\regs.inc""");

        Assert.Equal("F6", _build.Ours(source));
        Assert.Contains("differs in letter case", _build.Asm("a.bin", source).Err);
    }

    [Theory]
    [InlineData("X = 0x80100\nnop; jsr X-.+X")]
    [InlineData("nop; jsr 2*X - .\nX = 0x80100")]
    [InlineData(".macro rom to; jsr \\to-.+\\to; .endm; nop; rom 0x80100")]
    public void The_old_way_to_call_rom_is_pointed_out_and_built_on_request(string text)
    {
        var source = _build.Sources(text)[0];

        Assert.Contains("--old-rom-calls", _build.Asm("a.bin", source).Err);
        Assert.Equal("F6F4E1FA0000", _build.Ours(source, "--old-rom-calls"));
    }

    [Fact]
    public void Semicolon_comments_are_suggested_and_read_on_request()
    {
        var source = _build.Sources("; Don't panic\n mov ';',d0 ; load it")[0];

        Assert.Contains("--semicolon-comments", _build.Asm("a.bin", source).Err);
        Assert.Equal("803B", _build.Ours(source, "--semicolon-comments"));
    }

    [Fact]
    public void The_c_preprocessor_is_suggested_and_errors_point_through_it()
    {
        OutsideProgram.Run("cpp", "--version");
        _build.Folder.Write("defs.h", "#define LOAD(x) mov x,d0\n");
        var sources = _build.Sources(
            "#include \"defs.h\"\n# a comment\nLOAD(N)",
            "#include \"defs.h\"\n\nLOAD(0x1000000)"
        );

        Assert.Contains("--cpp", _build.Asm("a.bin", sources[0]).Err);
        Assert.Equal("8007", _build.Ours(sources[0], "--cpp", "-D", "N=7"));
        Assert.Contains("b.s:3:5: error", _build.Asm("a.bin", sources[1], "--cpp").Err);
    }

    [Fact]
    public void Strings_keep_the_bytes_that_the_file_has() =>
        Assert.Equal(
            "E9",
            _build.Ours(_build.Folder.Write("a.s", Encoding.Latin1.GetBytes(".ascii \"é\" # \u0082\u00A0")))
        );

    [Fact]
    public void An_error_shows_its_line_a_caret_and_how_it_was_reached()
    {
        _build.Folder.Write("lib.inc", ".macro load x\n\tmov \\x,d0\n.endm\n  load nowhere");
        var error = _build
            .Asm("a.bin", _build.Sources("\n.include \"lib.inc\""))
            .Err.Replace(_build[""] + Path.DirectorySeparatorChar, "");

        Assert.Equal(
            """
            lib.inc:2:6: error: 'nowhere' is not defined
                 mov nowhere,d0
                     ^
              in macro 'load', called from lib.inc:4:3
              included from a.s:2:1

            """.ReplaceLineEndings("\n"),
            error
        );
    }

    [Fact]
    public void Errors_of_reading_and_of_linking_come_in_one_run_and_leave_the_old_output()
    {
        _build.Folder.Write("a.bin", "old");
        var result = _build.Asm("a.bin", _build.Sources("mvo 1,d0\njsr hidden\nn = 1+\n.byte n, 300", "hidden: rts"));

        Assert.Equal(1, result.ExitCode);
        Assert.Equal("old", File.ReadAllText(_build["a.bin"]));
        Assert.Equal(4, result.Err.Split("error:").Length - 1);
        Assert.Contains("is private to its file, so add '.global hidden' there", result.Err);
    }

    [Theory]
    [InlineData("mov -0x900000,d0", "does not fit in 24 bits")]
    [InlineData("mov 1:8,a0", "MOV has no 8-bit form of this operand, only :16 and :24")]
    [InlineData("mov -1:16,a0", "does not fit in 16 bits")]
    [InlineData("mov (a:16),d0; a:", "does not fit in 16 bits")]
    [InlineData("beq a:8; .space 128; a:", "out of this branch's reach")]
    [InlineData("beq a; .data; a: .byte 0", "out of this branch's reach")]
    [InlineData(".if 1\nnop", "1:1: error: this .if is never closed")]
    [InlineData(".if 0\n.else\n.else\n.endif", "3:1: error: .else follows the .else")]
    [InlineData(".macro m\nnop", "1:1: error: this block is never closed with .endm")]
    [InlineData(".macro m a; .endm; m 1, 2", "too many arguments")]
    [InlineData(".macro m a:req; .endm; m", "needs a value for 'a'")]
    [InlineData(".macro save; .endm\nsaev", "did you mean 'save'?")]
    [InlineData(".error \"too old\"", "1:1: error: too old")]
    [InlineData(".equiv a,1; a = 2", "'a' is already defined")]
    [InlineData("nop; .origin 0x80000; rts", "overlaps")]
    [InlineData(".origin 0xFFFFFF; .word 1", "does not fit the 24-bit address space")]
    [InlineData("nop; .data; .space (.>>8)&0xFF", "must not depend on other files, or on where sections are placed")]
    [InlineData(".macro m; m; m; .endm; m", "macros are nested more than 256 deep")]
    [InlineData(".macro m a; m \\a\\a; .endm; m x", "more than 128 MB of text")]
    [InlineData(".rept 2000000000; nop; .endr", "more than 4194304 statements")]
    [InlineData(".rept 1000; .rept 4194000; nop; .endr; .endr", "more than 4194304 statements")]
    [InlineData(".space 0x7FFFFFFFFFFF", "do not fit the 16 MB address space")]
    [InlineData(".fill 0x1000000,8", "do not fit the 16 MB address space")]
    public void A_fault_is_an_error_with_its_cause(string source, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<AssemblyException>(() => Bench.Assemble(source)).Diagnostics[0].Headline
        );

    [Theory]
    [InlineData("macros.s")]
    [InlineData("conditionals.s")]
    [InlineData("directives.s")]
    public void Damaged_source_gives_nothing_but_assembly_errors(string name)
    {
        var path = Repository.Data("assembler", name);
        var options = new BuildOptions { Definitions = ["given=3", "linked=5"] };
        void Build(byte[] bytes) => Assembler.Build([new SourceFile(path, TextDecoder.Decode(bytes))], options);
        var errors = Mutations
            .Of(File.ReadAllBytes(path), 400)
            .Select(bytes => Record.Exception(() => Build(bytes)))
            .ToList();

        Assert.Contains(null, errors);
        Assert.All(errors.OfType<Exception>(), error => Assert.True(error is AssemblyException, error.ToString()));
    }
}
