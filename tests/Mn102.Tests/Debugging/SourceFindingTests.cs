using Mn102.Debugging;
using Mn102.Debugging.Inspection;
using Mn102.Emulation;
using Mn102.Images;
using Mn102.Tests.Toolchain;
using Mn102.Tests.Workbench;
using Mn102.Workbench;

namespace Mn102.Tests.Debugging;

/// <summary>An ELF file that was built in "ours", and is used in "theirs", which has a main.s of its own.</summary>
public sealed class SourceFindingTests : IDisposable
{
    private const string Ours = "start: add 1,d0 # ours\ndone: bra done\n";
    private const string Theirs = "nop # of another project\nnop\n";

    private readonly TempFolder _folder = new();

    public SourceFindingTests()
    {
        Directory.CreateDirectory(_folder["ours"]);
        Directory.CreateDirectory(_folder["theirs"]);
        _folder.Write("ours/main.s", Ours);
        _folder.Write("theirs/main.s", Theirs);
        Assert.Equal(0, RunIn("ours", "asm", "main.s", "-o", "../theirs/main.elf").ExitCode);
    }

    private string OurSource => Path.GetFullPath(_folder["ours/main.s"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Gnu_reads_the_folder_that_we_write() =>
        Assert.Contains(
            $"DW_AT_comp_dir    : {_folder["ours"]}\n",
            BuildFolder.Gnu("readelf", "--debug-dump=info", _folder["theirs/main.elf"])
        );

    [Fact]
    public void The_debugger_and_the_workbench_show_the_source_that_was_built()
    {
        Assert.Contains("# ours", Debug("list").Out);

        var image = FirmwareImage.Load(_folder["theirs/main.elf"]);
        using var bench = new LiveMachineBench(new WorkbenchOptions(_ => new Machine(image)));
        Assert.EndsWith("# ours", (string)bench.Do("source", new { file = 0 }).All("lines")[0]!);
    }

    [Fact]
    public void A_breakpoint_in_the_other_file_is_refused()
    {
        Assert.Contains("is another file", Debug($"break {_folder["theirs/main.s"]}:1").Err);
        Assert.Contains("is another file", Debug("break ../theirs/main.s:1").Err);
        Assert.Contains("Breakpoint 1", Debug($"break {OurSource}:1").Out);
        Assert.Contains("Breakpoint 1", Debug("break ours/main.s:1").Out);
    }

    [Fact]
    public void Genhtml_finds_the_source_of_the_coverage()
    {
        Assert.Equal("", RunIn("theirs", "run", "main.elf", "--until", "done", "--coverage", "c.info").Err);

        Assert.Equal($"SF:{OurSource}", File.ReadLines(_folder["theirs/c.info"]).First());
        Assert.Contains(
            "(1 of 2 lines)",
            OutsideProgram.Output("genhtml", _folder["theirs/c.info"], "-o", _folder["html"])
        );
    }

    [Fact]
    public void No_output_may_replace_the_source() =>
        RunIn("theirs", "run", "main.elf", "--for", "1us", "--trace", OurSource).AssertRefused("already reads");

    [Fact]
    public void A_source_that_is_gone_is_not_replaced_by_its_namesake()
    {
        File.Delete(OurSource);

        var listed = Debug("list");
        Assert.DoesNotContain("another project", listed.Out);
        Assert.Contains("ours/main.s cannot be found", listed.Err);
        Assert.Contains(
            "ours/main.s, which cannot be found",
            RunIn("theirs", "run", "main.elf", "--for", "1us", "--coverage", "c.info").Err
        );
    }

    [Theory]
    [InlineData("\n"), InlineData("\r\n")]
    public void A_source_that_moved_with_the_image_is_found(string lineEnd)
    {
        File.Delete(OurSource);
        _folder.Write("theirs/main.s", Ours.ReplaceLineEndings(lineEnd));

        Assert.Contains("# ours", Debug("list").Out);
    }

    [Fact]
    public void A_project_that_moved_as_a_whole_keeps_its_sources_in_their_folder()
    {
        Directory.CreateDirectory(_folder["moved"]);
        Directory.Move(_folder["ours"], _folder["moved/ours"]);
        Directory.Move(_folder["theirs"], _folder["moved/build"]);

        Assert.Contains("# ours", RunIn("", "debug", "moved/build/main.elf", "--batch", "-ex", "list").Out);
    }

    [Theory]
    [InlineData("-g"), InlineData("--gdwarf-4"), InlineData("--gdwarf-5")]
    public void Each_of_gnus_units_has_its_own_folder(string option)
    {
        string[] names = ["a", "b", "c"];
        foreach (var name in names)
        {
            Directory.CreateDirectory(_folder[name]);
            _folder.Write($"{name}/main.s", $"in_{name}: nop # from {name}\n");
            OutsideProgram.Output("env", "-C", _folder[name], OutsideProgram.Find("mn10200-elf-as"), option, "main.s");
        }

        BuildFolder.Gnu(
            "ld",
            ["-Ttext", "0x80000", .. names.Select(name => _folder[$"{name}/a.out"]), "-o", _folder["theirs/main.elf"]]
        );
        var image = FirmwareImage.Load(_folder["theirs/main.elf"]);
        var debuggee = new DebugSession(new DebugTarget(() => new Machine(image))).Debuggee;

        Assert.Equal(
            names.Select(name => $"in_{name}: nop # from {name}"),
            debuggee.Map.Files.Select(file => debuggee.Sources.LinesOf(file)![0])
        );
        Assert.Contains("0x080002", Debug("break c/main.s:1").Out);
    }

    [Fact]
    public void A_file_that_is_included_under_two_names_has_a_breakpoint_in_both_places()
    {
        _folder.Write("ours/part.inc", "nop\n");
        _folder.Write("theirs/main.s", ".include \"../ours/part.inc\"\n.include \"../ours/../ours/part.inc\"\n");

        Assert.Contains("and 1 more", RunIn("theirs", "debug", "main.s", "--batch", "-ex", "break part.inc:1").Out);
    }

    [Theory]
    [InlineData("dump.bin"), InlineData("dump.hex")]
    public void Coverage_of_a_dump_says_what_it_needs_and_writes_no_empty_file(string dump)
    {
        RunIn("ours", "asm", "main.s", "-o", dump);
        _folder.Write("ours/dump.yaml", $"{{ firmware: {dump}, steps: {{ wait: 1us }} }}");

        RunIn("ours", "run", dump, "--for", "1us", "--coverage", "c.info")
            .AssertRefused(dump, "no source lines", "disasm");
        Assert.Contains($"{dump} has no source lines", RunIn("ours", "test", "dump.yaml", "--coverage", "c.info").Err);
        Assert.False(File.Exists(_folder["ours/c.info"]));

        // The advice works.
        RunIn("ours", "disasm", dump, "-o", "dump.s");
        RunIn("ours", "run", "dump.s", "--for", "1ms", "--coverage", "c.info");
        Assert.Contains("LH:2", File.ReadLines(_folder["ours/c.info"]));
    }

    private Command Debug(string command) => RunIn("theirs", "debug", "main.elf", "--batch", "-ex", command);

    private Command RunIn(string folder, params string[] arguments)
    {
        using var command = new RunningCommand(arguments, _folder[folder]);
        return command.Finish();
    }
}
