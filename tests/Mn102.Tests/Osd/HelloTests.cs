using StbImageSharp;

namespace Mn102.Tests.Osd;

public sealed class HelloTests : IDisposable
{
    private static readonly string Hello = Path.Combine(Repository.Root, "firmware", "examples", "hello", "hello.s");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("0.9s", "00:00:00")]
    [InlineData("1.1s", "00:00:01")]
    [InlineData("59.98s", "00:00:59")]
    [InlineData("60.06s", "00:01:00")] // 60 fields to the second would be 60 ms late by now
    public void The_firmware_greets_and_counts_seconds_with_no_warning_or_note(string duration, string clock)
    {
        var result = Command.Run("run", Hello, "--for", duration, "--strict", "--json");

        Assert.Equal(0, result.ExitCode);
        Assert.Equal(0, result.Json.GetProperty("notes").GetArrayLength());
        Assert.Contains("Hello!", result.Strings("screenText"));
        Assert.Contains(clock, result.Strings("screenText"));
    }

    [Fact]
    public void The_osd_png_is_transparent_outside_the_rows()
    {
        Command.Run("run", Hello, "--for", "0.2s", "--osd-png", _folder["osd.png"]);
        var png = Read(_folder["osd.png"]);
        byte[] Pixel(int x, int y) => png.Data[(4 * ((y * png.Width) + x))..][..4];

        // The navy panel, 0x0411, starts one dot after HP 115 on scan line 64 + 15.
        Assert.Equal([17, 17, 68, 255], Pixel(116, 2 * 79));
        Assert.Equal([0, 0, 0, 0], Pixel(115, 2 * 79));
    }

    [Fact]
    public void The_firmware_and_the_chip_both_follow_a_corrected_map()
    {
        string[] map =
        [
            "name\taddress\tfields",
            "CROMEND\t7F02",
            "GROMEND\t7F00",
            "CVP\t\tLAST:10:10 INT:13:13",
            "COL\t\tCSHAD:9:9 FRAME:10:10",
        ];
        var corrections = _folder.Write("map.tsv", string.Join('\n', map));
        string[] outputs = ["--screenshot", _folder["hello.png"], "--dump", "0x7F00:2"];

        var result = Command.Run(["run", Hello, "--for", "3.5s", "--registers", corrections, .. outputs, "--strict"]);

        Assert.Equal(0, result.ExitCode);
        Assert.Contains("007F00: 00 00", result.Out);
        Assert.Equal(Read(Path.ChangeExtension(Hello, "png")).Data, Read(_folder["hello.png"]).Data);
    }

    private static ImageResult Read(string path) =>
        ImageResult.FromMemory(File.ReadAllBytes(path), ColorComponents.RedGreenBlueAlpha);
}
