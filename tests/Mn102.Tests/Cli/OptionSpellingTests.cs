using Mn102.Tests.Toolchain;

namespace Mn102.Tests.Cli;

public sealed class OptionSpellingTests : IDisposable
{
    private readonly BuildFolder _build = new();

    public static TheoryData<string> Commands =>
        [
            "run",
            "demo",
            "tv",
            "new",
            "asm",
            "disasm",
            "font",
            "tiles",
            "registers",
            "board",
            "test",
            "debug",
            "dap",
            "conform",
        ];

    public void Dispose() => _build.Dispose();

    [Theory]
    [MemberData(nameof(Commands))]
    public void An_unknown_option_is_called_one(string command)
    {
        Command.Run(command, "-q").AssertRefused("-q: unknown option");
        Command.Run(command, "--bogus=1", "a.s").AssertRefused("--bogus: unknown option");
    }

    [Theory]
    [InlineData("--gc-sections", "unknown option; see 'mn102 asm --help'")]
    [InlineData("--lisitng x", "did you mean '--listing'?")]
    [InlineData("-Ttxet 0x80000", "-Ttxet: unknown option; did you mean '-Ttext'?")]
    [InlineData("-Trodata-segment=9000", "-Trodata-segment: unknown option")]
    [InlineData("-export-dynamic", "-export-dynamic: unknown option")]
    [InlineData("-Wl,--relax", "--relax: unknown option")]
    [InlineData("-Ttext 80000h", "-Ttext: '80000h' is not a hexadecimal number")]
    [InlineData("-Ttext=1000000", "is not from 0 to 0xFFFFFF")]
    [InlineData("--text 0 -Ttext 0", "another option has given .text its address")]
    public void A_wrong_option_of_the_linker_is_named(string options, string message) =>
        _build.Asm("a.bin", [.. _build.Sources("nop"), .. options.Split(' ')]).AssertRefused(message);

    [Fact]
    public void The_value_of_an_option_and_what_follows_two_dashes_are_left_alone()
    {
        Command.Run("run", "--", "-Ia.s").AssertRefused("-Ia.s: no such file");
        Command.Run("run", "demo", "--board", "-Tv.yaml").AssertRefused("-Tv.yaml: no such file");
    }

    [Fact]
    public void The_options_that_gcc_passes_to_ld_are_read()
    {
        var source = _build.Sources("here: .long here, given")[0];

        Assert.Equal("0090000034120000", _build.Ours(source, "-Wl,-Ttext,9000,--defsym=given=0x1234"));
    }

    [Fact]
    public void A_map_goes_to_a_file_or_into_a_folder_or_is_printed()
    {
        var source = _build.Sources("here: nop")[0];
        _build.Ours(source, "-Map", _build["a.map"]);
        _build.Ours(source, "--Map=" + _build[""]);

        Assert.Contains("080000  private here", File.ReadAllText(_build["a.map"]));
        Assert.Equal(File.ReadAllText(_build["a.map"]), File.ReadAllText(_build["ours.bin.map"]));
        Assert.Equal(File.ReadAllText(_build["a.map"]), _build.Asm("a.bin", source, "-Map", "-").Out);
    }

    [Fact]
    public void A_run_takes_the_address_and_the_entry()
    {
        var source = _build.Sources(".global go; wrong: bra wrong; go: nop; done: bra done")[0];
        var result = Command.Run("run", source, "--chip", "core", "-Ttext=40D000", "-e", "go", "--until", "0x40D003");

        Assert.True(result.ExitCode == 0, result.ToString());
    }

    [Fact]
    public void The_layout_of_ld_still_minds_the_size_of_rom() =>
        Assert.Contains(
            ".text is 2 bytes too large for ROM",
            _build.Asm("a.bin", _build.Sources(".space 4")[0], "-Ttext=BFFFE").Err
        );

    [Theory]
    [InlineData("main.ld")]
    [InlineData("inner.ld")]
    [InlineData("names.sym")]
    [InlineData("rom.elf")]
    public void No_output_replaces_a_file_that_the_linker_has_found(string name)
    {
        var source = _build.Sources(".global here; here: nop")[0];
        _build.Asm("rom.elf", source);
        _build.Folder.Write("main.ld", "INCLUDE inner.ld");
        _build.Folder.Write("inner.ld", "a = 1;");
        _build.Folder.Write("names.sym", "b = 2;");
        var before = File.ReadAllBytes(_build[name]);
        string[] build =
        [
            source,
            "-L",
            _build[""],
            "-Tmain.ld",
            "-R",
            "names.sym",
            "--just-symbols",
            _build["rom.elf"],
        ];

        _build.Asm("a.bin", [.. build, "-Map", _build[name]]).AssertRefused(name, "already reads");
        Command.Run(["run", .. build, "--for", "1us", "--trace", _build[name]]).AssertRefused(name, "already reads");
        Assert.Equal(before, File.ReadAllBytes(_build[name]));
    }
}
