using System.Runtime.InteropServices;
using BigGustave;
using Mn102.Files;
using Mn102.Hardware.Input;

namespace Mn102.Images.Pictures;

/// <summary>One pixel. The default value is transparent.</summary>
/// <param name="R">Red.</param>
/// <param name="G">Green.</param>
/// <param name="B">Blue.</param>
/// <param name="A">Opacity.</param>
public readonly record struct Rgba(byte R, byte G, byte B, byte A = 255);

/// <summary>A rectangle of pixels.</summary>
public sealed class Picture
{
    private readonly Rgba[] _pixels;

    internal Picture(int width, int height)
    {
        Width = width;
        Height = height;
        _pixels = new Rgba[width * height];
    }

    /// <summary>Columns.</summary>
    public int Width { get; }

    /// <summary>Rows.</summary>
    public int Height { get; }

    /// <summary>A pixel, counted from the top left.</summary>
    public Rgba this[int x, int y] => Row(y)[x];

    /// <summary>The picture as the contents of an 8-bit RGBA PNG file.</summary>
    public byte[] ToPng()
    {
        var png = PngBuilder.Create(Width, Height, hasAlphaChannel: true);
        for (var y = 0; y < Height; y++)
        {
            for (var x = 0; x < Width; x++)
            {
                var (r, g, b, a) = this[x, y];
                png.SetPixel(new Pixel(r, g, b, a, isGrayscale: false), x, y);
            }
        }

        return png.Save();
    }

    /// <summary>Reads a PNG, JPEG, BMP or GIF file.</summary>
    /// <exception cref="InputException">It cannot be read, or is none of these.</exception>
    public static Picture Load(string path) => PictureReader.Read(path, UserFiles.ReadBytes(path));

    /// <summary>
    /// Reads a PNG of any colour type and depth, of up to <see cref="PictureReader.MaxPixels"/> pixels.
    /// </summary>
    internal static Picture FromPng(string name, byte[] bytes) => PngReader.Read(name, bytes);

    internal Picture Crop(int left, int top, int width, int height)
    {
        var part = new Picture(width, height);
        for (var y = 0; y < height; y++)
            Row(top + y).Slice(left, width).CopyTo(part.Row(y));
        return part;
    }

    internal Span<Rgba> Row(int y) => _pixels.AsSpan(y * Width, Width);

    internal ReadOnlySpan<byte> RowBytes(int y) => MemoryMarshal.AsBytes(Row(y));
}
