using System.Text.RegularExpressions;
using Mn102.Cli.Hosting;
using Mn102.Emulation;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Time;
using Mn102.Hardware.Registers;
using Mn102.Images;

namespace Mn102.Tests.Tv;

public sealed partial class FirmwareTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Repository.Root, "firmware", "tv");
    private static readonly Lazy<FirmwareImage> Image = new(() => BuiltInFirmware.Assemble(RegisterMap.Default));

    // csharpier-ignore
    private static readonly string[] Keys =
    [
        "volume-up", "volume-down", "channel-up", "mute", "menu", "up", "down", "left", "right", "ok",
        "return", "info", "last", "input", "1", "0", "9", "power",
    ];

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Scenarios =>
        [.. Directory.GetFiles(Path.Combine(Folder, "scenarios"), "*.yaml").Select(path => Path.GetFileName(path))];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Scenarios))]
    public void Its_scenarios_pass(string name)
    {
        var scenario = Path.Combine(Folder, "scenarios", name);
        string[] engines = ["compiled", "interpreter"];
        foreach (var engine in engines)
        {
            var result = Command.Run("test", scenario, "--engine", engine, "--artifacts", _folder[""]);
            Assert.True(result.ExitCode == 0, $"{engine}: {result}");
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, true)]
    [InlineData(3, true)]
    public void Random_captions_and_keys_bring_no_warning_and_no_restart(int seed, bool pressesKeys)
    {
        const int Seconds = 100;
        var random = new Random(seed);

        // One byte in a hundred gets the wrong parity.
        int WithParity(int value)
        {
            var needsBit = int.PopCount(value) % 2 == 0;
            var isDamaged = random.Next(100) == 0;
            return needsBit != isDamaged ? value | 0x80 : value;
        }

        string Pair()
        {
            // The pairs are commands, other control codes, or text. The run without keys never erases, and so fills the
            // screen.
            var (first, second) = random.Next(10) switch
            {
                0 => (0x14, pressesKeys ? random.Next(0x20, 0x30) : 0x29),
                1 or 2 or 3 => (0x10 + (pressesKeys ? random.Next(8) : random.Next(4)), random.Next(0x20, 0x80)),
                4 when !pressesKeys => (random.Next(0x14, 0x18), random.Next(0x40, 0x80)),
                _ => (random.Next(0x20, 0x80), random.Next(0x80)),
            };
            return $" {WithParity(first):x2}{WithParity(second):x2}";
        }

        var captions = CaptionFile.Parse(
            "random.scc",
            "00:00:00:00" + string.Concat(Enumerable.Range(0, 30 * Seconds).Select(_ => Pair()))
        );
        var machine = new Machine(
            Image.Value,
            new MachineOptions { Programme = new Programme { Captions = captions } }
        );
        var mostRows = 0;
        while (machine.Seconds < Seconds)
        {
            if (pressesKeys && random.Next(3) == 0)
                machine.Part<RemoteControl>().Press(Keys[random.Next(Keys.Length)]);
            machine.Run(
                Duration.Parse($"{random.Next(100, 400)}ms"),
                cancellation: TestContext.Current.CancellationToken
            );
            mostRows = Math.Max(mostRows, machine.ScreenText.Count);
        }

        Assert.Empty(machine.Warnings.Select(warning => warning.Message));
        Assert.DoesNotContain(machine.Notes, note => note.Code == "osd-short-row");
        Assert.Equal([0, 0], machine.Peek(Image.Value.FindSymbol("restarts")!.Value, 2));
        Assert.InRange(mostRows, pressesKeys ? 2 : 15, 15);
    }

    [Fact]
    public void The_patterns_are_what_the_commands_in_the_source_make_of_the_pictures()
    {
        var commands = Conversion().Matches(File.ReadAllText(Path.Combine(Folder, "artwork.s")));

        Assert.Equal(2, commands.Count);
        foreach (Match command in commands)
        {
            var arguments = command
                .Groups[1]
                .Value.Split(' ')
                .Select(word => word.Contains('.') ? Path.Combine(Folder, "art", word) : word);
            Assert.Equal(0, Command.Run([.. arguments, "-o", _folder["out.bin"]]).ExitCode);
            Assert.Equal(
                File.ReadAllBytes(Path.Combine(Folder, "art", command.Groups[2].Value)),
                File.ReadAllBytes(_folder["out.bin"])
            );
        }
    }

    [GeneratedRegex(@"# +mn102 (.+) -o (\S+)")]
    private static partial Regex Conversion();
}
