using Mn102.Hardware.Input;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Images;

/// <summary>Pictures other than PNG. ffmpeg makes them, and is the independent decoder.</summary>
public sealed class PhotographTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_jpeg_file_is_shown_as_the_programme()
    {
        Ffmpeg("-i", Repository.Fault("still.jpg"), _folder["still.png"]);

        void Show(string picture, string screenshot) =>
            Command.Run("demo", "--video", picture, "--for", "0.3s", "--screenshot", _folder[screenshot]);
        Show(Repository.Fault("still.jpg"), "ours.png");
        Show(_folder["still.png"], "theirs.png");

        AssertAlike(Picture.Load(_folder["theirs.png"]), Picture.Load(_folder["ours.png"]), 4);
    }

    [Theory]
    [InlineData("a.jpg", "yuvj444p", 4)]
    [InlineData("a.jpg", "gray", 4)]
    [InlineData("a.bmp", "bgr24", 0)]
    [InlineData("a.gif", "rgb8", 0)]
    public void Other_formats_have_the_pixels_that_ffmpeg_finds(string name, string pixelFormat, int tolerance)
    {
        Ffmpeg("-f", "lavfi", "-i", "testsrc=size=50x30", "-frames:v", "1", "-pix_fmt", pixelFormat, _folder[name]);
        Ffmpeg("-i", _folder[name], "-frames:v", "1", "-pix_fmt", "rgb24", _folder["a.png"]);

        AssertAlike(Picture.Load(_folder["a.png"]), Picture.Load(_folder[name]), tolerance);
    }

    /// <summary>The filters are what Exif 2.3 says of each value of the orientation tag.</summary>
    [Theory]
    [InlineData(2, "hflip")]
    [InlineData(3, "hflip,vflip")]
    [InlineData(4, "vflip")]
    [InlineData(5, "transpose=cclock_flip")]
    [InlineData(6, "transpose=clock")]
    [InlineData(7, "transpose=clock_flip")]
    [InlineData(8, "transpose=cclock")]
    public void A_photograph_is_turned_upright(byte orientation, string filter)
    {
        Ffmpeg("-f", "lavfi", "-i", "testsrc=size=48x32", "-frames:v", "1", "-pix_fmt", "yuvj444p", _folder["a.jpg"]);
        Ffmpeg("-i", _folder["a.jpg"], "-vf", $"format=rgb24,{filter}", _folder["a.png"]);
        // csharpier-ignore
        byte[] exif =
        [
            0xFF, 0xE1, 0, 30,                // the marker and the length
            .. "Exif\0\0MM\0*"u8, 0, 0, 0, 8, // a big-endian TIFF file, with its directory at 8
            0, 1,                             // one entry
            0x01, 0x12, 0, 3, 0, 0, 0, 1,     // the orientation tag, with one 16-bit value
            0, orientation, 0, 0,
        ];
        var jpeg = File.ReadAllBytes(_folder["a.jpg"]);

        AssertAlike(
            Picture.Load(_folder["a.png"]),
            PictureReader.Read("a.jpg", [.. jpeg[..2], .. exif, .. jpeg[2..]]),
            4
        );
    }

    [Fact]
    public void A_picture_over_the_limit_is_refused_before_it_is_decoded()
    {
        var jpeg = File.ReadAllBytes(Repository.Fault("still.jpg"));
        var frame = jpeg.AsSpan().IndexOf((byte[])[0xFF, 0xC0]);
        jpeg.AsSpan(frame + 5, 4).Fill(0x20);

        Command
            .Run("demo", "--video", _folder.Write("a.jpg", jpeg), "--for", "1us")
            .AssertRefused("8224x8224 pixels is over the limit");
    }

    [Theory]
    [InlineData("a.jpg")]
    [InlineData("a.bmp")]
    [InlineData("a.gif")]
    public void A_damaged_file_is_read_or_refused(string name)
    {
        Ffmpeg("-f", "lavfi", "-i", "testsrc=size=16x8", "-frames:v", "1", _folder[name]);

        var errors = Mutations
            .Of(File.ReadAllBytes(_folder[name]), 400)
            .Select(bytes => Record.Exception(() => PictureReader.Read(name, bytes)))
            .OfType<Exception>()
            .ToList();

        Assert.NotEmpty(errors);
        Assert.All(errors, error => Assert.IsType<InputException>(error));
    }

    [Theory]
    [InlineData("a.jpg")]
    [InlineData("a.bmp")]
    [InlineData("a.gif")]
    public void Half_a_file_is_refused(string name)
    {
        Ffmpeg("-f", "lavfi", "-i", "testsrc=size=320x240", "-frames:v", "1", _folder[name]);
        var whole = File.ReadAllBytes(_folder[name]);

        Command
            .Run("demo", "--video", _folder.Write(name, whole[..(whole.Length / 2)]), "--for", "1us")
            .AssertRefused("its pixels cannot be decoded");
    }

    private static void Ffmpeg(params string[] arguments) =>
        OutsideProgram.Output("ffmpeg", ["-nostdin", "-v", "error", .. arguments]);

    private static void AssertAlike(Picture expected, Picture actual, int tolerance)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        var differences =
            from y in Enumerable.Range(0, expected.Height)
            from each in expected.RowBytes(y).ToArray().Zip(actual.RowBytes(y).ToArray())
            select Math.Abs(each.First - each.Second);
        Assert.InRange(differences.Max(), 0, tolerance);
    }
}
