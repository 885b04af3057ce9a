namespace Mn102.Tests.Files;

/// <summary>Every output of every command is aimed at every file that the command reads.</summary>
public sealed class LostFilesTests : IDisposable
{
    private const string Sources = "main.s defs.inc table.bin";
    private const string BoardFiles = "board.yaml base.yaml picture.png captions.scc remote.ir eeprom.bin";
    private const string OptionFiles = "corrections.tsv characters.txt";
    private const string AnalysisOutputs = "--trace --coverage --profile --folded";

    private readonly TempFolder _folder = new();

    public LostFilesTests()
    {
        _folder.Write("main.s", ".include \"defs.inc\"\nstart: bra start\n.incbin \"table.bin\"\n");
        _folder.Write("defs.inc", "ANSWER = 42\n");
        _folder.Write("table.bin", [1, 2, 3, 4]);
        _folder.Write("layout.ld", "SECTIONS { .text 0x80000 : { *(.text) } }\n");
        _folder.Write("board.yaml", "base: base.yaml\n");
        _folder.Write(
            "base.yaml",
            """
            parts:
              video: { type: video, picture: picture.png, captions: captions.scc }
              remote: { type: ir-remote, file: remote.ir }
              eeprom: { type: eeprom, model: 24c02, sda: P60, scl: P61, file: eeprom.bin }
            """
        );
        _folder.Write("picture.png", File.ReadAllBytes(Path.Combine(Repository.Root, "docs", "tutorial.png")));
        _folder.Write("expected.png", File.ReadAllBytes(_folder["picture.png"]));
        _folder.Write("captions.scc", "Scenarist_SCC V1.0\n\n00:00:01:00\t9420 9420\n");
        _folder.Write("remote.ir", "Filetype: IR signals file\nname: a\ntype: raw\ndata: 900 450 560\n");
        _folder.Write("step.ir", File.ReadAllBytes(_folder["remote.ir"]));
        _folder.Write("eeprom.bin", new byte[256]);
        _folder.Write("corrections.tsv", "name\treset\nP0OUT\t00\n");
        _folder.Write("characters.txt", "41=A\n");
        _folder.Write(
            "main.yaml",
            """
            firmware: main.s
            script: layout.ld
            board: board.yaml
            registers: corrections.tsv
            charmap: characters.txt
            steps:
              - { ir: step.ir, signal: a }
              - expect-screenshot: expected.png
            """
        );
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("asm @main.s -T @layout.ld -o @new.bin", "--listing --map", $"{Sources} layout.ld")]
    [InlineData("asm @main.s", "-o", "table.bin")]
    [InlineData(
        "run @main.s -T @layout.ld --board @board.yaml "
            + "--registers @corrections.tsv --charmap @characters.txt --for 1us",
        $"{AnalysisOutputs} --vcd --screenshot --osd-png --save-state",
        $"{Sources} layout.ld {BoardFiles} {OptionFiles}"
    )]
    [InlineData("run @main.yaml --for 1us", "--trace --save-state", $"main.yaml {Sources} {BoardFiles} expected.png")]
    [InlineData(
        "test @main.yaml",
        $"{AnalysisOutputs} --junit",
        $"main.yaml {Sources} layout.ld {BoardFiles} {OptionFiles} step.ir expected.png"
    )]
    [InlineData("disasm @table.bin --registers @corrections.tsv", "-o", "table.bin corrections.tsv")]
    public void No_output_replaces_an_input(string command, string outputs, string inputs)
    {
        foreach (var output in outputs.Split(' '))
        {
            foreach (var input in inputs.Split(' '))
                AssertRefusedWithoutWriting($"{command} {output} @{input}", input);
        }
    }

    [Fact]
    public void The_firmware_cannot_serve_as_the_EEPROM()
    {
        _folder.Write("dump.bin", [0xEA, 0xFE, .. new byte[2046]]);
        AssertRefusedWithoutWriting("run @dump.bin --for 1us --eeprom @dump.bin", "dump.bin");
    }

    [Fact]
    public void The_sources_that_an_ELF_file_names_are_inputs()
    {
        Assert.Equal(0, Run("asm @main.s -o @main.elf").ExitCode);
        AssertRefusedWithoutWriting("run @main.elf --for 1us --coverage @main.s", "main.s");
    }

    [Fact]
    public void A_scenario_that_is_filtered_out_keeps_its_firmware()
    {
        _folder.Write("other.yaml", "firmware: demo\nsteps: [{ wait: 1us }]\n");
        AssertRefusedWithoutWriting("test @main.yaml @other.yaml --filter other --junit @main.s", "main.s");
    }

    [Fact]
    public void A_snapshot_may_be_replaced_by_a_snapshot_alone()
    {
        Assert.Equal(0, Run("run @main.s --for 1us --save-state @a.state").ExitCode);

        AssertRefusedWithoutWriting("run @main.s --for 1us --load-state @a.state --trace @a.state", "a.state");
        Assert.Equal(0, Run("run @main.s --for 1us --load-state @a.state --save-state @a.state").ExitCode);
    }

    [Fact]
    public void Updating_screenshots_spares_a_picture_that_is_also_the_programme()
    {
        _folder.Write(
            "both.yaml",
            """
            firmware: main.s
            board: board.yaml
            steps: [{ expect-screenshot: picture.png, plane: osd }]
            """
        );
        var before = Contents();

        var result = Run("test @both.yaml --update-screenshots");

        Assert.Equal(2, result.ExitCode);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("save", "main.s")]
    [InlineData("save", "defs.inc")]
    [InlineData("save", "first.gdb")]
    [InlineData("save", "second.gdb")]
    [InlineData("save", "nested.gdb")]
    [InlineData("screenshot", "base.yaml")]
    [InlineData("screenshot", "eeprom.bin")]
    public void The_debugger_writes_over_nothing_that_it_has_read_or_will_read(string command, string input)
    {
        _folder.Write("first.gdb", $"{command} {_folder[input]}\n");
        _folder.Write("second.gdb", $"source {_folder["nested.gdb"]}\n");
        _folder.Write("nested.gdb", "stepi\n");
        var before = Contents();

        var result = Run("debug @main.s --board @board.yaml --batch -x @first.gdb -x @second.gdb");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains($"{input}: cannot write", result.Err);
        Assert.Equal(before, Contents());
    }

    [Theory]
    [InlineData("ln -s main.s alias", "main.s", "alias")]
    [InlineData("ln -s main.s alias.s", "alias.s", "main.s")]
    [InlineData("ln -s defs.inc one; ln -s one alias", "main.s", "alias")]
    [InlineData("ln -s . here", "main.s", "here/here/defs.inc")]
    [InlineData("mkdir -p a/b; ln -s a/b deep; ln -s ../../main.s a/b/up", "main.s", "deep/up")]
    [InlineData("ln main.s alias", "main.s", "alias")]
    public void A_link_is_the_file_that_it_leads_to(string links, string input, string output)
    {
        Shell(links);
        AssertRefusedWithoutWriting($"run @{input} --for 1us --trace @{output}", Path.GetFileName(output));
        AssertRefusedWithoutWriting($"asm @{input} -o @new.bin --map @{output}", Path.GetFileName(output));
    }

    [Fact]
    public void A_copy_with_the_same_size_and_time_is_another_file()
    {
        Shell("cp -p main.s copy");

        Assert.Equal(0, Run("asm @main.s -o @new.bin --map @copy").ExitCode);
        Assert.Contains(".text", File.ReadAllText(_folder["copy"]));
    }

    [Fact]
    public void An_output_that_is_a_link_is_written_where_it_leads()
    {
        Shell("mkdir out; ln -s out/real.bin link.bin");

        Assert.Equal(0, Run("asm @main.s -o @link.bin").ExitCode);
        Assert.Equal([0xEA, 0xFE, 1, 2, 3, 4], File.ReadAllBytes(_folder["out/real.bin"]));
        AssertRefusedWithoutWriting("asm @main.s -o @link.bin --map @out/real.bin", "real.bin");
    }

    [Theory]
    [InlineData("asm @main.s --listing @new.txt -o")]
    [InlineData("disasm @table.bin -o")]
    [InlineData("run @main.s --for 1us --vcd @new.vcd --trace")]
    [InlineData("run @main.s --for 1us --save-state")]
    [InlineData("run @main.s --for 1us --eeprom")]
    [InlineData("test @main.yaml --junit")]
    public void A_write_protected_file_is_refused(string command)
    {
        var dump = new FileInfo(_folder.Write("dump.bin", new byte[2048])) { IsReadOnly = true };

        AssertRefusedWithoutWriting($"{command} @dump.bin", "dump.bin: cannot write: the file is write-protected");
        dump.IsReadOnly = false;
    }

    [Theory]
    [InlineData("{ echo first; mn102 asm main.s -o a.bin --listing /dev/stdout --map /dev/stdout; echo last; } >log")]
    [InlineData(
        "echo first >log; mn102 asm main.s -o a.bin --listing /dev/stdout --map /dev/fd/1 >>log; echo last >>log"
    )]
    [InlineData(
        "{ echo first; mn102 asm main.s -o a.bin --listing /dev/stdout --map /dev/stdout; echo last; } | cat >log"
    )]
    [InlineData(
        "{ echo first >&2; mn102 asm main.s -o a.bin --listing /dev/stderr --map /dev/stderr; echo last >&2; } 2>log"
    )]
    public void Output_to_a_standard_stream_is_added_to_what_is_there(string script)
    {
        Shell("mn102 asm main.s -o a.bin --listing a.lst --map a.map");

        Shell(script);

        var expected = $"first\n{File.ReadAllText(_folder["a.lst"])}{File.ReadAllText(_folder["a.map"])}last\n";
        Assert.Equal(expected, File.ReadAllText(_folder["log"]));
    }

    [Theory]
    [InlineData("mn102 asm main.s -o a.bin --listing /dev/stdout >>main.s")]
    [InlineData("mn102 run main.s --for 1us --uart stdio --trace captions.scc <captions.scc")]
    public void A_redirection_is_the_file_that_it_leads_to(string script)
    {
        var before = Contents();

        Assert.Contains("already reads", Shell($"{script}; test $? = 2").Err);
        Assert.Equal(before, Contents());
    }

    [Fact]
    public void Any_number_of_outputs_may_be_thrown_away()
    {
        var none = OperatingSystem.IsWindows() ? "NUL" : "/dev/null";

        Assert.Equal(new Command(0, "", ""), Run($"asm @main.s -o {none} --listing {none} --map {none}"));
        Assert.Equal(0, Run($"run @main.s --for 1us --trace {none} --vcd {none} --screenshot {none}").ExitCode);
    }

    /// <summary>An @ stands for the test's folder.</summary>
    private Command Run(string line) =>
        Command.Run([.. line.Split(' ').Select(word => word is ['@', .. var name] ? _folder[name] : word)]);

    private Command Shell(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "This needs a Unix shell.");
        var prelude = "cd \"$1\"; program=$2; mn102() { \"$program\" \"$@\"; }; ";
        var result = OutsideProgram.Run("sh", "-c", prelude + script, "sh", _folder[""], RunningCommand.Executable);
        Assert.True(result.ExitCode == 0, $"{script}: {result}");
        return result;
    }

    private void AssertRefusedWithoutWriting(string line, string mention)
    {
        var before = Contents();

        var result = Run(line);

        Assert.True(result.ExitCode == 2 && result.Err.Contains("cannot write"), $"{line}: {result}");
        result.AssertRefused(mention);
        Assert.Equal(before, Contents());
    }

    private Dictionary<string, string> Contents() =>
        Directory
            .GetFiles(_folder[""])
            .ToDictionary(path => path, path => Convert.ToHexString(File.ReadAllBytes(path)));
}
