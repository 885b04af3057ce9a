using Mn102.Images;
using Mn102.Images.Elf;

namespace Mn102.Tests.Toolchain;

/// <summary>Links the same sources with mn102 and with GNU ld, and compares bytes, addresses and values.</summary>
public sealed class GnuLinkerTests : IDisposable
{
    private static readonly string Input = Repository.Data("faults", "ld-input.s");

    private readonly BuildFolder _build = new();

    public void Dispose() => _build.Dispose();

    [Theory]
    [InlineData("ld-dotexpr.ld", "e, f, g")]
    [InlineData("ld-empty.ld", "start")]
    [InlineData("ld-exprs.ld", "e1, e2, e3, e4, e5, e6, e7, e8, e9")]
    [InlineData("ld-mod.ld", "h")]
    [InlineData("ld-nums.ld", "e1, e2, e3, e4")]
    public void A_script_gives_the_addresses_and_values_of_gnu_ld(string script, string symbols)
    {
        string[] options = ["-T", Repository.Data("faults", script)];

        AssertLinksAlike([Input], options);
        AssertLinksAlike([Input, .. _build.Sources($".section .rodata; .long {symbols}")], options);
    }

    [Fact]
    public void Random_scripts_give_the_addresses_and_values_of_gnu_ld()
    {
        var sources = _build.Sources(RandomScript.Sources);
        var objects = Array.ConvertAll(sources, source => Path.ChangeExtension(source, ".o"));
        foreach (var (source, output) in sources.Zip(objects))
            BuildFolder.Gnu("as", source, "-o", output);

        for (var seed = 0; seed < 300; seed++)
        {
            var text = new RandomScript(seed).Write();
            var script = _build.Folder.Write("link.ld", text);
            BuildFolder.Gnu("ld", ["-T", script, .. objects, "-o", _build["gnu.elf"]]);

            var ours = _build.Asm("ours.elf", [.. sources, "-T", script]);
            var difference = ours.ExitCode == 0 ? Difference() : ours.Err;
            Assert.True(difference == "", $"seed {seed}: {difference}\n{text}");
        }
    }

    [Fact]
    public void The_script_that_is_built_into_gnu_ld_links_alike()
    {
        var script = _build.Folder.Write("link.ld", BuildFolder.Gnu("ld", "--verbose").Split(new string('=', 50))[1]);

        AssertLinksAlike(_build.Sources(RandomScript.Sources), ["-T", script, "-Ttext-segment=90000"]);
    }

    [Theory]
    [InlineData("-Ttext 0x80000")]
    [InlineData("-Ttext 40D000")]
    [InlineData("-Ttext=80001 -Tdata=8000")]
    [InlineData("--Ttext 80000 --Tdata=0X8100 -Tbss 9001")]
    [InlineData("-Ttext 80000 -Tbss=8000 -e last")]
    [InlineData("-Ttext 80000 --entry=first")]
    [InlineData("-Ttext 80000 -efirst")]
    [InlineData("-Ttext 80000 -entry 0x80003")]
    [InlineData("-Ttext-segment=82000")]
    [InlineData("-Ttext 80000 -e first -Ttext=90000 --entry last")]
    public void The_options_of_gnu_ld_mean_the_same(string options)
    {
        var names = ".section .rodata; .long _etext, _edata, __bss_start, _end, ___ctors, ___ctors_end";
        var sources = _build.Sources([.. RandomScript.Sources, names + "; .section .ctors,\"aw\"; .long first"]);
        _build.ByGnu(sources, options.Split(' '));

        Assert.Equal(new Command(0, "", ""), _build.Asm("ours.elf", [.. sources, .. options.Split(' ')]));
        Assert.Equal("", Difference(ignoring: ["___dtors", "___dtors_end", "_stack"]));
        Assert.Equal(FirmwareImage.Load(_build["gnu.elf"]).Entry, FirmwareImage.Load(_build["ours.elf"]).Entry);
    }

    [Theory]
    [InlineData("a = C000h; b = 0FFH + 1k + 1m;")]
    [InlineData("PROVIDE(unused = 1); a = DEFINED(unused); PROVIDE(b = 2); PROVIDE(b = 3);")]
    [InlineData("a = 1; PROVIDE(a = 2); b = (0 - 16) >> 28;")]
    [InlineData("a = 1; b = 2; hook = 0x80040;")]
    public void Assignments_give_the_values_of_gnu_ld(string assignments)
    {
        var sources = _build.Sources(".weak hook; hook: .long a, b, hook");
        var script = _build.Folder.Write("a.ld", "SECTIONS { .text 0x80000 : { *(.text) } } " + assignments);

        Assert.Equal(_build.ByGnu(sources, ["-T", script]), _build.Ours(sources[0], "-T", script, "--strict"));
    }

    [Fact]
    public void A_label_that_a_script_cannot_move_gets_a_warning()
    {
        var source = _build.Sources(".global hook; jsr hook; hook: rts")[0];

        Assert.Contains("mark it .weak", _build.Asm("a.bin", source, "--link-symbol", "hook=0x81000").Err);
    }

    [Fact]
    public void Section_addresses_come_before_those_of_a_script() =>
        AssertLinksAlike([Input], ["-T", Repository.Data("faults", "ld-empty.ld"), "-Ttext", "81000", "-Tdata=8100"]);

    [Fact]
    public void Scripts_are_found_through_folders_and_include_each_other()
    {
        Directory.CreateDirectory(_build["lib"]);
        _build.Folder.Write("lib/rom.ld", "flash (rx) : ORIGIN = DEFINED(boot) ? 0x82000 : 0x80000, LENGTH = 8K");
        _build.Folder.Write("lib/code.ld", "*(.text*) *(.rodata)");
        _build.Folder.Write("lib/rest.ld", ".data : { *(.data) } >ram AT>CODE .bss : { *(.bss COMMON) } >ram");
        _build.Folder.Write(
            "lib/main.ld",
            """
            # Written for ld.
            boot = 1; PROVIDE(boot = 2); PROVIDE(unused = missing); EXTERN(start) STACK = 0x9000;
            MEMORY { INCLUDE rom.ld
            ram : ORIGIN = 0x8000, LENGTH = 8K }
            REGION_ALIAS("CODE", flash);
            SECTIONS { .text : { INCLUDE code.ld } >CODE
            INCLUDE "rest.ld"
            .stack STACK (NOLOAD) : { top = .; . += 4; } }
            """
        );

        AssertLinksAlike([Input], ["-L" + _build["lib"], "-T", "main.ld"]);
    }

    [Theory]
    [InlineData("rom.elf")]
    [InlineData("names.o")]
    [InlineData("names.sym")]
    public void Just_symbols_takes_names_and_no_bytes(string file)
    {
        BuildFolder.Gnu("as", Input, "-o", _build["rom.o"]);
        BuildFolder.Gnu("ld", "-Ttext=80000", _build["rom.o"], "-o", _build["rom.elf"]);
        BuildFolder.Gnu(
            "as",
            _build.Folder.Write("names.s", ".global start; start = 0x81234\n"),
            "-o",
            _build["names.o"]
        );
        _build.Folder.Write("names.sym", "start = 0x85678;");
        var sources = _build.Sources("jsr start; mov _end,a0");
        string[] options = ["-Ttext=9000", "--just-symbols=" + _build[file]];

        Assert.Equal(_build.ByGnu(sources, options), _build.Ours([.. sources, .. options]));
    }

    [Fact]
    public void A_value_that_is_no_address_is_in_the_map_and_reaches_another_program()
    {
        var script = Repository.Data("faults", "ld-exprs.ld");
        _build.Asm("rom.elf", Input, "-T", script, "-Map", _build["rom.map"]);
        var sources = _build.Sources(".long e1, e3");
        string[] options = ["-Ttext=9000", "--just-symbols=" + _build["rom.elf"]];

        Assert.Contains("FFFFFFFC  global  e1", File.ReadAllText(_build["rom.map"]));
        Assert.Equal(_build.ByGnu(sources, options), _build.Ours([.. sources, .. options]));
    }

    private static IEnumerable<string> Facts(string elf, string[] ignoring)
    {
        var image = FirmwareImage.Load(elf);
        var symbols = ElfReader
            .ReadSymbols(elf, File.ReadAllBytes(elf))
            .Where(symbol => !ignoring.Contains(symbol.Name));

        // The two group sections into segments differently, so a gap may or may not be there as zeros.
        var bytes =
            from segment in image.Segments
            from each in segment.Bytes.Index()
            where each.Item != 0
            select $"[{segment.Address + each.Index:X}]={each.Item:X2}";
        return symbols.Select(symbol => $"{symbol.Name}={symbol.Address:X}").Concat(bytes);
    }

    /// <summary>Between gnu.elf and ours.elf; empty if there is none.</summary>
    private string Difference(params string[] ignoring)
    {
        var gnu = Facts(_build["gnu.elf"], ignoring).ToList();
        var ours = Facts(_build["ours.elf"], ignoring).ToList();
        var missing = string.Join(' ', gnu.Except(ours).Take(8));
        var extra = string.Join(' ', ours.Except(gnu).Take(8));
        return missing + extra == "" ? "" : $"GNU has {missing}; we have {extra}";
    }

    private void AssertLinksAlike(string[] sources, string[] options)
    {
        Assert.Equal(_build.ByGnu(sources, options), _build.Ours([.. sources, .. options]));
        Assert.Equal(0, _build.Asm("ours.elf", [.. sources, .. options]).ExitCode);
        Assert.Equal("", Difference());
    }
}
