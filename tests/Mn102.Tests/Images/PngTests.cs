using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Mn102.Hardware.Input;
using Mn102.Images.Pictures;

namespace Mn102.Tests.Images;

public class PngTests
{
    [Theory] // two pixels of each colour type, as the PNG specification packs them
    [InlineData(0, 1, "40", "000000FF FFFFFFFF")]
    [InlineData(0, 16, "0000 8080", "000000FF 808080FF")]
    [InlineData(2, 8, "010203 040506", "010203FF 040506FF")]
    [InlineData(3, 4, "10", "445566FF 11223300")]
    [InlineData(4, 8, "1020 3040", "10101020 30303040")]
    [InlineData(6, 8, "01020304 05060708", "01020304 05060708")]
    public void Every_colour_type_is_read(byte type, byte depth, string row, string pixels)
    {
        var png = Png(2, 1, type, depth, Convert.FromHexString("00" + row.Replace(" ", "")));

        var read = Picture.FromPng("a.png", png).Row(0).ToArray();

        Assert.Equal(pixels.Split(' '), read.Select(pixel => $"{pixel.R:X2}{pixel.G:X2}{pixel.B:X2}{pixel.A:X2}"));
    }

    [Fact]
    public void A_bad_file_gets_one_error_with_the_cause()
    {
        static void AssertRefused(byte[] bytes, string cause) =>
            Assert.Matches(
                $"^a.png: .*{cause}",
                Assert.Throws<InputException>(() => Picture.FromPng("a.png", bytes)).Message
            );

        AssertRefused([], "empty");
        AssertRefused("GIF89a"u8.ToArray(), "not a PNG");
        AssertRefused(Png(1, 1, 0, 8, [0, 0])[..^5], "cut short");
        AssertRefused(Png(5000, 5000, 0, 8, [0, 0]), "5000x5000 pixels is over the limit");
        AssertRefused(Png(1, 1, 0, 8, new byte[1 << 20]), "too much pixel data");
        AssertRefused(Png(9, 9, 0, 8, [0, 0]), "cannot be decoded");
        AssertRefused(Png(0, 0, 0, 8, []), "cannot be decoded");
        AssertRefused(Png(1, 1, 5, 8, [0, 0]), "cannot be decoded");
        AssertRefused(Png(1, 1, 0, 8, [9, 0]), "cannot be decoded");
    }

    [Fact]
    public void A_damaged_file_is_never_misread()
    {
        var original = Png(2, 1, 2, 8, [0, 1, 2, 3, 4, 5, 6]);

        Assert.All(Mutations.Of(original, 200).Where(bytes => !bytes.SequenceEqual(original)), bytes =>
            Assert.Throws<InputException>(() => Picture.FromPng("a.png", bytes))
        );
    }

    private static byte[] Png(int width, int height, byte type, byte depth, byte[] rows)
    {
        using var packed = new MemoryStream();
        using (var packer = new ZLibStream(packed, CompressionMode.Compress))
            packer.Write(rows);
        byte[] palette =
            type == 3 ? [.. Chunk("PLTE", [0x11, 0x22, 0x33, 0x44, 0x55, 0x66]), .. Chunk("tRNS", [0])] : [];
        return
        [
            0x89,
            .. "PNG\r\n\x1A\n"u8,
            .. Chunk("IHDR", [.. BigEndian(width), .. BigEndian(height), depth, type, 0, 0, 0]),
            .. palette,
            .. Chunk("IDAT", packed.ToArray()),
            .. Chunk("IEND", []),
        ];
    }

    /// <summary>A gzip stream ends with the same CRC that PNG uses, and then its length.</summary>
    private static byte[] Chunk(string kind, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(kind), .. data];
        using var gzip = new MemoryStream();
        using (var packer = new GZipStream(gzip, CompressionMode.Compress))
            packer.Write(body);
        return
        [
            .. BigEndian(data.Length),
            .. body,
            .. BigEndian(BinaryPrimitives.ReadInt32LittleEndian(gzip.ToArray().AsSpan(^8..))),
        ];
    }

    private static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
