using Mn102.Hardware.Instructions;
using Mn102.Images;

namespace Mn102.Tests.Toolchain;

public sealed class GnuComparisonTests : IDisposable
{
    private readonly BuildFolder _build = new();

    public static TheoryData<string> Programs =>
        [.. Repository.TableRows(Repository.Data("programs", "expected.tsv")).Select(row => row[0])];

    public void Dispose() => _build.Dispose();

    [Theory]
    [MemberData(nameof(Programs))]
    public void A_compiled_program_links_to_the_bytes_and_addresses_that_gnu_gave_it(string name)
    {
        static string Data(string file) => Repository.Data("programs", file);
        string[] arguments = [Data("start.s"), Data("runtime.s"), Data(name + ".s"), "-T", Data("link.ld")];
        var gnu = FirmwareImage.Load(Data(name + ".elf"));

        Assert.Equal(Convert.ToHexString(Assert.Single(gnu.Segments).Bytes), _build.Ours(arguments));
        Assert.Equal(new Command(0, "", ""), _build.Asm("ours.elf", arguments));
        static IEnumerable<string> Names(FirmwareImage image) =>
            image
                .Symbols.Where(symbol => symbol.Name is not ['.', 'L', ..])
                .Select(symbol => $"{symbol.Name} {symbol.Address:X} {symbol.IsGlobal} {symbol.Kind} {symbol.Size}")
                .Order(StringComparer.Ordinal);
        Assert.Equal(Names(gnu), Names(FirmwareImage.Load(_build["ours.elf"])));
    }

    [Fact]
    public void Random_sources_give_the_same_bytes_as_gnu_and_reach_every_base_form()
    {
        HashSet<InstructionForm> reached = [];
        var compared = 0;
        for (var seed = 0; seed < 80; seed++)
        {
            var text = new RandomSource(seed).Write();
            var image = Bench.Assemble(text);
            var code = image.Segments[0];
            var instructions = image
                .Lines.Select(line => code.Bytes[(line.Range.Start - code.Address)..(line.Range.End - code.Address)])
                .ToList();
            if (instructions.Exists(MeetsGnusWrapping))
                continue;

            compared++;
            foreach (var bytes in instructions)
            {
                Assert.True(InstructionDecoder.TryDecode(bytes, out var first));
                reached.Add(first.Form);
            }

            var byGnu = _build.ByGnu(_build.Sources(text), ["-Ttext", "0x80000"]);
            Assert.True(byGnu == Convert.ToHexString(code.Bytes), $"seed {seed}");
        }

        Assert.InRange(compared, 60, 80);
        Assert.Empty(RandomSource.BaseForms.Except(reached));
    }

    [Theory]
    [InlineData("macros.s")]
    [InlineData("conditionals.s")]
    [InlineData("directives.s")]
    public void Handwritten_source_gives_the_same_bytes_as_gnu(string name)
    {
        var source = Repository.Data("assembler", name);
        var folder = Repository.Data("assembler");
        string[] forAs = ["-I", folder, "--defsym", "given=3"];
        var forLd = "-Ttext 0x40D000 --section-start absolute=0 --defsym linked=0x8123".Split(' ');
        var forUs = "--text 0x40D000 --section-start absolute=0 --link-symbol linked=0x8123 -Dgiven=3".Split(' ');

        Assert.Equal(_build.ByGnu([source], forLd, forAs), _build.Ours([source, .. forUs]));
    }

    [Theory]
    [InlineData(
        """
            SECTIONS { . = 0x1000;
            .text : { *(.text) *(.text.*) }
            .rodata ALIGN(16) : { *(.rodata) }
            .data : { *(.data) }
            .bss : { *(.bss COMMON) } mark = .; }
            """
    )]
    [InlineData(
        """
            SECTIONS {
            .text 0x2000 : { *b.o(.text) *(.text SORT(.text.*)) . = 0x80; mark = 4; *(.rodata) } =0xF6F5
            .data 0x8000 : AT(ADDR(.text) + SIZEOF(.text)) { *(.data) }
            .bss : { *(.bss) *(COMMON) } }
            """
    )]
    [InlineData(
        """
            MEMORY { rom (rx) : org = 0x80000, len = 1K
            ram (!rx) : o = 32K, l = 100h }
            SECTIONS {
            .text : { *(.text*) FILL(0xAB) . += 3; BYTE(1) SHORT(last - first) LONG(LOADADDR(.data)) *(.rodata) }
            .data : ALIGN(4) { *(.data) } > ram AT > rom
            .bss : { *(.bss COMMON) } > ram
            PROVIDE(mark = DEFINED(first) ? 1 + 2 << 3 : 0); PROVIDE(first = 9); }
            """
    )]
    [InlineData(
        """
            base = 0x3000;
            SECTIONS {
            .text base : { *(.text .text.b) . = ALIGN(8); KEEP(*(.text.a)) }
            .rodata : { *(.rodata) }
            .data : { *(.data) mark = ABSOLUTE(MAX(5, 1 < 2) | 8 & 12); }
            ASSERT(. < 0x4000, "full") }
            """
    )]
    public void A_linker_script_places_sections_as_in_gnu_ld(string script)
    {
        var sources = _build.Sources(
            """
            .global first; first: jsr last; mov mark,a0; mov shared,a1; mov own,a2
            .section .text.b,"ax"; rts; .data; own: .byte 1,2,3; .comm shared,6,2
            """,
            """
            .global last; .align 2; last: mov own,d0; mov zeroed,a0; .section .text.a,"ax"; nop
            .section .rodata; .byte 7; .data; .align 1; own: .long first; .bss; zeroed: .space 3; .comm shared,8,4
            """
        );
        var path = _build.Folder.Write("link.ld", script);

        Assert.Equal(_build.ByGnu(sources, ["-T", path]), _build.Ours([.. sources, "-T", path]));
    }

    [Fact]
    public void Text_and_data_addresses_mean_what_they_do_to_gnu_ld()
    {
        var sources = _build.Sources(
            "mov value,a0; mov zeroed,a1; .section .rodata; .byte 1; .data; value: .byte 5; .bss; zeroed: .space 2"
        );

        Assert.Equal(
            _build.ByGnu(sources, ["-Ttext", "0x80000", "-Tdata", "0x8000"]),
            _build.Ours(sources[0], "--text", "0x80000", "--data", "0x8000")
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chain_of_branches_that_push_each_other_out_of_range_ends_as_in_gnu(bool backwards)
    {
        // Each branch just reaches over the next one, and the one at the end of the chain does not.
        var links = Enumerable.Range(1, 300);
        var text = backwards
            ? "L0: .space 200\n" + string.Join('\n', links.Select(link => $"L{link}: beq L{link - 1}; .space 124"))
            : string.Join('\n', links.Select(link => $"beq L{link}; L{link - 1}: .space 125")) + "\n.space 3; L300:";
        var ours = _build.Ours(_build.Sources(text));

        Assert.Equal(_build.ByGnu(_build.Sources(text), ["-Ttext", "0x80000"]), ours);
        Assert.Equal(2 * (backwards ? 200 + (300 * 129) : 3 + (300 * 130)), ours.Length);
    }

    /// <summary>A branch that we widen because it is one or two bytes out of reach, where GNU wraps round.</summary>
    private static bool MeetsGnusWrapping(byte[] bytes) =>
        bytes
            is [0xF5, >= 0xE0, 3, 0xFC, 0x7C, 0xFF]
                or [0xF4, 0xE0 or 0xE1, 0 or 1, 0x80, 0]
                or [0xF5, >= 0xE0, 5, 0xF4, 0xE0, 0xFD, 0x7F, 0xFF];
}
