using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using Mn102.Cli.Hosting;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Video;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.Time;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Images;
using Mn102.Tests.Board;

namespace Mn102.Tests.Debugging;

public sealed class SnapshotTests : IDisposable
{
    private const long End = 15_600_000;

    private static readonly FirmwareImage Tv = BuiltInFirmware.Assemble(RegisterMap.Default);
    private static readonly string Captions = Path.Combine(
        Repository.Root,
        "firmware",
        "tv",
        "scenarios",
        "pop-on.scc"
    );
    private static readonly string[] Inputs =
    [
        "--captions",
        Captions,
        "--captions-start",
        "01:00:00;28",
        "--remote",
        "channel-up@300ms",
        "--remote",
        "volume-up@900ms+200ms",
    ];

    /// <summary>Cycles at which the TV, with those inputs, is in the middle of something.</summary>
    private static readonly Lazy<Dictionary<string, List<long>>> Moments = new(FindMoments);

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Kinds => ["an I2C byte", "an IR frame", "a line of the OSD", "a character"];

    public void Dispose() => _folder.Dispose();

    [Theory, MemberData(nameof(Kinds))]
    public void A_run_that_is_saved_and_loaded_in_a_new_process_ends_as_one_that_goes_straight_through(
        string inTheMiddleOf
    )
    {
        string[] Outputs(string name) =>
            ["--save-state", _folder[name + ".state"], "--screenshot", _folder[name + ".png"], "--json"];
        var straight = Command.Run(["demo", .. Inputs, "--for", $"{End}cycles", .. Outputs("straight")]).Json;
        Assert.Contains("VOLUME", straight.GetProperty("screenText").GetRawText());

        var random = new Random(7);
        var moments = Moments.Value[inTheMiddleOf];
        foreach (var (before, after) in ((string, string)[])[("compiled", "interpreter"), ("interpreter", "compiled")])
        {
            var moment = $"{moments[random.Next(moments.Count)]}cycles";
            var half = Command.Run(["demo", .. Inputs, "--engine", before, "--for", moment, .. Outputs("half")]);
            var cycles = half.Json.GetProperty("cycles").GetInt64();
            using var rest = new RunningCommand([
                "demo",
                "--engine",
                after,
                "--load-state",
                _folder["half.state"],
                "--for",
                $"{End - cycles}cycles",
                .. Outputs("whole"),
            ]);

            Assert.Equal(0, rest.Finish().ExitCode);
            Assert.Equal(
                JsonOf(File.ReadAllBytes(_folder["straight.state"])),
                JsonOf(File.ReadAllBytes(_folder["whole.state"]))
            );
            Assert.Equal(File.ReadAllBytes(_folder["straight.png"]), File.ReadAllBytes(_folder["whole.png"]));
        }
    }

    [Fact]
    public void A_chain_of_snapshots_at_random_moments_changes_nothing()
    {
        var random = new Random(11);
        var straight = Run(Fresh(Engine.Compiled), End);
        var machine = Fresh(Engine.Compiled);
        var moments = Moments
            .Value.Values.SelectMany(cycles => random.GetItems([.. cycles], 10))
            .Concat(Enumerable.Range(0, 20).Select(_ => random.NextInt64(End - 1000)));
        foreach (var cycle in moments.Order())
            machine = Machine.FromState(Run(machine, cycle).SaveState(), Tv, new() { Engine = (Engine)random.Next(2) });

        Assert.Equal(JsonOf(straight.SaveState()), JsonOf(Run(machine, End).SaveState()));
        Assert.Equal(straight.Screenshot().ToPng(), machine.Screenshot().ToPng());
    }

    [Fact]
    public void Random_register_writes_survive_a_snapshot()
    {
        var registers = RegisterMap.Default.Registers;
        for (var seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            var bench = new Bench("or 0x0F00,psw", "rti", new MachineOptions());
            bench.Apply("PCNT0(OSDPOFF) PCNT2(OSDREGE)");
            for (var i = 0; i < 400; i++)
                bench.Write16(registers[random.Next(registers.Count)].Address & ~1, random.Next(0x10000));
            bench.Apply("CPUM=8000").Run("3ms");
            var copy = Machine.FromState(bench.Machine.SaveState(), bench.Machine.Image);

            bench.Run("20ms");
            copy.Run(Duration.Parse("20ms"), cancellation: TestContext.Current.CancellationToken);
            Assert.Equal(JsonOf(bench.Machine.SaveState()), JsonOf(copy.SaveState()));
        }
    }

    [Fact]
    public void A_users_own_part_is_saved_with_its_timers_and_drives()
    {
        var options = new MachineOptions
        {
            Board = BoardDefinition.None.With("inverter", () => new BoardFileTests.SlowInverter()),
        };
        var bench = new Bench(options: options)
            .EnterNormalMode()
            .Apply("P1DIR=01")
            .Wait(200)
            .Apply("P1OUT=01")
            .Wait(60);
        var copy = Machine.FromState(bench.Machine.SaveState(), bench.Machine.Image, options);

        Assert.Equal(1, copy.Part<BoardFileTests.SlowInverter>().Changes);
        Assert.Equal(PinLevel.High, copy.Pins!["P11"].Level);
        Run(copy, copy.Cycles + 62);
        Assert.Equal(2, copy.Part<BoardFileTests.SlowInverter>().Changes);
        Assert.Equal(PinLevel.Low, copy.Pins["P11"].Level);
    }

    [Fact]
    public void A_part_whose_state_is_not_plain_data_is_named()
    {
        var machine = new Machine(Tv, new() { Board = BoardDefinition.None.With("odd", () => new Impure()) });

        Assert.Contains("(Callback: Action); use numbers", Assert.Single(machine.Notes).Message);
        Assert.StartsWith(
            "part/odd: cannot be saved, because its state is not plain data (Callback: Action); use numbers",
            Assert.Throws<InputException>(machine.SaveState).Message
        );
    }

    [Fact]
    public void The_bare_core_saves_only_the_memory_that_changed()
    {
        var options = new MachineOptions { Chip = ChipModel.Core };
        var bench = new Bench("mov 0x1234,d0; mov d0,(0xF00000)", options: options).RunTo("idle");
        var snapshot = bench.Machine.SaveState();

        Assert.InRange(snapshot.Length, 100, 2000);
        Assert.Equal([0x34, 0x12], Machine.FromState(snapshot, bench.Machine.Image, options).Peek(0xF00000, 2));
    }

    /// <summary>
    /// The file was written in mid-frame of a key press, with a caption to come. It must open in every later release.
    /// </summary>
    [Fact]
    public void A_file_of_format_1_opens_and_goes_on()
    {
        var result = Command.Run(
            "run",
            Repository.Data("snapshots", "tv.hex"),
            "--load-state",
            Repository.Data("snapshots", "format-1.state"),
            "--for",
            "0.9s",
            "--strict",
            "--json"
        );

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(1.82, result.Json.GetProperty("seconds").GetDouble(), tolerance: 0.001);
        Assert.Contains("VOLUME 21", result.Strings("screenText"));
        Assert.Contains("FIRST", result.Strings("screenText"));
    }

    [Theory]
    [InlineData("empty", "the file is empty")]
    [InlineData("text", "not an mn102 snapshot")]
    [InlineData("cut", "its checksum is wrong")]
    [InlineData("flipped", "its checksum is wrong"), InlineData("newer", "format 3, from a newer mn102")]
    [InlineData("firmware", "is of other firmware (tv.s as it was then)")]
    [InlineData("chip", "of the chip mn102h75k, not mn102h85k")]
    [InlineData("board", "another board: this one has no part 'video'")]
    [InlineData("more", "another board, which had no part 'lamp'")]
    public void A_damaged_foreign_or_newer_file_is_refused_with_the_reason(string fault, string reason)
    {
        var good = new Machine(Tv).SaveState();
        var file = _folder.Write(
            "s.state",
            fault switch
            {
                "empty" => [],
                "text" => "hello"u8.ToArray(),
                "cut" => good[..^1],
                "flipped" => [.. good[..500], (byte)~good[500], .. good[501..]],
                "newer" => [.. "mn102-snapshot 3"u8, .. good[16..]],
                _ => good,
            }
        );
        string[] command = fault switch
        {
            "firmware" => ["run", _folder.Write("other.s", "nop")],
            "chip" => ["demo", "--chip", "mn102h85k"],
            "board" => ["demo", "--board", "none"],
            "more" =>
            [
                "demo",
                "--board",
                _folder.Write("b.yaml", "base: reference-tv\nparts: { lamp: { type: led, pin: P10 } }"),
            ],
            _ => ["demo"],
        };

        Command.Run([.. command, "--load-state", file, "--for", "1ms"]).AssertRefused("s.state: ", reason);
    }

    [Fact]
    public void A_field_that_the_file_lacks_keeps_its_start_and_one_that_the_code_lacks_is_refused()
    {
        var saved = JsonNode.Parse(JsonOf(Run(Fresh(Engine.Interpreter), 100_000).SaveState()))!;
        saved["state"]!["Watchdog/0"]!.AsObject().Remove("Count");
        saved["state"]!.AsObject().Remove("register/PWM6");
        Assert.InRange(Machine.FromState(Sealed(saved.ToJsonString()), Tv).Cycles, 100_000, 100_020);

        saved["state"]!["Watchdog/0"]!["Bark"] = 1;
        Assert.Contains(
            "in 'Watchdog/0', 'Bark' is not known",
            Assert.Throws<InputException>(() => Machine.FromState(Sealed(saved.ToJsonString()), Tv)).Message
        );
    }

    [Fact]
    public void Damage_behind_a_good_checksum_is_read_or_refused()
    {
        var json = Encoding.UTF8.GetBytes(JsonOf(Run(Fresh(Engine.Interpreter), 6_000_000).SaveState()));
        var errors = Mutations
            .Of(json, 150)
            .Select(bytes => Record.Exception(() => Machine.FromState(Sealed(Encoding.Latin1.GetString(bytes)), Tv)))
            .OfType<Exception>()
            .ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InputException>(error));
    }

    [Fact]
    public void A_failed_scenario_leaves_a_snapshot_and_says_how_to_debug_it()
    {
        _folder.Write("f.s", "1: add 1,d0; bra 1b");
        var scenario = _folder.Write(
            "s.yaml",
            "firmware: f.s\nchip: mn102h85k\nboard: none\nsteps: [{ wait: 300cycles }, { expect-value: d0, is: 0 }]"
        );

        Assert.Contains(
            $"mn102 debug \"{scenario}:1\" --load-state \"{_folder["s.1.state"]}\"",
            Command.Run("test", scenario).Out
        );
        Assert.Contains(
            "d0 = 100 (0x64)",
            Command.Run("debug", scenario + ":1", "--load-state", _folder["s.1.state"], "-ex", "print d0").Out
        );
    }

    internal static string JsonOf(byte[] snapshot)
    {
        var afterHeader = snapshot[(Array.IndexOf(snapshot, (byte)'\n') + 1)..];
        using var json = new StreamReader(new GZipStream(new MemoryStream(afterHeader), CompressionMode.Decompress));
        return json.ReadToEnd();
    }

    internal static byte[] Sealed(string json)
    {
        using var body = new MemoryStream();
        using (var zip = new GZipStream(body, CompressionLevel.Fastest))
            zip.Write(Encoding.Latin1.GetBytes(json));
        return SnapshotFile.Seal(body.ToArray());
    }

    private static Dictionary<string, List<long>> FindMoments()
    {
        var machine = Fresh(Engine.Interpreter);
        Dictionary<string, List<long>> moments = new()
        {
            ["an I2C byte"] = [],
            ["an IR frame"] = [],
            ["a line of the OSD"] = [],
            ["a character"] = [],
        };
        void Note(string pin, string what, Func<bool> when)
        {
            var watcher = machine
                .Pins![pin]
                .Watch(() =>
                {
                    if (machine.Pins[pin].Level == PinLevel.Low && when())
                        moments[what].Add(machine.Cycles + 20);
                });
            watcher.IsOn = true;
        }

        var lineCounter = machine.FindCell("HCOUNT", "")!;
        Note("P61", "an I2C byte", () => true);
        Note("P02", "an I2C byte", () => true);
        Note("P00", "an IR frame", () => true);
        Note("P55", "a character", () => true);
        Note("P47", "a line of the OSD", () => machine.Seconds > 0.5 && (byte)lineCounter.Read() is > 30 and < 60);
        Run(machine, End - 1000);
        return moments;
    }

    private static Machine Fresh(Engine engine)
    {
        var programme = new Programme
        {
            Captions = CaptionFile.Load(Captions),
            CaptionsStart = Timecode.Parse("01:00:00;28"),
        };
        var machine = new Machine(Tv, new() { Engine = engine, Programme = programme });
        var remote = machine.Part<RemoteControl>();
        remote.Send(remote.Key("channel-up", ""), 300 * Ticks.PerMillisecond, 0);
        remote.Send(remote.Key("volume-up", ""), 900 * Ticks.PerMillisecond, 200 * Ticks.PerMillisecond);
        return machine;
    }

    private static Machine Run(Machine machine, long toCycle)
    {
        machine.Run(Duration.FromCycles(Math.Max(0, toCycle - machine.Cycles)));
        return machine;
    }

    private sealed class Impure : BoardPart<Impure.Data>
    {
        protected internal override void Attach(BoardContext board) => State.Callback = () => { };

        public sealed class Data
        {
            public Action? Callback;
        }
    }
}
