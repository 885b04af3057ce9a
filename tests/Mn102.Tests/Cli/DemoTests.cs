using Mn102.Images.Pictures;

namespace Mn102.Tests.Cli;

public sealed class DemoTests : IDisposable
{
    private const string Captions = "Scenarist_SCC V1.0\n\n01:00:05;00\t9429 9470 c849\n";

    private static readonly string[] ReadmeOptions =
    [
        "--video",
        Path.Combine(Repository.Root, "firmware", "tv", "programme.png"),
        "--remote",
        "menu@0.2s",
        "--remote",
        "down@0.6s",
        "--for",
        "1s",
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("mn102h75k")]
    [InlineData("mn102hf85k")]
    public void The_tv_starts_switched_on_with_no_warning_or_note(string chip)
    {
        var result = Command.Run("demo", "--chip", chip, "--for", "2s", "--strict", "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(0, result.Json.GetProperty("notes").GetArrayLength());
        Assert.Equal(["CH 3", "CAPTION CC1"], result.Strings("screenText"));
    }

    [Fact]
    public void A_new_volume_is_shown_and_is_there_in_the_next_run()
    {
        string[] VolumeUp(string duration) =>
            Command
                .Run("demo", "--remote", "volume-up@1s", "--for", duration, "--eeprom", _folder["e.bin"], "--json")
                .Strings("screenText");

        Assert.Contains("VOLUME 21", VolumeUp("3s"));
        Assert.Contains("VOLUME 22", VolumeUp("1.3s"));
    }

    [Fact]
    public void The_readme_shows_the_picture_that_its_command_writes() => AssertReadmePicture();

    [Fact]
    public void The_firmware_and_the_chip_both_follow_a_corrected_map() =>
        AssertReadmePicture(
            "--registers",
            _folder.Write(
                "map.tsv",
                "name\taddress\tfields\nCROMEND\t7F02\nGROMEND\t7F00\nCAPDATA\t7E08\nACQ1\t7E0A\n"
                    + "CVP\t\tLAST:10:10 INT:13:13\n"
                    + "OSD2\t\tCOLB:4:4 VCLK:7:5\nSHTC\t\tGSHT:7:7 SHTBLK:2:2"
            )
        );

    [Theory]
    [InlineData("1.05s", null, false)]
    [InlineData("1.15s", null, true)]
    [InlineData("3.05s", "01:00:02;00", false)]
    [InlineData("3.15s", "01:00:02;00", true)]
    public void Captions_start_a_second_after_reset_or_by_the_given_timecode(
        string duration,
        string? start,
        bool isShown
    )
    {
        string[] options = start is null ? [] : ["--captions-start", start];
        var result = Command.Run([
            "demo",
            "--captions",
            _folder.Write("a.scc", Captions),
            "--for",
            duration,
            "--json",
            .. options,
        ]);

        Assert.Equal(isShown, result.Strings("screenText").Contains("HI"));
    }

    [Fact]
    public void Field_2_carries_cc3_and_a_character_map_reads_it()
    {
        var result = Command.Run(
            "demo",
            "--captions-field2",
            _folder.Write("a.scc", Captions),
            "--remote",
            "cc@0.1s",
            "--remote",
            "cc@0.4s",
            "--charmap",
            _folder.Write("map.tbl", "48-49=НЕ"),
            "--for",
            "1.3s",
            "--draw-every-field",
            "--json"
        );

        Assert.Contains("НЕ", result.Strings("screenText"));
    }

    [Fact]
    public void Pal_has_a_larger_picture_and_fifty_fields_a_second()
    {
        var result = Command.Run(
            "demo",
            "--board",
            Board("standard: pal"),
            "--for",
            "2s",
            "--strict",
            "--json",
            "--screenshot",
            _folder["pal.png"],
            "--osd-png",
            _folder["osd.png"]
        );
        var screen = Picture.Load(_folder["pal.png"]);
        var plane = Picture.Load(_folder["osd.png"]);

        Assert.Equal(["CH 3", "CAPTION CC1"], result.Strings("screenText"));
        Assert.Equal(0, result.ExitCode);
        Assert.Equal(768, screen.Width);
        Assert.Equal(576, screen.Height);
        Assert.Equal(711, plane.Width); // 59.3 us at 12 MHz
        Assert.Equal(2 * 314, plane.Height); // 312.5 lines a field
    }

    [Fact]
    public void Progressive_sync_is_seen_as_such()
    {
        var result = Command.Run("demo", "--board", Board("standard: ntsc-progressive"), "--for", "0.2s");

        Assert.Contains("[osd-size]", result.Err);
    }

    [Fact]
    public void Without_a_signal_the_programme_is_snow()
    {
        Command.Run(
            "demo",
            "--board",
            Board("loss: [{ from: 0.1s }]"),
            "--for",
            "0.2s",
            "--screenshot",
            _folder["snow.png"]
        );
        var row = Picture.Load(_folder["snow.png"]).Row(300).ToArray();

        Assert.All(row, pixel => Assert.Equal((pixel.R, pixel.R), (pixel.G, pixel.B)));
        Assert.InRange(row.Distinct().Count(), 100, 256);
    }

    [Fact]
    public void A_programme_that_cannot_be_shown_is_refused()
    {
        var captions = _folder.Write("a.scc", Captions);

        Command.Run("demo", "--captions", _folder["none.scc"]).AssertRefused("none.scc: no such file");
        Command.Run("demo", "--video", captions).AssertRefused("a.scc", "PNG");
        Command
            .Run("demo", "--captions", captions, "--captions-start", "1:00")
            .AssertRefused("--captions-start", "not a timecode");
        Command.Run("demo", "--captions-start", "01:00:00:00").AssertRefused("no captions to start");
        Command.Run("demo", "--captions", captions, "--board", "none").AssertRefused("a.scc", "no part of type video");
        Command
            .Run("demo", "--captions", captions, "--board", Board("standard: pal"))
            .AssertRefused("a.scc", "need interlaced NTSC");
        Command.Run("demo", "--captions", captions, "--screenshot", captions).AssertRefused("already reads or writes");
        Command.Run("demo", "--board", Board("noise: 51")).AssertRefused("board.yaml:3", "not from 0 to 50");
        Command
            .Run("demo", "--board", Board("loss: [{ from: 2s, to: 1s }]"))
            .AssertRefused("board.yaml:3", "later than");
    }

    private string Board(string keys) =>
        _folder.Write("board.yaml", $"base: reference-tv\nparts:\n  video: {{ type: video, {keys} }}");

    private void AssertReadmePicture(params string[] options)
    {
        var result = Command.Run([
            "demo",
            .. ReadmeOptions,
            "--screenshot",
            _folder["demo.png"],
            "--strict",
            .. options,
        ]);
        var inReadme = Picture.Load(Path.Combine(Repository.Root, "docs", "demo.png"));

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(0, PictureDifference.Count(inReadme, Picture.Load(_folder["demo.png"])));
    }
}
