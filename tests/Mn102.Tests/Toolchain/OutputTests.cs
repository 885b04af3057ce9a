using System.Globalization;
using System.Text.RegularExpressions;
using Mn102.Images;

namespace Mn102.Tests.Toolchain;

public sealed partial class OutputTests : IDisposable
{
    private const string Program = """
        .global _start
        .macro twice; nop; nop; .endm
        _start: mov value,a0
        twice

        1: bne 1b
        .space 0x10000
        .include "tail.inc"
        .data
        value: .word 0x1234
        """;

    private readonly BuildFolder _build = new();
    private readonly string _source;

    public OutputTests()
    {
        _build.Folder.Write("tail.inc", "\nbeq _start\n");
        _source = _build.Sources(Program)[0];
    }

    public void Dispose() => _build.Dispose();

    [Fact]
    public void Gnu_reads_our_elf_and_its_lines_without_a_warning()
    {
        var raw = _build.Ours(_source);
        _build.Asm("a.elf", _source);
        var everything = OutsideProgram.Run(
            "mn10200-elf-readelf",
            "--all",
            "--debug-dump",
            "--lint",
            "--wide",
            _build["a.elf"]
        );

        Assert.Equal((0, ""), (everything.ExitCode, everything.Err));
        Assert.Matches(@"00008000 +0 NOTYPE +LOCAL +DEFAULT +2 value", everything.Out);
        Assert.Equal(raw, _build.Raw(_build["a.elf"]));
        Assert.Equal(
            [
                new LineRow("a.s", 3, 0x80000),
                new LineRow("a.s", 4, 0x80005),
                new LineRow("a.s", 4, 0x80006),
                new LineRow("a.s", 6, 0x80007),
                new LineRow("tail.inc", 2, 0x90009),
            ],
            LinesAccordingToGnu(_build["a.elf"])
        );
        Assert.Equal(LinesAccordingToGnu(_build["a.elf"]), LinesAccordingToUs(_build["a.elf"]));
    }

    [Theory]
    [InlineData("-g")]
    [InlineData("--gdwarf-4")]
    [InlineData("--gdwarf-5")]
    public void We_read_the_lines_that_gnu_writes(string option)
    {
        string[] sources =
        [
            Repository.Data("programs", "start.s"),
            Repository.Data("programs", "runtime.s"),
            _build.Sources(".global _main; _main: rts")[0],
        ];
        _build.ByGnu(sources, ["-T", Repository.Data("programs", "link.ld")], option);
        var ours = LinesAccordingToUs(_build["gnu.elf"]);

        // readelf itself gives up after the first file, whose successors have wrong lengths.
        Assert.Equal(LinesAccordingToGnu(_build["gnu.elf"]), ours.TakeWhile(line => line.File == "start.s"));
        Assert.Contains(new LineRow("start.s", 5, 0x80000), ours);
        Assert.Contains(new LineRow("a.s", 1, FirmwareImage.Load(_build["gnu.elf"]).FindSymbol("_main")!.Value), ours);

        OutsideProgram.Output(
            "mn10200-elf-objcopy",
            "--compress-debug-sections=zlib-gabi",
            _build["gnu.elf"],
            _build["packed.elf"]
        );
        Assert.Matches(
            @"\.debug_line .* C ",
            OutsideProgram.Output("mn10200-elf-readelf", "-SW", _build["packed.elf"])
        );
        Assert.Equal(ours, LinesAccordingToUs(_build["packed.elf"]));
    }

    [Theory]
    [InlineData("hex", "-intel")]
    [InlineData("srec", "-motorola")]
    public void Srec_cat_reads_our_records_and_we_read_its(string extension, string format)
    {
        var raw = _build.Ours(_source);
        _build.Asm($"ours.{extension}", _source);

        string[] oursToRaw = [_build[$"ours.{extension}"], format, "-offset", "-0x80000"];
        var read = OutsideProgram.Run("srec_cat", [.. oursToRaw, "-o", _build["read.bin"], "-binary"]);
        Assert.Equal(new Command(0, "", ""), read);
        Assert.Equal(raw, Convert.ToHexString(File.ReadAllBytes(_build["read.bin"])));

        string[] rawAtRom = [_build["ours.bin"], "-binary", "-offset", "0x80000"];
        OutsideProgram.Output("srec_cat", [.. rawAtRom, "-o", _build["theirs"], format]);
        var segment = Assert.Single(FirmwareImage.Load(_build["theirs"]).Segments);
        Assert.Equal((0x80000, raw), (segment.Address, Convert.ToHexString(segment.Bytes)));
    }

    [Fact]
    public void The_listing_has_addresses_bytes_and_cycles_and_the_map_has_sections_and_labels()
    {
        _build.Asm("a.bin", _source, "--listing", _build["a.lst"], "--map", _build["a.map"]);
        var listing = File.ReadAllText(_build["a.lst"]);
        var map = File.ReadAllText(_build["a.map"]);

        Assert.Matches(@"080000 +F4 74 00 80 00 +3 +3  _start: mov value,a0\n", listing);
        Assert.Matches(@"080007 +E9 FE +1/2 +6  1: bne 1b\n", listing);
        Assert.Matches(@"090009 +E9 05 F4 E0 F0 FF FE +2/5 +2  beq _start\n", listing);
        Assert.Matches(@"008000 +34 12 +10  value", listing);
        Assert.Matches(@"ROM +080000 +262144 +65554 +196590\n", map);
        Assert.Matches(@"\.data +008000 +2 +090010\n", map);
        Assert.Matches(@"080000 +global +_start\n", map);
    }

    [Fact]
    public void An_output_may_not_replace_an_input_or_have_an_unknown_kind()
    {
        _build.Asm("a.out", _source).AssertRefused("a.out", ".elf, .bin, .hex or .srec");
        _build.Asm("a.bin", _source, "--map", _build["tail.inc"]).AssertRefused("tail.inc", "already reads");
        _build.Asm("a.bin", _build["missing.s"]).AssertRefused("missing.s", "no such file");
        _build.Asm("a.bin", _source, "--listng", "x").AssertRefused("did you mean '--listing'?");
    }

    [Fact]
    public async Task Watching_builds_again_when_an_include_changes_and_outlasts_errors()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        stop.CancelAfter(TimeSpan.FromMinutes(2));
        var source = _build.Sources(".include \"later.inc\"")[0];
        var watching = Task.Factory.StartNew(
            () => Command.RunUntil(["asm", source, "-o", _build["a.bin"], "--watch"], stop.Token),
            stop.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        foreach (var (text, length) in new[] { ("nop", 1), ("nop; rts", 2) })
        {
            _build.Folder.Write("later.inc", text);
            while (new FileInfo(_build["a.bin"]) is not { Exists: true } built || built.Length != length)
                await Task.Delay(20, stop.Token);
        }

        await stop.CancelAsync();
        var result = await watching;
        Assert.Equal(130, result.ExitCode);
        Assert.Equal("F6FE", Convert.ToHexString(File.ReadAllBytes(_build["a.bin"])));
    }

    private static List<LineRow> LinesAccordingToUs(string elf)
    {
        var lines = FirmwareImage.Load(elf).Lines;
        return [.. lines.Select(line => new LineRow(Path.GetFileName(line.File), line.Line, line.Range.Start))];
    }

    private static List<LineRow> LinesAccordingToGnu(string elf)
    {
        static LineRow Parse(Match row) =>
            new(
                row.Groups["file"].Value,
                int.Parse(row.Groups["line"].Value, CultureInfo.InvariantCulture),
                Convert.ToInt32(row.Groups["address"].Value, 16)
            );

        var table = OutsideProgram.Run("mn10200-elf-readelf", "--debug-dump=decodedline", "--wide", elf).Out;
        return [.. DecodedRow().Matches(table).Select(Parse)];
    }

    [GeneratedRegex(@"(?<file>[\w.]+) +(?<line>\d+) +(?<address>0x[0-9a-f]+)")]
    private static partial Regex DecodedRow();

    private sealed record LineRow(string File, int Line, int Address);
}
