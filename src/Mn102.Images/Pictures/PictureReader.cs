using System.Runtime.InteropServices;
using Mn102.Hardware.Input;
using StbImageSharp;

namespace Mn102.Images.Pictures;

/// <summary>Picks the decoder for a picture by its content, and holds the limits that all formats share.</summary>
internal static class PictureReader
{
    public const int MaxSide = 16384;
    public const int MaxPixels = 4096 * 4096;

    private static readonly string[] Extensions = [".png", ".jpg", ".jpeg", ".bmp", ".gif"];

    public static Picture Read(string name, byte[] bytes) =>
        FormatOf(bytes) switch
        {
            null => throw new InputException(
                name,
                bytes.Length == 0 ? "the file is empty" : "not a PNG, JPEG, BMP or GIF file"
            ),
            "PNG" => PngReader.Read(name, bytes),
            "JPEG" => ExifOrientation.Upright(Decode(name, "JPEG", bytes), bytes),
            var format => Decode(name, format, bytes),
        };

    /// <summary>Machine code may begin as a JPEG or BMP file does, so only their names give those away.</summary>
    public static bool IsPicture(string name, byte[] bytes) =>
        FormatOf(bytes) == "PNG" || Extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);

    public static void CheckSize(string name, long width, long height)
    {
        if (width <= MaxSide && height <= MaxSide && width * height <= MaxPixels)
            return;
        throw new InputException(
            name,
            $"{width}x{height} pixels is over the limit of {MaxSide} a side and {MaxPixels} in all"
        );
    }

    public static Picture ToPicture(ImageResult decoded)
    {
        var picture = new Picture(decoded.Width, decoded.Height);
        var pixels = MemoryMarshal.Cast<byte, Rgba>(decoded.Data.AsSpan());
        for (var y = 0; y < picture.Height; y++)
            pixels.Slice(y * picture.Width, picture.Width).CopyTo(picture.Row(y));
        return picture;
    }

    private static string? FormatOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            _ when bytes.StartsWith(PngReader.Magic) => "PNG",
            [0xFF, 0xD8, 0xFF, ..] => "JPEG",
            _ when bytes.StartsWith("BM"u8) => "BMP",
            _ when bytes.StartsWith("GIF8"u8) => "GIF",
            _ => null,
        };

    /// <summary>The decoder checks little, so damage can show as any of these.</summary>
    private static bool IsFromDamage(Exception error) =>
        error
            is InvalidOperationException
                or IOException
                or IndexOutOfRangeException
                or ArithmeticException
                or ArgumentException;

    private static Picture Decode(string name, string format, byte[] bytes)
    {
        try
        {
            var header = ImageInfo.FromStream(new PictureStream(bytes));
            if (header is not { Width: > 0, Height: not 0 } size)
                throw new InvalidOperationException("no valid header");

            // A BMP file that runs from the top down gives its height as a negative number.
            CheckSize(name, size.Width, Math.Abs((long)size.Height));
            using var stream = new PictureStream(bytes);
            var decoded = ImageResult.FromStream(stream, ColorComponents.RedGreenBlueAlpha);
            return stream.IsCutShort ? throw new InvalidOperationException("it is cut short") : ToPicture(decoded);
        }
        catch (Exception error) when (IsFromDamage(error))
        {
            var cause = error is InvalidOperationException ? error.Message.TrimEnd('.') : "malformed data";
            throw new InputException(
                name,
                $"a damaged or unusual {format} file: its pixels cannot be decoded ({cause})"
            );
        }
    }
}
