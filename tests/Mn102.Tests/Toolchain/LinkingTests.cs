using Mn102.Files;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Linking;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Toolchain;

public sealed class LinkingTests : IDisposable
{
    private readonly BuildFolder _build = new();

    public void Dispose() => _build.Dispose();

    [Fact]
    public void A_compiled_program_runs_in_the_default_layout()
    {
        var row = Repository
            .TableRows(Repository.Data("programs", "expected.tsv"))
            .First(row => row[0] == "structs-O2");
        string[] names = ["start", "runtime", row[0]];
        var sources = Array.ConvertAll(names, name => Repository.Data("programs", name + ".s"));
        Assert.Equal(new Command(0, "", ""), _build.Asm("a.elf", sources));

        var dump = Command
            .Run("run", _build["a.elf"], "--until", "done", "--dump", "result:4", "--json")
            .Json.GetProperty("dumps")[0];
        var checksum = BitConverter.ToUInt32(Convert.FromHexString(dump.GetProperty("hex").GetString()!));
        Assert.Contains(row, cell => cell.EndsWith($"{checksum:x8}", StringComparison.OrdinalIgnoreCase));
    }

    [Fact]
    public void The_serial_layout_starts_at_the_user_entries_and_checks_them()
    {
        var sources = _build.Sources(
            "start: jmp start; .org 8; handler: jmp handler",
            "nop; .org 8; rti; .origin 0x81000; nop"
        );

        Assert.Equal(new Command(0, "", ""), _build.Asm("a.elf", sources[0], "--layout", "serial"));
        var image = FirmwareImage.Load(_build["a.elf"]);
        Assert.Equal((0x82010, 0x82018), (image.FindSymbol("start"), image.FindSymbol("handler")));

        var warnings = _build.Asm("b.elf", sources[1], "--layout", "serial").Err;
        Assert.Contains("0x82018, must hold a jump", warnings);
        Assert.Contains("bytes in the serial loader's area", warnings);
    }

    [Fact]
    public void A_strong_definition_replaces_a_weak_one_and_two_strong_ones_clash()
    {
        var sources = _build.Sources(
            ".weak hook; jsr hook; hook: rts",
            ".global hook; hook: nop",
            ".global hook; hook: nop"
        );

        Assert.Equal("F4E1010000FEF6", _build.Ours(sources[..2]));
        Assert.Contains("'hook' is already defined at", _build.Asm("a.bin", sources).Err);
    }

    [Fact]
    public void A_script_of_assignments_alone_adds_names_to_the_default_layout() =>
        Assert.Equal(
            "F4E1FB0000",
            _build.Ours(_build.Sources("jsr rom_call")[0], "-T", _build.Folder.Write("rom.ld", "rom_call = 0x80100;"))
        );

    [Theory]
    [InlineData("INCLUDE other.ld", "1:1: error: cannot find the script 'other.ld'")]
    [InlineData("SECTIONS {\n OVERLAY : { } }", "2:2: error: OVERLAY is not supported")]
    [InlineData("INCLUDE a.ld", "does 'a.ld' include itself?")]
    [InlineData("#if BIG\nx = 1;\n#endif", "1:1: error: #if needs the C preprocessor")]
    [InlineData("SECTIONS { .text : { ASCIZ \"v1\" } }", "ASCIZ is not supported")]
    [InlineData("INPUT(crt0.o)", "INPUT is not supported")]
    [InlineData("SECTIONS { .text (COPY) : { } }", "COPY is not supported")]
    [InlineData("x = CONSTANT(MAXPAGESIZE);", "CONSTANT is not supported")]
    [InlineData(
        "SECTIONS { .text : { *(.text) } > rmo } MEMORY { rom : o = 0, l = 9 }",
        "no memory region 'rmo'; did you mean 'rom'?"
    )]
    [InlineData(
        "MEMORY { rom : o = 0, l = 2 } SECTIONS { .text : { *(.text) } > rom }",
        "4 bytes too large for rom (0x000000-0x000001)"
    )]
    [InlineData(
        "SECTIONS { .text 0 : { *(.text) } .data 2 : { *(.data) } }",
        ".data (0x000002-0x000002) overlaps .text"
    )]
    [InlineData("SECTIONS { .text : { *(.text) . = 2; } }", "cannot go back")]
    [InlineData("SECTIONS { .text : { *(.text) } /DISCARD/ : { *(.data) } }", "which the linker script discards")]
    [InlineData("ASSERT(1 > 2, \"no room\")", "error: no room")]
    [InlineData("x = y;", "'y' is not defined")]
    [InlineData("SECTIONS { .text : { *(.text)", "expected '}', found the end of the script")]
    public void A_fault_in_a_script_is_named(string script, string message)
    {
        var result = _build.Asm(
            "a.bin",
            _build.Sources("mov v,a0; .data; v: .byte 1")[0],
            "-T",
            _build.Folder.Write("a.ld", script)
        );

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Err);
    }

    [Fact]
    public void A_damaged_script_gives_nothing_but_assembly_errors()
    {
        var source = new SourceFile(
            "a.s",
            ".global _start; _start: mov __data_load,a0; .data; .byte 1; .bss; .space 2"
        );
        void LinkWith(byte[] script)
        {
            var layout = new LayoutOptions { Scripts = [new SourceFile("a.ld", TextDecoder.Decode(script))] };
            Assembler.Build([source], new BuildOptions { Layout = layout });
        }

        var errors = Mutations
            .Of(File.ReadAllBytes(Repository.Data("programs", "link.ld")), 2000)
            .Select(script => Record.Exception(() => LinkWith(script)))
            .ToList();

        Assert.Contains(null, errors);
        Assert.All(errors.OfType<Exception>(), error => Assert.True(error is AssemblyException, error.ToString()));
    }
}
