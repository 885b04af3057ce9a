using Mn102.Emulation.Board;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Setup;
using Mn102.Hardware.Registers;

namespace Mn102.Tests.Files;

/// <summary>YAML and register tables as other tools write them.</summary>
public sealed class TolerantReadingTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_null_file_name_makes_no_file()
    {
        File.Copy(Repository.Fault("null.yaml"), _folder["null.yaml"]);

        Assert.Equal(0, Command.Run("demo", "--board", _folder["null.yaml"], "--for", "1ms").ExitCode);
        Assert.Equal([_folder["null.yaml"]], Directory.GetFiles(_folder[""]));
    }

    [Theory]
    [InlineData("null", null)]
    [InlineData("Null", null)]
    [InlineData("NULL", null)]
    [InlineData("~", null)]
    [InlineData("", null)]
    [InlineData("!!null ''", null)]
    [InlineData("'null'", "null")]
    [InlineData("!!str null", "null")]
    [InlineData("nULL", "nULL")]
    public void Null_is_what_yaml_says_it_is(string value, string? file)
    {
        var board = BoardFile.Parse(
            "b.yaml",
            $"parts:\n e:\n  type: eeprom\n  model: 24c02\n  sda: P10\n  scl: P11\n  file: {value}\n"
        );

        Assert.Equal(file, ((EepromSettings)board.Parts[0].Settings!).File?.Path);
    }

    [Fact]
    public void A_null_key_has_its_default_and_a_null_part_is_left_out()
    {
        var board = BoardFile.Parse(
            "b.yaml",
            "base: reference-tv\nremove:\nparts: { tuner: ~, video: { type: video, gain: null } }"
        );

        Assert.False(board.Has("tuner"));
        Assert.Equal(1, ((VideoSettings)board.Parts[0].Settings!).Gain);
    }

    [Fact]
    public void A_required_key_cannot_be_null() =>
        Command
            .Run("demo", "--for", "1ms", "--board", _folder.Write("b.yaml", "parts: { a: { type: led, pin: ~ } }"))
            .AssertRefused("b.yaml:1: 'pin' has no value");

    [Fact]
    public void Required_text_may_be_the_word_null()
    {
        var scenario = _folder.Write("s.yaml", "firmware: demo\nsteps: { expect-no-text: NULL }");

        Assert.Equal(0, Command.Run("test", scenario).ExitCode);
    }

    [Fact]
    public void A_merge_key_copies_a_part()
    {
        var parts = BoardDefinition.Load(Repository.Fault("merge-key.yaml")).Parts;

        Assert.Equal(["a P10", "c P11"], parts.Select(part => $"{part.Name} {((ButtonSettings)part.Settings!).Pin}"));
        Assert.Equal(0, Command.Run("demo", "--board", Repository.Fault("merge-key.yaml"), "--for", "1ms").ExitCode);
    }

    [Fact]
    public void Keys_are_merged_as_PyYAML_merges_them()
    {
        var file = _folder.Write(
            "b.yaml",
            """
            parts:
              a: &a { type: uart, from-chip: P10, baud: 300, bits: 7 }
              b: &b { <<: *a, baud: 600, from-chip: P11, stop-bits: 2 }
              c: { from-chip: P12, <<: [*a, *b] }
              d: { <<: [*b, *a], bits: 8 }
            """
        );
        const string Script =
            "import sys, yaml\nfor p in yaml.safe_load(open(sys.argv[1]))['parts'].values():\n"
            + "  print(p['from-chip'], p['baud'], p['bits'], p.get('stop-bits', 1))";

        var ours = BoardDefinition
            .Load(file)
            .Parts.Select(part => (UartSettings)part.Settings!)
            .Select(uart => $"{uart.FromChip} {uart.Baud} {uart.Bits} {uart.StopBits}\n");

        Assert.Equal(OutsideProgram.Python(["yaml"], Script, [file]), string.Concat(ours));
    }

    [Fact]
    public void A_column_of_remarks_is_skipped_without_a_word()
    {
        var result = Command.Run("registers", "CROMEND", "--registers", Repository.Fault("remarks.tsv"));

        Assert.Equal((0, ""), (result.ExitCode, result.Err));
        Assert.Contains("7F02", result.Out);
    }

    [Theory]
    [InlineData("name reset notes\nTM0BR 5A read twice, on a 27\" set; stable")]
    [InlineData("name,Comment,reset\nTM0BR,\"read twice, \"\"cold\"\"\n and warm\",5A")]
    [InlineData("name;description;reset\nTM0BR;base, timer 0;5A")]
    [InlineData("remarks\tname\treset\tremarks\nname\tTM0BR\t5A\t")]
    public void Remarks_may_hold_anything(string text)
    {
        var map = RegisterMap.Default.WithCorrections("a.csv", text);

        Assert.Equal(0x5A, map["TM0BR"].Reset);
        Assert.Empty(map.Warnings);
    }

    [Theory]
    [InlineData("registers", "TM0BR")]
    [InlineData("demo", "--for", "1us")]
    [InlineData("disasm", "a.hex")]
    [InlineData("asm", "a.s", "-o", "a.bin")]
    public void Any_other_column_gets_one_warning(params string[] command)
    {
        _folder.Write("a.s", "nop");
        File.Copy(Repository.Fault("comment-first.hex"), _folder["a.hex"]);
        var arguments = command.Select(word => word.StartsWith("a.", StringComparison.Ordinal) ? _folder[word] : word);

        var result = Command.Run([.. arguments, "--registers", _folder.Write("a.tsv", "name\tadress\nTM0BR\tFE10")]);

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(
            $"{_folder["a.tsv"]}:1: warning: the unknown column 'adress' is skipped; did you mean 'address'?\n",
            result.Err
        );
    }
}
