using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Board.I2c;
using Mn102.Images;
using Mn102.Images.Pictures;
using Mn102.Toolchain;
using Mn102.Workbench;

namespace Mn102.Tests.Workbench;

public sealed class OpeningTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(".include")]
    [InlineData(".incbin")]
    public void Source_from_the_page_reaches_no_file_on_the_disk(string directive)
    {
        var line = $"{directive} \"{_folder.Write("private.inc", "nop\n").Replace('\\', '/')}\"";
        using var bench = new LiveMachineBench(Firmware.Of(Firmware.Counter));
        var before = bench.State;

        Assert.NotEmpty(Assembler.AssembleText(line).Segments);
        Assert.Contains("cannot find", bench.Refusal(Firmware.Text("a.s", line)));
        Assert.Contains("cannot find", bench.Type($"patch start {line}"));
        Assert.Equal(before, bench.State);
    }

    [Fact]
    public void An_image_from_the_page_shows_only_the_source_that_came_with_it()
    {
        var path = _folder.Write("private.s", "nop # private");
        var elf = _folder.Write("a.elf", ImageWriter.Write(Assembler.AssembleFiles(path), "a.elf"));
        using var bench = new LiveMachineBench(new WorkbenchOptions(_ => new Machine(FirmwareImage.Load(elf))));
        string? FirstLine() => (string?)bench.Do("source", new { file = 0 })["lines"]?[0];

        Assert.Equal("nop # private", FirstLine());
        bench.Open(("a.elf", File.ReadAllBytes(elf)));
        Assert.Null(FirstLine());
        Assert.Contains("cannot be found", bench.Type("list"));
        bench.Open(("a.elf", File.ReadAllBytes(elf)), Firmware.Text("private.s", "nop # dropped"));
        Assert.Equal("nop # dropped", FirstLine());
    }

    [Theory]
    [InlineData("source")]
    [InlineData("save")]
    [InlineData("restore")]
    [InlineData("screenshot")]
    public void The_console_has_no_command_that_takes_a_file(string command)
    {
        using var bench = new LiveMachineBench(Firmware.Of("nop"));
        var path = _folder.Write("private", "echo private");

        Assert.StartsWith($"there is no command '{command}'", bench.Type($"{command} {path}"));
        Assert.Equal("echo private", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("notes.pdf", "%PDF\u00FF", "notes.pdf: not firmware")]
    [InlineData("a.scc", "Scenarist_SCC V1.0\n01:00:00:00 94", "a.scc:2: '94' is not a byte pair")]
    [InlineData("a.png", "RIFF", "a.png: not a PNG, JPEG, BMP or GIF file")]
    [InlineData("a.state", "mn102-snapshot 1 0\n", "a.state: the snapshot is damaged")]
    [InlineData("a.s", "nop\r\nmvo 1,d0", "a.s:2:1: error")]
    [InlineData("a.hex", "", "a.hex: the file is empty")]
    public void A_bad_file_gets_one_error_and_the_run_keeps_its_history(string name, string text, string error)
    {
        using var bench = new LiveMachineBench(Firmware.Of(Firmware.Counter)).Run("1ms");
        var before = bench.State;

        Assert.StartsWith(error, bench.Refusal(Firmware.Text(name, text)));
        Assert.Equal(before, bench.State);
        Assert.Equal(0, bench.Live.Debuggee.Timeline.Start);
    }

    [Fact]
    public void A_good_file_beside_a_bad_one_is_not_opened_either()
    {
        using var bench = new LiveMachineBench(Firmware.Of(Firmware.Counter));

        Assert.StartsWith(
            "a.s:1",
            bench.Refusal(Firmware.Text("a.scc", Firmware.Captions), Firmware.Text("a.s", "mvo"))
        );
        bench.Do("restart");
        Assert.Null(bench.Do("setup")["captions"]);
    }

    [Fact]
    public void Source_is_built_with_the_files_that_it_includes()
    {
        using var bench = new LiveMachineBench(Firmware.Of("nop"));
        var files = Array.ConvertAll(["font.inc", "hello.s", "screen.inc"], name => Firmware.Example("hello", name));

        Assert.Equal("Opened hello.s", bench.Open(files));
        Assert.Contains("Hello!", bench.Run("0.1s").Machine.ScreenText);
    }

    [Fact]
    public void A_picture_and_captions_join_the_run_and_outlast_a_restart()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("4s");
        var green = new Picture(1, 1);
        var now = bench.Now;
        green.Row(0)[0] = new Rgba(0, 200, 0);

        bench.Open(("a.png", green.ToPng()));
        bench.Open(Firmware.Text("a.scc", Firmware.Captions));
        Assert.Equal(now, bench.Now);
        Assert.Equal(["HI"], bench.Run("1s").Machine.ScreenText);
        Assert.Contains("service console", bench.Do("traffic").All("terminals")[0].Text("text"));

        bench.Do("restart");
        Assert.Contains("HI", bench.Run("1s").Machine.ScreenText);
        Assert.Equal(new Rgba(0, 200, 0), bench.Machine.Screenshot()[10, 240]);
    }

    [Fact]
    public void A_snapshot_brings_back_its_moment()
    {
        using var bench = new LiveMachineBench(Firmware.Tv()).Run("0.2s");
        var snapshot = bench.Machine.SaveState();
        var state = bench.State;
        bench.Click("menu").Run("0.3s").Open(("tv.state", snapshot));

        Assert.Equal(state, bench.State);
    }

    [Fact]
    public void The_eeproms_file_follows_a_restart_and_a_rewind()
    {
        var path = _folder["settings.bin"];
        var board = BoardDefinition.ReferenceTv.Change<EepromSettings>(part => part with { File = new(path) })!;
        using (var bench = new LiveMachineBench(Firmware.Tv(new MachineOptions { Board = board })))
        {
            bench.Run("0.2s").Click("volume-up").Run("1.5s").Do("restart");
            var beforeSecond = bench.Run("0.2s").Now;
            Assert.Contains("VOLUME 22", bench.Click("volume-up").Run("1.5s").Machine.ScreenText);
            bench.Do("seek", new { tick = beforeSecond });
        }

        Assert.Equal(21, File.ReadAllBytes(path)[0]);
    }
}
