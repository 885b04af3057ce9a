using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Mn102.Cli.Hosting;
using Mn102.Debugging.Snapshots;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.I2c;
using Mn102.Emulation.Board.Infrared;
using Mn102.Emulation.Board.Parts;
using Mn102.Emulation.Settings;
using Mn102.Emulation.Setup;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.State;
using Mn102.Emulation.Time;
using Mn102.Emulation.Yaml;
using Mn102.Hardware.Input;
using Mn102.Hardware.Registers;
using Mn102.Tests.Workbench;

namespace Mn102.Tests.Debugging;

/// <summary>Snapshots that go on without the files that they were made from.</summary>
public sealed class PortableSnapshotTests : IDisposable
{
    /// <summary>Each kind of part, with values that are hard to write exactly.</summary>
    private const string Board = """
        base: reference-tv
        parts:
          video: { type: video, power: P27, picture: a.jpg, captions: a.scc, captions-start: "00:00:00;20",
            add-parity: true, noise: 0.00000003, gain: 0.97, offset: -1.1, composite: [P31, P32],
            loss: [{ from: 7ns, to: 1ms }, { from: 9s }] }
          eeprom: { type: eeprom, model: 24c16, sda: P60, scl: P61, write-time: 0.1fields, file: settings.bin }
          remote: { type: ir-remote, file: a.conf }
          console: { type: uart, from-chip: P55, to-chip: P56, gap: 3us }
          a: { type: clock, pin: P10, frequency: 0.0157343MHz, duty: 33.3% }
          b: { type: pulses, pin: P11, idle: high, times: [1.23us, 77ns], repeat: 9 }
          c: { type: voltage, pin: P04, volts: 470mV }
          d: { type: button, pin: P12, resistor: false }
          e: { type: pull-down, pins: P13 }
          f: { type: i2c-master, sda: P01, scl: P02, frequency: 400kHz,
            transfers: { at: 0.9s, address: 0x44, write: 01 02 } }
        """;

    private static readonly string ReleasedDemo = Repository.Data("snapshots", "demo-69633be.state");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("demo"), InlineData("run"), InlineData("run", "demo")]
    public void A_released_snapshot_of_the_demo_outlives_its_firmware(params string[] command)
    {
        Assert.False(Snapshot.Load(ReleasedDemo).IsOf(BuiltInFirmware.Assemble(RegisterMap.Default)));

        var text = Command
            .Run([.. command, "--load-state", ReleasedDemo, "--for", "1s", "--json"])
            .Strings("screenText");

        Assert.Contains("VOLUME 19", text);
        Assert.Equal(3, text.Count(row => !row.Contains("VOLUME")));
    }

    [Fact]
    public void A_released_snapshot_opens_in_the_debugger_and_the_workbench_and_can_be_saved_again()
    {
        var debugged = Command.Run(
            "debug",
            "demo",
            "--batch",
            "-ex",
            $"restore {ReleasedDemo}",
            "-ex",
            $"save {_folder["a.state"]}"
        );
        using var bench = new LiveMachineBench(Firmware.Tv());
        bench.Open(("old.state", File.ReadAllBytes(ReleasedDemo)));

        Assert.Contains("The snapshot's own firmware is running", debugged.Out);
        Assert.Contains("VOLUME 19", Command.Run("demo", "--load-state", _folder["a.state"], "--for", "1s").Out);
        Assert.Contains("VOLUME 19", bench.Run("1s").Machine.ScreenText);
    }

    [Fact]
    public void The_released_demo_follows_register_corrections_as_it_did()
    {
        var corrected = RegisterMap.Default.WithCorrections(Repository.Fault("remarks.tsv"));
        var saved = new Machine(
            Format1Demo.Assemble(corrected),
            new MachineOptions { Registers = corrected }
        ).SaveState();
        var json = JsonNode.Parse(SnapshotTests.JsonOf(saved))!.AsObject();
        json.Remove("firmware");
        json.Remove("options");
        string[] demo =
        [
            "demo",
            "--for",
            "1ms",
            "--load-state",
            _folder.Write("a.state", SnapshotTests.Sealed(json.ToJsonString())),
        ];

        Assert.Equal(0, Command.Run([.. demo, "--registers", Repository.Fault("remarks.tsv")]).ExitCode);
        Command.Run(demo).AssertRefused("of other firmware");
    }

    [Fact]
    public void Format_1_of_other_firmware_asks_for_it() =>
        Command
            .Run("run", "--load-state", Repository.Data("snapshots", "format-1-of-a-loop.state"), "--for", "1ms")
            .AssertRefused("format 1 does not hold its firmware; name loop.s too");

    /// <summary>
    /// The snapshot is of tv.hex on a board like the one above, 0.4 s after KEY_VOLUMEUP has raised the volume to 21.
    /// </summary>
    [Fact]
    public void A_file_of_format_2_opens_alone_and_goes_on()
    {
        var result = Command.Run(
            "run",
            "--load-state",
            Repository.Data("snapshots", "format-2.state"),
            "--remote",
            "KEY_VOLUMEUP@0.1s",
            "--for",
            "0.8s",
            "--json"
        );

        Assert.Contains("VOLUME 22", result.Strings("screenText"));
        Assert.Contains("Good evening", result.Strings("screenText"));
    }

    [Fact]
    public void A_snapshot_alone_goes_on_as_the_run_would_have_with_all_its_files()
    {
        using var sent = new TempFolder();
        using (var home = new TempFolder())
        {
            File.Copy(Repository.Fault("still.jpg"), home["a.jpg"]);
            File.Copy(Repository.Fault("no-parity.scc"), home["a.scc"]);
            File.Copy(Repository.Fault("remote.lircd.conf"), home["a.conf"]);
            string[] run =
            [
                "run",
                Repository.Data("snapshots", "tv.hex"),
                "--board",
                home.Write("b.yaml", Board),
                "--chip",
                "mn102hf75k",
                "--registers",
                home.Write("r.tsv", "name reset\nTM0BR 5A"),
                "--charmap",
                home.Write("c.txt", "30-39=abcdefghij"),
                "--watchdog-cycles",
                "5000000",
                "--remote",
                "KEY_VOLUMEUP@0.4s",
            ];
            Assert.Equal(
                0,
                Command.Run([.. run, "--for", "9000000cycles", "--save-state", sent["half.state"]]).ExitCode
            );
            File.Delete(home["settings.bin"]);
            Command.Run([
                .. run,
                "--remote",
                "KEY_VOLUMEUP@1.2s",
                "--for",
                "1.6s",
                "--save-state",
                sent["straight.state"],
                "--screenshot",
                sent["straight.png"],
            ]);
            Assert.DoesNotContain(
                Path.GetFileName(home[""])[^6..],
                SnapshotTests.JsonOf(File.ReadAllBytes(sent["half.state"]))
            );
        }

        var machine = Machine.FromState(File.ReadAllBytes(sent["half.state"]));
        var remote = machine.Part<RemoteControl>();
        remote.Send(remote.Key("KEY_VOLUMEUP", ""), Interval.Parse("1.2s").Ticks, 0);
        var rest = Duration.FromTicks(Interval.Parse("1.6s").Ticks - machine.Scheduler.Now);
        machine.Run(rest, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(
            SnapshotTests.JsonOf(File.ReadAllBytes(sent["straight.state"])),
            SnapshotTests.JsonOf(machine.SaveState())
        );
        Assert.Equal(File.ReadAllBytes(sent["straight.png"]), machine.Screenshot().ToPng());
        Assert.Contains("cc", machine.ScreenText);
    }

    [Fact]
    public void Every_kind_of_part_comes_back_with_the_same_settings()
    {
        var parts = BoardFile.Parse("b.yaml", Board).Parts.Select(part => part.Settings!).ToList();
        var untested = SettingKey.KindsOf(typeof(PartSettings)).Values.Except(parts.Select(part => part.GetType()));
        Faults.AssertNone(untested.Select(kind => $"Add an example of {kind.Name} to PortableSnapshotTests.Board."));

        foreach (var part in parts)
        {
            using var text = new MemoryStream();
            using (var json = new Utf8JsonWriter(text))
                SettingsJson.Write(json, part);
            var copy = SettingsJson.Read<PartSettings>(JsonElement.Parse(text.ToArray()), part.Position, "it");

            foreach (var key in SettingKey.Of(part.GetType()).Where(key => key.Type != typeof(FileName)))
                Assert.Equal(Dump(key.Property.GetValue(part)), Dump(key.Property.GetValue(copy)));
        }
    }

    [Fact]
    public void Symbols_come_along()
    {
        var snapshot = SaveOf(Repository.Fault("pointer-store.s"));

        var result = Command.Run("debug", "--load-state", snapshot, "--batch", "-ex", "print/x p");

        Assert.Matches("0x0?81234", result.Out);
    }

    [Fact]
    public void A_snapshot_cannot_name_a_file_of_whoever_opens_it()
    {
        var json = SnapshotTests
            .JsonOf(File.ReadAllBytes(SaveOf("demo")))
            .Replace("\"model\":", $"\"file\":{JsonSerializer.Serialize(_folder["victim.bin"])},\"model\":");

        Command
            .Run("run", "--load-state", _folder.Write("b.state", SnapshotTests.Sealed(json)), "--for", "1ms")
            .AssertRefused("the part 'eeprom' names a file");
        Assert.False(File.Exists(_folder["victim.bin"]));
    }

    [Fact]
    public void A_snapshot_cannot_connect_to_the_host_of_whoever_opens_it()
    {
        var json = SnapshotTests.JsonOf(File.ReadAllBytes(SaveOf("demo")));
        Assert.Contains("\"connect\":\"none\"", json);

        var machine = Machine.FromState(
            SnapshotTests.Sealed(json.Replace("\"connect\":\"none\"", "\"connect\":\"tcp\""))
        );

        var terminal = machine.Options.Board.Parts.Select(part => part.Settings).OfType<UartSettings>().Single();
        Assert.Equal(UartConnection.None, terminal.Connect);
    }

    [Fact]
    public void Damaged_options_are_read_or_refused()
    {
        var json = SnapshotTests.JsonOf(File.ReadAllBytes(SaveOf(Repository.Fault("pointer-store.s"))));
        var end = json.IndexOf("\"programme\"", StringComparison.Ordinal);

        var errors = Mutations
            .Of(Encoding.UTF8.GetBytes(json[..end]), 300)
            .Select(bytes => SnapshotTests.Sealed(Encoding.Latin1.GetString(bytes) + json[end..]))
            .Select(file => Record.Exception(() => Machine.FromState(file)))
            .OfType<Exception>()
            .ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InputException>(error));
    }

    [Fact]
    public void The_workbench_takes_another_sets_snapshot_and_keeps_its_own_settings_file()
    {
        var path = _folder["settings.bin"];
        var board = BoardDefinition.ReferenceTv.Change<EepromSettings>(part => part with { File = new(path) })!;
        var other = SaveOf(Repository.Fault("pointer-store.s"), "--board", "none");
        using (var bench = new LiveMachineBench(Firmware.Tv(new MachineOptions { Board = board })))
        {
            bench.Run("0.2s").Click("volume-up").Run("1.5s").Open(("other.state", File.ReadAllBytes(other)));
            Assert.Equal([0x34, 0x12, 0x08], bench.Machine.Peek(0x8000, 3));

            bench.Do("restart");
            Assert.Empty(bench.Machine.Parts);
            Assert.Equal("pointer-store.s", bench.Machine.Image.Name);

            bench.Open(("tv.hex", File.ReadAllBytes(Repository.Data("snapshots", "tv.hex"))));
            Assert.Contains("VOLUME 22", bench.Run("0.2s").Click("volume-up").Run("1.5s").Machine.ScreenText);
        }

        Assert.Equal(22, File.ReadAllBytes(path)[0]);
    }

    [Fact]
    public void A_part_may_keep_its_state_in_the_usual_collections()
    {
        var options = new MachineOptions
        {
            Board = BoardDefinition.None.With("collections", () => new PartWithCollections()),
        };
        var machine = new Machine(Bench.Assemble("1: bra 1b"), options);
        machine.Part<PartWithCollections>().Fill();

        var copy = Machine.FromState(machine.SaveState(), machine.Image, options);

        Assert.Equal("2 3 | 5 4 | 6 7 | True | 8 | 1 9 | ab 1.50 00:00:02", copy.Part<PartWithCollections>().Show());
        Assert.Empty(copy.Notes);
        var refusal = Assert.Throws<InputException>(() => Machine.FromState(machine.SaveState()));
        Assert.Contains("only that program can open it", refusal.Message);
    }

    [Fact]
    public void Only_a_snapshot_makes_up_for_the_image()
    {
        Command.Run("run", "--for", "1ms").AssertRefused("Required argument missing");
        Command
            .Run("run", "--load-state", SaveOf("demo"), "--base", "0")
            .AssertRefused("--base: says how to load IMAGE");
    }

    private static string Dump(object? value)
    {
        if (value is SettingsRecord[] sections)
            return string.Concat(sections.SelectMany(DumpKeys));
        using var text = new MemoryStream();
        using (var json = new Utf8JsonWriter(text))
            StateJson.Write(json, value);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    private static IEnumerable<string> DumpKeys(SettingsRecord section) =>
        SettingKey.Of(section.GetType()).Select(key => Dump(key.Property.GetValue(section)));

    private string SaveOf(params string[] firmwareAndOptions)
    {
        Assert.Equal(
            0,
            Command.Run(["run", .. firmwareAndOptions, "--for", "1ms", "--save-state", _folder["a.state"]]).ExitCode
        );
        return _folder["a.state"];
    }

    private sealed class PartWithCollections : BoardPart<PartWithCollections.Data>
    {
        public void Fill()
        {
            foreach (var value in (byte[])[1, 2, 3])
                State.Queue.Enqueue(value);
            State.Queue.Dequeue();
            State.Stack.Push(4);
            State.Stack.Push(5);
            State.ByName["key"] = [6, 7];
            State.Seen.Add((1, 'a'));
            State.Chain.AddLast(8);
            State.Sorted[9] = true;
            State.Sorted[1] = false;
            State.Text.Append("ab");
            State.Price = 1.50m;
            State.Time = TimeSpan.FromSeconds(2);
        }

        public string Show() =>
            string.Join(
                " | ",
                string.Join(' ', State.Queue),
                string.Join(' ', State.Stack),
                string.Join(' ', State.ByName["KEY"]),
                State.Seen.Contains((1, 'a')),
                State.Chain.Single(),
                string.Join(' ', State.Sorted.Keys),
                $"{State.Text} {State.Price} {State.Time}"
            );

        protected internal override void Attach(BoardContext board) => State.Chain.Clear();

        public sealed class Data
        {
            public readonly Queue<byte> Queue = [];
            public readonly Stack<int> Stack = [];
            public readonly Dictionary<string, List<int>> ByName = new(StringComparer.OrdinalIgnoreCase);
            public readonly HashSet<(int, char)> Seen = [];
            public readonly LinkedList<int> Chain = [];
            public readonly SortedDictionary<long, bool> Sorted = [];
            public readonly StringBuilder Text = new();
            public decimal Price;
            public TimeSpan Time;
        }
    }
}
