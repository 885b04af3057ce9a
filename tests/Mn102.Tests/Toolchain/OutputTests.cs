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

    private readonly Workshop _shop = new();
    private readonly string _source;

    public OutputTests()
    {
        _shop.Folder.Write("tail.inc", "\nbeq _start\n");
        _source = _shop.Sources(Program)[0];
    }

    public void Dispose() => _shop.Dispose();

    [Fact]
    public void Gnu_reads_our_elf_and_its_lines_without_a_warning()
    {
        var raw = _shop.Ours(_source);
        _shop.Asm("a.elf", _source);
        var everything = OutsideProgram.Run(
            "mn10200-elf-readelf",
            "--all",
            "--debug-dump",
            "--lint",
            "--wide",
            _shop["a.elf"]
        );

        Assert.Equal((0, ""), (everything.ExitCode, everything.Err));
        Assert.Matches(@"00008000 +0 NOTYPE +LOCAL +DEFAULT +2 value", everything.Out);
        Assert.Equal(raw, _shop.Raw(_shop["a.elf"]));
        Assert.Equal(
            [
                ("a.s", 3, 0x80000),
                ("a.s", 4, 0x80005),
                ("a.s", 4, 0x80006),
                ("a.s", 6, 0x80007),
                ("tail.inc", 2, 0x90009),
            ],
            LinesAccordingToGnu(_shop["a.elf"])
        );
        Assert.Equal(LinesAccordingToGnu(_shop["a.elf"]), LinesAccordingToUs(_shop["a.elf"]));
    }

    [Theory]
    [InlineData("-g")]
    [InlineData("--gdwarf-4")]
    [InlineData("--gdwarf-5")]
    public void We_read_the_lines_that_gnu_writes(string option)
    {
        string[] sources =
        [
            .. ((string[])["start", "runtime"]).Select(name => Repository.Data("programs", name + ".s")),
            _shop.Sources(".global _main; _main: rts")[0],
        ];
        _shop.ByGnu(sources, ["-T", Repository.Data("programs", "link.ld")], option);
        var ours = LinesAccordingToUs(_shop["gnu.elf"]);

        // readelf itself gives up after the first file, whose successors have wrong lengths.
        Assert.Equal(LinesAccordingToGnu(_shop["gnu.elf"]), ours.TakeWhile(line => line.File == "start.s"));
        Assert.Contains(("start.s", 5, 0x80000), ours);
        Assert.Contains(("a.s", 1, FirmwareImage.Load(_shop["gnu.elf"]).FindSymbol("_main")!.Value), ours);

        OutsideProgram.Output(
            "mn10200-elf-objcopy",
            "--compress-debug-sections=zlib-gabi",
            _shop["gnu.elf"],
            _shop["packed.elf"]
        );
        Assert.Matches(@"\.debug_line .* C ", OutsideProgram.Output("mn10200-elf-readelf", "-SW", _shop["packed.elf"]));
        Assert.Equal(ours, LinesAccordingToUs(_shop["packed.elf"]));
    }

    [Theory]
    [InlineData("hex", "-intel")]
    [InlineData("srec", "-motorola")]
    public void Srec_cat_reads_our_records_and_we_read_its(string extension, string format)
    {
        var raw = _shop.Ours(_source);
        _shop.Asm($"ours.{extension}", _source);

        var read = OutsideProgram.Run(
            "srec_cat",
            _shop[$"ours.{extension}"],
            format,
            "-offset",
            "-0x80000",
            "-o",
            _shop["read.bin"],
            "-binary"
        );
        Assert.Equal(new Command(0, "", ""), read);
        Assert.Equal(raw, Convert.ToHexString(File.ReadAllBytes(_shop["read.bin"])));

        OutsideProgram.Output(
            "srec_cat",
            _shop["ours.bin"],
            "-binary",
            "-offset",
            "0x80000",
            "-o",
            _shop["theirs"],
            format
        );
        var segment = Assert.Single(FirmwareImage.Load(_shop["theirs"]).Segments);
        Assert.Equal((0x80000, raw), (segment.Address, Convert.ToHexString(segment.Bytes)));
    }

    [Fact]
    public void The_listing_has_addresses_bytes_and_cycles_and_the_map_has_sections_and_labels()
    {
        _shop.Asm("a.bin", _source, "--listing", _shop["a.lst"], "--map", _shop["a.map"]);
        string listing = File.ReadAllText(_shop["a.lst"]),
            map = File.ReadAllText(_shop["a.map"]);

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
        _shop.Asm("a.out", _source).AssertRefused("a.out", ".elf, .bin, .hex or .srec");
        _shop.Asm("a.bin", _source, "--map", _shop["tail.inc"]).AssertRefused("tail.inc", "already reads");
        _shop.Asm("a.bin", _shop["missing.s"]).AssertRefused("missing.s", "no such file");
        _shop.Asm("a.bin", _source, "--listng", "x").AssertRefused("did you mean '--listing'?");
    }

    [Fact]
    public async Task Watching_builds_again_when_an_include_changes_and_outlasts_errors()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        stop.CancelAfter(TimeSpan.FromMinutes(2));
        var source = _shop.Sources(".include \"later.inc\"")[0];
        var watching = Task.Factory.StartNew(
            () => Command.RunUntil(["asm", source, "-o", _shop["a.bin"], "--watch"], stop.Token),
            stop.Token,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        foreach (var (text, length) in new[] { ("nop", 1), ("nop; rts", 2) })
        {
            _shop.Folder.Write("later.inc", text);
            while (new FileInfo(_shop["a.bin"]) is not { Exists: true } built || built.Length != length)
                await Task.Delay(20, stop.Token);
        }

        await stop.CancelAsync();
        Assert.Equal(
            (130, "F6FE"),
            ((await watching).ExitCode, Convert.ToHexString(File.ReadAllBytes(_shop["a.bin"])))
        );
    }

    private static List<(string File, int, int)> LinesAccordingToUs(string elf) =>
        [.. FirmwareImage.Load(elf).Lines.Select(line => (Path.GetFileName(line.File), line.Line, line.Range.Start))];

    private static List<(string, int, int)> LinesAccordingToGnu(string elf) =>
        [
            .. DecodedRow()
                .Matches(OutsideProgram.Run("mn10200-elf-readelf", "--debug-dump=decodedline", "--wide", elf).Out)
                .Select(row =>
                    (
                        row.Groups[1].Value,
                        int.Parse(row.Groups[2].Value, CultureInfo.InvariantCulture),
                        Convert.ToInt32(row.Groups[3].Value, 16)
                    )
                ),
        ];

    [GeneratedRegex(@"([\w.]+) +(\d+) +(0x[0-9a-f]+)")]
    private static partial Regex DecodedRow();
}
