using System.Diagnostics;
using Mn102.Cli;
using Mn102.Cli.Output;

namespace Mn102.Tests.Cli;

public sealed class RunCommandTests : IDisposable
{
    private static readonly string Elf = Repository.Data("programs", "arith32-O2.elf");

    /// <summary>A BRA to itself.</summary>
    private static readonly byte[] EndlessLoop = [0xEA, 0xFE];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Json_is_one_object_with_these_fields_and_nothing_else()
    {
        var result = Command.Run(
            "run",
            Elf,
            "--until",
            "done",
            "--dump",
            "result:4",
            "--dump",
            "CPUM:0x2",
            "--json",
            "--strict"
        );
        var json = result.Json;

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("", result.Err);
        Assert.Equal(
            [
                "stop",
                "cycles",
                "instructions",
                "seconds",
                "hostSeconds",
                "registers",
                "dumps",
                "screenText",
                "warnings",
                "notes",
                "inferred",
                "serial",
                "leds",
            ],
            json.EnumerateObject().Select(member => member.Name)
        );
        Assert.StartsWith(
            """{"stop":"until","cycles":1041755,"instructions":389719,"seconds":0.5208775,""",
            result.Out
        );
        Assert.Matches(
            """^{"pc":524364,"d":\[28622,31213,\d+,\d+],"a":\[32768,\d+,\d+,40960],"mdr":\d+,"psw":2}$""",
            json.GetProperty("registers").GetRawText()
        );
        Assert.Equal(
            """[{"address":32768,"hex":"ce6fed79"},{"address":64512,"hex":"0380"}]""",
            json.GetProperty("dumps").GetRawText()
        );
    }

    [Fact]
    public void The_built_program_prints_results_to_standard_output_and_sets_its_exit_code()
    {
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "mn102.dll"), "run", Elf, "--for", "0.25s", "--until", "done"]
        )
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "fr_FR.UTF-8" },
        };
        using var process = Process.Start(start)!;

        Assert.Contains("after 0.25", process.StandardOutput.ReadToEnd());
        Assert.Equal("mn102: done was not reached", process.StandardError.ReadToEnd().Trim());
        process.WaitForExit();
        Assert.Equal(1, process.ExitCode);
    }

    [Theory]
    [InlineData("1000cycles", 1000)]
    [InlineData("250us", 500)]
    [InlineData("3fields", 100_100)]
    public void For_stops_after_that_long(string duration, long cycles)
    {
        var result = Command.Run("run", _folder.Write("loop.bin", EndlessLoop), "--for", duration, "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("for", result.Json.GetProperty("stop").GetString());
        Assert.Equal(cycles, result.Json.GetProperty("cycles").GetInt64());
    }

    [Theory]
    [InlineData("main")]
    [InlineData("_main")]
    [InlineData("boot+5")]
    [InlineData("0x8004C")]
    [InlineData("524364")]
    public void Until_takes_a_number_or_a_symbol(string address) =>
        Assert.StartsWith("Reached 0x08", Command.Run("run", Elf, "--until", address, "--for", "1s").Out);

    [Fact]
    public void A_warning_names_its_source_line_and_fails_the_run_under_strict_only()
    {
        var source = _folder.Write("bad.s", "start: nop\nmov d0,(0x80000)\ndone: bra done");

        var lenient = Command.Run("run", source, "--until", "done");
        var strict = Command.Run("run", source, "--until", "done", "--strict", "--json");

        Assert.Equal(0, lenient.ExitCode);
        Assert.Equal(1, strict.ExitCode);
        Assert.StartsWith($"warning [rom-write] at 0x080001 (start+0x1, {source}:2): ", lenient.Err);
        var warning = strict.Json.GetProperty("warnings")[0];
        Assert.Equal("rom-write", warning.GetProperty("code").GetString());
        Assert.Equal(0x80001, warning.GetProperty("pc").GetInt32());
        Assert.Equal(1, warning.GetProperty("count").GetInt32());
    }

    [Fact]
    public void A_run_says_in_one_line_that_it_relied_on_guesses_and_lists_them_in_json()
    {
        var source = _folder.Write(
            "guess.s",
            ".include \"mn102.inc\"\nmovb d0,(P0OUT); movb d0,(P0MD); done: bra done"
        );

        Assert.Equal(
            "This run relied on 2 inferred registers and behaviours; --json lists them.\n",
            Command.Run("run", source, "--until", "done").Err
        );
        Assert.Equal(
            ["P0OUT", "wait-states"],
            Command.Run("run", source, "--until", "done", "--json").Strings("inferred")
        );
    }

    [Fact]
    public void The_bare_core_runs_an_image_based_anywhere()
    {
        // mov 0x2A,d0; mov d0,(0xFC00); bra .
        var raw = _folder.Write("far.bin", [0x80, 0x2A, 0xC0, 0x00, 0xFC, 0xEA, 0xFE]);

        var result = Command.Run(
            "run",
            raw,
            "--chip",
            "core",
            "--base",
            "0x400000",
            "--until",
            "0x400005",
            "--dump",
            "0xFC00:2"
        );

        Assert.Equal(0, result.ExitCode);
        Assert.Equal("", result.Err);
        Assert.Contains("00FC00: 2a 00\n", result.Out);
    }

    [Fact]
    public void An_interrupted_run_still_writes_its_report_and_files()
    {
        var result = Command.RunUntil(
            ["run", Elf, "--json", "--screenshot", _folder["shot.png"]],
            new CancellationToken(canceled: true)
        );

        Assert.Equal(130, result.ExitCode);
        Assert.Equal("interrupted", result.Json.GetProperty("stop").GetString());
        Assert.Equal(640, StbImageSharp.ImageResult.FromMemory(File.ReadAllBytes(_folder["shot.png"])).Width);
    }

    [Fact]
    public void A_picture_never_replaces_the_firmware()
    {
        var raw = _folder.Write("loop.bin", EndlessLoop);

        Command.Run("run", raw, "--for", "1ms", "--screenshot", raw).AssertRefused(raw, "already reads or writes");
        Assert.Equal(EndlessLoop, File.ReadAllBytes(raw));
    }

    [Fact]
    public void A_full_standard_output_is_one_line_and_does_not_cost_the_picture()
    {
        using var full = new FullWriter();
        using var errors = new StringWriter();
        string[] arguments = ["run", Elf, "--for", "1ms", "--screenshot", _folder["shot.png"]];

        Assert.Equal(
            ExitCode.BadInput,
            App.Run(arguments, new Terminal(full, errors), TestContext.Current.CancellationToken)
        );
        Assert.Equal("mn102: cannot write to standard output: disk full", errors.ToString().Trim());
        Assert.True(File.Exists(_folder["shot.png"]));
    }

    [Fact]
    public void A_constant_in_source_can_stand_for_an_address()
    {
        var source = _folder.Write("c.s", "n = 0x8004; mov 7,d0; mov d0,(n); bra .");

        Assert.Contains("008004: 07 00\n", Command.Run("run", source, "--for", "1ms", "--dump", "n:2").Out);
    }

    [Fact]
    public void An_assembly_error_is_exit_code_1()
    {
        var source = _folder.Write("typo.s", "nop\n  nopp");

        Assert.Equal(
            new Command(
                1,
                "",
                $"{source}:2:3: error: unknown instruction 'nopp'; did you mean 'nop'?\n      nopp\n      ^\n"
            ),
            Command.Run("run", source, "--for", "1ms")
        );
    }

    [Fact]
    public void A_bad_image_gets_one_line_with_the_file_and_the_cause()
    {
        var elf = File.ReadAllBytes(Elf);
        var hex = File.ReadAllText(Repository.Data("images", "objcopy.hex"));
        (string Path, string Cause)[] cases =
        [
            (_folder["missing.elf"], "no such file"),
            (_folder[""], "is a folder"),
            (_folder.Write("empty.bin", ""), "empty"),
            (_folder.Write("empty.s", ""), "empty"),
            (_folder.Write("cut.elf", elf[..5000]), "truncated"),
            (_folder.Write("text.elf", "hello"), "not an ELF file"),
            (_folder.Write("main.c", "int main() { }\n"), "text, but not HEX"),
            (_folder.Write("stub", elf[..3]), "truncated ELF"),
            (Path.Combine(Repository.Root, "docs", "demo.png"), "PNG picture"),
            (_folder.Write("arm.elf", [.. elf[..18], 40, .. elf[19..]]), "machine 40 (ARM)"),
            (_folder.Write("object.o", [.. elf[..16], 1, .. elf[17..]]), "link it first"),
            (_folder.Write("sum.hex", hex.Replace(":10000000F4E0", ":10000000F4E1")), ":2: bad checksum"),
            (_folder.Write("large.bin", new byte[0x40001]), "does not fit the chip"),
            (_folder.Write("low.hex", ":01000000F609\n:00000001FF"), "does not fit the chip"),
        ];

        Assert.All(cases, bad => Command.Run("run", bad.Path, "--for", "1ms").AssertRefused(bad.Path, bad.Cause));
    }

    [Theory]
    [InlineData("--for 5", "--for: '5' is not a duration")]
    [InlineData("--for", "--for")]
    [InlineData("--until dnoe", "did you mean 'done'?")]
    [InlineData("--until 0x1000000", "--until: 0x1000000 is not from 0 to 0xFFFFFF")]
    [InlineData("--dump 0x8000", "ADDR:LENGTH")]
    [InlineData("--dump 0xFFFFFF:2", "--dump")]
    [InlineData("--chip z80", "mn102h75k, mn102hf75k, mn102h85k, mn102hf85k, core")]
    [InlineData("--base 0x80000", "raw images only")]
    [InlineData("--untill done", "did you mean '--until'?")]
    [InlineData("--registers nowhere.tsv", "nowhere.tsv: no such file")]
    [InlineData("--screenshot no/such/folder.png", "no/such/folder.png: cannot write")]
    [InlineData("--for 1ms --screenshot --json", "--screenshot")]
    [InlineData("--for 1ms --screenshot a.png --osd-png ./a.png", "already reads or writes")]
    [InlineData("--watchdog-cycles 0", "--watchdog-cycles")]
    public void Bad_usage_is_refused_before_the_run(string options, string message) =>
        Command.Run(["run", Elf, .. options.Split(' ')]).AssertRefused(message);

    [Fact]
    public void Control_characters_from_the_user_are_printed_as_text() =>
        Command.Run("run", "a\u001b[2J\nb").AssertRefused(@"a\u001B[2J\u000Ab");

    private sealed class FullWriter : StringWriter
    {
        public override void WriteLine(string? value) => throw new IOException("disk full");
    }
}
