using System.Text;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Conformance;
using Mn102.Emulation.Yaml;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Scenarios;

namespace Mn102.Tests.Files;

/// <summary>Limits of size, and mutations for the parsers whose own tests have none.</summary>
public sealed class DamagedFilesTests : IDisposable
{
    private const string Vector = """{"pc":0,"d":[0,1,2,3],"a":[4,5,6,7],"mdr":0,"psw":0,"ram":[[0,246]]}""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.s", 64)]
    [InlineData("a.hex", 64)]
    [InlineData("a.scc", 16)]
    [InlineData("a.ir", 16)]
    [InlineData("a.bdf", 16)]
    [InlineData("a.ld", 4)]
    [InlineData("board.yaml", 4)]
    [InlineData("test.yaml", 4)]
    [InlineData("a.gdb", 4)]
    [InlineData("a.conf", 16)]
    [InlineData("a.txt", 16)]
    [InlineData("a.tsv", 1)]
    [InlineData("a.map", 1)]
    public void A_file_over_its_limit_is_refused(string file, int megabytes) =>
        Assert.Matches(
            $"(?s)^exit 2.*{file}: larger than the limit of {megabytes} MB",
            TextFormat.Named(file).Run(_folder, new byte[(megabytes << 20) + 1])
        );

    [Fact]
    public void Endless_corrections_are_refused()
    {
        var table = "name reset\n" + string.Concat(Enumerable.Repeat("TM0BR 0\n", 2001));

        var result = TextFormat.Named("a.tsv").Run(_folder, Encoding.UTF8.GetBytes(table));

        Assert.Contains("a.tsv:2002: over the limit of 2000 rows", result);
    }

    [Fact]
    public void An_elf_file_that_loads_the_same_bytes_without_end_is_refused()
    {
        const int Segments = 60_000;
        const int HeaderSize = 52;
        const int ProgramHeaderSize = 32;
        const int SegmentCountField = 44;
        const int SegmentSizeField = 16;
        const byte LoadSegment = 1;
        var bytes = new byte[HeaderSize + (ProgramHeaderSize * Segments)];
        File.ReadAllBytes(Repository.Data("images", "mapped-headers.elf")).AsSpan(0, SegmentCountField).CopyTo(bytes);
        BitConverter.TryWriteBytes(bytes.AsSpan(SegmentCountField), Segments);
        for (var at = HeaderSize; at < bytes.Length; at += ProgramHeaderSize)
        {
            bytes[at] = LoadSegment;
            BitConverter.TryWriteBytes(bytes.AsSpan(at + SegmentSizeField), bytes.Length);
        }

        Command.Run("disasm", _folder.Write("a.elf", bytes)).AssertRefused("loads more than the limit of 64 MB");
    }

    [Fact]
    public void Captions_never_crash() =>
        AssertOnlyRefused(
            File.ReadAllText(Path.Combine(Repository.Root, "firmware", "tv", "programme.scc")),
            1000,
            bytes => CaptionFile.Parse("a.scc", TextDecoder.Decode(bytes))
        );

    [Fact]
    public void Character_maps_never_crash() =>
        AssertOnlyRefused("# digits\n30-39=0123456789\n0A-0D=\"АБВ \"\n0x3F=[mute]\n", 1000, bytes =>
            CharacterMap.Parse("a.map", TextDecoder.Decode(bytes))
        );

    [Fact]
    public void Test_vectors_never_crash() =>
        AssertOnlyRefused($$"""{"name":"nop","initial":{{Vector}},"final":{{Vector}},"cycles":1}""", 1000, bytes =>
            TestVector.ReadAll("a.json", bytes)
        );

    [Theory]
    [InlineData("tv", "scenarios", "keys.yaml")]
    [InlineData("tv", "scenarios", "settings.yaml")]
    [InlineData("examples", "timer4-pwm.yaml")]
    [InlineData("examples", "i2c-slave.yaml")]
    [InlineData("examples", "clocked-receive.yaml")]
    public void Scenarios_never_crash(params string[] path) =>
        AssertOnlyRefused(File.ReadAllText(Path.Combine([Repository.Root, "firmware", .. path])), 300, bytes =>
            YamlReader
                .Read("a.yaml", TextDecoder.Decode(bytes))
                .ConvertAll(node => SettingsReader.Read<Scenario>(node, "a scenario"))
        );

    [Fact]
    public void The_values_of_options_never_crash()
    {
        var source = _folder.Write("p.s", "done: bra done");
        var captions = _folder.Write("a.scc", TextFormat.Named("a.scc").Text);
        const string Values = "1.5ms done+0x0:16 mute@20us+1fields 01:00:00;02 0x10000 mn102h85k";

        string[] options = ["--for", "--dump", "--remote", "--captions-start", "--watchdog-cycles", "--chip"];
        int ExitCodeWith(string[] values)
        {
            var given = options.Zip(values).SelectMany(pair => (string[])[pair.First, pair.Second]);
            return Command.Run(["run", source, "--until", "done", "--captions", captions, .. given]).ExitCode;
        }

        var codes = Mutations
            .Of(Encoding.UTF8.GetBytes(Values), 150)
            .Select(bytes => Encoding.Latin1.GetString(bytes).Split(' '))
            .Where(values => values.Length == options.Length)
            .Select(ExitCodeWith);

        Assert.Equal([0, 2], codes.Distinct().Order());
    }

    private static void AssertOnlyRefused(string original, int count, Func<byte[], object> parse)
    {
        parse(Encoding.UTF8.GetBytes(original));
        var errors = Mutations
            .Of(Encoding.UTF8.GetBytes(original), count)
            .Select(bytes => Record.Exception(() => parse(bytes)))
            .ToList();

        Assert.Contains(errors, error => error is InputException);
        Assert.DoesNotContain(errors, error => error is not (null or InputException));
    }
}
