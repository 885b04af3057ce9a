using System.Xml.Linq;
using Mn102.Cli;
using Mn102.Cli.Output;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Scenarios;

public sealed class ScenarioTests : IDisposable
{
    /// <summary>
    /// Half volume, the relay on, a counter in RAM, and a short pulse on P20 in each turn of the loop.
    /// </summary>
    private const string Firmware = """
        .include "mn102.inc"
            mov CPUM_NWDEN,d0; mov d0,(CPUM); mov 0x7F,d0; mov d0,(PWM0); mov 0x400,d0; mov d0,(P1MD)
            mov 0x81,d0; movb d0,(P2DIR); mov 8,d0; movb d0,(P0MD); mov 0x8A,d0; mov d0,(ANCTR); mov 0x80,d1
        loop:
            mov (turns),d0; add 1,d0; mov d0,(turns)
            mov 0x81,d0; movb d0,(P2OUT); movb d1,(P2OUT)
            bra loop
        never: nop
        .bss
        turns: .space 2
        """;

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Shipped =>
        [
            .. Directory
                .GetFiles(Path.Combine(Repository.Root, "firmware", "examples"), "*.yaml")
                .Select(path => Path.GetFileName(path)),
            "hello",
        ];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Shipped))]
    public void The_examples_pass(string name)
    {
        foreach (var engine in (string[])["compiled", "interpreter"])
        {
            var result = Command.Run(
                "test",
                Path.Combine(Repository.Root, "firmware", "examples", name),
                "--engine",
                engine,
                "--artifacts",
                _folder[""]
            );
            Assert.True(result.ExitCode == 0, $"{engine}: {result}");
        }
    }

    [Theory]
    [InlineData("{ run-until: loop }, { run-until: loop }, { run-until: loop }, { expect-value: turns, is: 2 }")]
    [InlineData("{ expect-value: turns, is: 1000, within: 1s }, { expect-value: d0, is: 1000 }")]
    [InlineData(
        "{ run-until: loop }, { write: turns, value: -2 }, { expect-memory: turns, bytes: FF FF, within: 5cycles }"
    )]
    [InlineData("{ write: never, bytes: 12 34 56 }, { expect-value: never, size: 3, is: 0x563412 }")]
    [InlineData("{ set-pin: P44, frequency: 1kHz }, { expect-pin: P44, period: 1ms, duty: 50% }")]
    [InlineData(
        "{ wait: 1ms }, { write: PWM0.PWM0, value: 0xBF }, { expect-filter: volume, volts: 0.825V }, "
            + "{ expect-pin: P15, duty: 25% }"
    )]
    [InlineData(
        "{ expect-pin: P20, level: high, within: 1ms }, { expect-led: relay, lit: true, for: 1ms }, "
            + "{ expect-led: standby, lit: false }"
    )]
    [InlineData(
        "{ press: channel-up, hold: 1ms, pause: 0ms }, { expect-value: AN0BUF, is: 72 }, "
            + "{ expect-value: AN0BUF, is: 255, within: 1ms }"
    )]
    [InlineData(
        "{ wait: 1ms }, { write: RMTC, value: 0x50 }, { write: RMIR, value: 0x30 }, { remote: mute }, "
            + "{ expect-value: RMTR, is: 0xB2 }, "
            + "{ write: RMIS, value: 0 }, { ir: kaseikyo, bytes: 01 02 7E }, { expect-value: RMTR, is: 0x7E }"
    )]
    [InlineData(
        "{ wait: 1ms }, { reset: 1ms }, { expect-value: pc, is: 0x80000 }, { expect-value: turns, at-least: 100 }"
    )]
    [InlineData(
        "{ wait: 1ms }, { expect-warnings: none }, { set-pin: P27, level: low }, { expect-warnings: pin-contention }"
    )]
    [InlineData("{ expect-no-text: VOLUME, for: 50ms }, { expect-device: eeprom, at: 2047, bytes: FF }")]
    public void Steps_do_what_they_say(string steps)
    {
        var result = Test($"steps: [{steps}]");

        Assert.True(result.ExitCode == 0, result.ToString());
    }

    [Theory]
    [InlineData("{ run-until: never, within: 1ms }", "PC at 0x0800", "PC at 0x0800")]
    [InlineData("{ expect-value: PWM0, is: 16 }", "16 (0x10)", "127 (0x7F)")]
    [InlineData("{ expect-value: turns, at-most: 5000, for: 1s }", "0 to 5000 (0x1388) for 1s", "5001 (0x1389)")]
    [InlineData("{ expect-memory: never, bytes: 00 01, within: 1ms }", "00 01 within 1ms", "F6 FF")]
    [InlineData("{ expect-pin: P27, level: low }", "low", "high")]
    [InlineData("{ expect-pin: P20, level: low, within: 1ms, for: 1ms }", "low for 1ms", "high")]
    [InlineData("{ expect-pin: P15, period: 1ms, duty: 50% }", "period 1ms, duty 50%", "period 341.333us, duty 50%")]
    [InlineData(
        "{ expect-pin: P27, high-time: 1ms, within: 5ms }",
        "high-time 1ms within 5ms",
        "too few edges; the pin is high"
    )]
    [InlineData("{ expect-serial: \"OK\\r\", within: 1ms }", "\"OK\\r\" within 1ms", "\"\"")]
    [InlineData("{ expect-i2c: s a0 ?? p }", "S A0 ?? P", "nothing")]
    [InlineData("{ expect-text: [A, B] }", "\"A\" and \"B\"", "no text")]
    [InlineData("{ expect-led: relay, lit: false }", "dark", "lit")]
    [InlineData("{ expect-filter: volume, volts: 1V }", "1V", "1.65V")]
    [InlineData("{ expect-device: tuner, bytes: \"01\" }", "01", "00")]
    [InlineData("{ expect-warnings: rom-write }", "rom-write", "none")]
    public void A_failure_names_file_line_expected_and_actual(string step, string expected, string actual)
    {
        var result = Test($"steps:\n  - wait: 1ms\n  - {step}\n  - wait: 1000000s");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("s.yaml:4: ", result.Out);
        Assert.Contains($"expected: {expected}", result.Out);
        Assert.Contains($"actual:   {actual}", result.Out);
        Assert.EndsWith("0 passed, 1 failed\n", result.Out);
    }

    [Fact]
    public void A_strict_scenario_fails_on_a_warning_and_shows_it()
    {
        var result = Test("strict: true\nsteps: [{ set-pin: P27, level: low }, { wait: 1ms }]");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("warning [pin-contention] at loop", result.Out);
    }

    [Theory]
    [InlineData("step: []", "s.yaml:2: a scenario has no key 'step'; did you mean 'steps'?")]
    [InlineData("steps: []", "'steps' is empty")]
    [InlineData("steps:\n  - wiat: 1ms", "s.yaml:3: there is no kind of step 'wiat'; did you mean 'wait'?")]
    [InlineData("steps:\n  - wait: 1", "s.yaml:3: 'wait': '1' is not a duration")]
    [InlineData(
        "steps:\n  - { expect-pin: P10, levl: low }",
        "the step 'expect-pin' has no key 'levl'; did you mean 'level'?"
    )]
    [InlineData("steps:\n  - { expect-value: d0 }", "s.yaml:3: 'expect-value' needs either")]
    [InlineData("steps:\n  - expect-i2c: S 0xA0", "'0XA0' is not S, Sr")]
    [InlineData("chip: mn102h57k\nsteps: { wait: 1ms }", "did you mean 'mn102h75k'?")]
    public void A_wrong_file_gets_one_line(string text, string message) => Test(text).AssertRefused(message);

    [Theory]
    [InlineData("run-until: lop", "has no symbol 'lop'; did you mean 'loop'?")]
    [InlineData("{ expect-value: TM4MD.EN, is: 1 }", "TM4MD has no field 'EN'")]
    [InlineData("{ expect-value: P2DIR, is: 256 }", "256 does not fit the 8 bits")]
    [InlineData("press: volume", "the board has no key or button 'volume'")]
    [InlineData("expect-warnings: rom-writ", "did you mean 'rom-write'?")]
    [InlineData("{ i2c-transfer: 0x50 }", "the board has no i2c-master")]
    public void A_wrong_name_is_found_before_time_starts(string step, string message)
    {
        var result = Test($"steps:\n  - wait: 1000000s\n  - {step}");

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("s.yaml:4: ", result.Out);
        Assert.Contains(message, result.Out);
    }

    [Fact]
    public void A_screenshot_is_written_on_request_and_a_difference_is_drawn()
    {
        string Steps(int left) => $"steps: {{ expect-screenshot: shots/bars.png, region: [{left}, 0, 20, 10] }}";
        Assert.Contains("--update-screenshots writes it", Test(Steps(80)).Out);
        Assert.Contains("wrote ", Test(Steps(80), "--update-screenshots").Out);
        Assert.Equal(0, Test(Steps(80)).ExitCode);

        // The first bar is 92 pixels wide, so moving by 5 changes 5 columns.
        Assert.Contains("50 of 200 pixels differ", Test(Steps(85), "--artifacts", _folder["out"]).Out);
        var difference = Picture.Load(_folder["out/bars.diff.png"]);
        Assert.Equal([7, 8, 9, 10, 11], Enumerable.Range(0, 20).Where(x => difference[x, 0] is { R: 255, G: 0 }));
        Assert.Equal(
            Picture.Load(_folder["shots/bars.png"])[19, 0],
            Picture.Load(_folder["out/bars.actual.png"])[7, 0]
        );
    }

    [Fact]
    public void Shards_share_out_every_scenario_once_and_a_folder_skips_other_yaml()
    {
        _folder.Write("board.yaml", "parts: {}");
        Test(
            string.Join(
                "---\nfirmware: f.s\n",
                Enumerable.Range(0, 7).Select(n => $"name: n{n}\nsteps: {{ wait: 1us }}\n")
            )
        );

        // The digits in the names of the scenarios that ran.
        string Names(params string[] options)
        {
            var lines = Command.Run(["test", _folder[""], .. options]).Out.Split('\n');
            var passed = lines.Where(line => line.StartsWith("ok", StringComparison.Ordinal));
            return string.Concat(passed.Select(line => line[^1]));
        }

        Assert.Equal("0123456", Names());
        Assert.Equal("036", Names("--shard", "1/3"));
        Assert.Equal("14", Names("--shard", "2/3"));
        Assert.Equal("25", Names("--shard", "3/3"));
        Assert.Equal("4", Names("--filter", "N4"));
        Command.Run("test", _folder[""], "--shard", "0/3").AssertRefused("--shard");
    }

    [Fact]
    public void Junit_holds_each_result_and_keeps_names_as_text()
    {
        Test(
            """
            name: "<b> & \e"
            steps: { wait: 1us }
            ---
            firmware: f.s
            steps: { expect-value: d0, is: 1 }
            ---
            firmware: missing.elf
            steps: { wait: 1us }
            """,
            "--junit",
            _folder["r.xml"]
        );
        var root = XDocument.Load(_folder["r.xml"]).Root!;

        Assert.Equal("3", root.Attribute("tests")!.Value);
        Assert.Equal("1", root.Attribute("failures")!.Value);
        Assert.Equal("1", root.Attribute("errors")!.Value);
        Assert.Equal("<b> & \\u001B", root.Descendants("testcase").First().Attribute("name")!.Value);
        Assert.Contains("expected: 1", root.Descendants("failure").Single().Value);
        Assert.Contains("missing.elf: no such file", root.Descendants("error").Single().Attribute("message")!.Value);

        // What junit-10.xsd of Jenkins' xUnit plugin allows.
        Dictionary<string, string> allowed = new()
        {
            ["testsuites"] = "name time tests failures errors",
            ["testsuite"] =
                "name tests failures errors group time skipped timestamp hostname id package file log url version",
            ["testcase"] = "name time classname group",
            ["failure"] = "type message",
            ["error"] = "type message",
            ["system-out"] = "",
        };
        foreach (var element in root.DescendantsAndSelf())
        {
            var attributes = element.Attributes().Select(each => each.Name.LocalName);
            Assert.Empty(attributes.Except(allowed[element.Name.LocalName].Split(' ')));
        }
    }

    [Fact]
    public void A_terminal_sees_progress_and_ctrl_c_ends_the_suite()
    {
        Assert.Empty(Test("steps: { wait: 1us }").Err);
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var terminal = new Terminal(output, errors) { IsInteractive = () => true };
        App.Run(["test", _folder["s.yaml"]], terminal, TestContext.Current.CancellationToken);

        Assert.Contains("] 1 of 1", errors.ToString());
        Assert.Equal(
            new Command(130, "0 passed, 0 failed, 1 not finished\n", ""),
            Command.RunUntil(["test", _folder["s.yaml"]], new(canceled: true))
        );
    }

    [Fact]
    public void An_independent_validator_takes_our_files_by_the_schemas_and_refuses_a_wrong_key()
    {
        const string Script = """
            import json, sys, jsonschema, yaml
            schema = json.load(open(sys.argv[1]))
            jsonschema.Draft7Validator.check_schema(schema)
            for path in sys.argv[2:]:
                documents = yaml.safe_load_all(open(path))
                print(int(all(jsonschema.Draft7Validator(schema).is_valid(each) for each in documents)), end="")
            """;
        string Validate(string schema, params string[] files) =>
            OutsideProgram.Python(
                ["jsonschema", "yaml"],
                Script,
                [Path.Combine(Repository.Root, "schemas", $"{schema}.schema.json"), .. files]
            );
        var scenarios = Directory.GetFiles(
            Path.Combine(Repository.Root, "firmware"),
            "*.yaml",
            SearchOption.AllDirectories
        );

        Assert.Equal(
            new string('1', scenarios.Length) + "0",
            Validate(
                "scenario",
                [.. scenarios, _folder.Write("s.yaml", "firmware: f.s\nsteps: [{ wait: 1ms, hold: 1ms }]")]
            )
        );
        Assert.Equal(
            "10",
            Validate(
                "board",
                _folder.Write("a.yaml", Command.Run("board").Out),
                _folder.Write("b.yaml", "parts: { a: { type: led } }")
            )
        );
    }

    private Command Test(string text, params string[] options)
    {
        _folder.Write("f.s", Firmware);
        return Command.Run(["test", _folder.Write("s.yaml", "firmware: f.s\n" + text), .. options]);
    }
}
