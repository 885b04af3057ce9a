using System.Buffers.Binary;
using System.IO.Compression;
using Mn102.Hardware.Input;
using StbImageSharp;

namespace Mn102.Images.Pictures;

/// <summary>
/// Decodes a PNG file, after the checks that the decoder leaves out: size, checksums, and how far the data unpacks.
/// </summary>
internal static class PngReader
{
    private const int ChunkOverhead = 12;
    private const int HeaderLength = 13;
    private const int MaxBytesPerPixel = 8;

    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(value => CrcOfByte((uint)value))];

    public static ReadOnlySpan<byte> Magic => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static Picture Read(string name, byte[] bytes)
    {
        if (!bytes.AsSpan().StartsWith(Magic))
            throw new InputException(name, bytes.Length == 0 ? "the file is empty" : "not a PNG file");
        using var packed = PackedPixels(name, bytes);
        // The header is the first chunk, and starts with these two after its length and type.
        long width = U32(bytes, Magic.Length + 8);
        long height = U32(bytes, Magic.Length + 12);
        PictureReader.CheckSize(name, width, height);

        ImageResult decoded;
        try
        {
            // Interlacing gives a row up to two filter bytes and some padding.
            if (UnpacksToMoreThan(packed, (width + 1) * (height + 8) * MaxBytesPerPixel))
                throw Damaged(name, "too much pixel data");
            decoded = ImageResult.FromMemory(bytes, ColorComponents.RedGreenBlueAlpha);
        }
        catch (Exception error) when (error is InvalidOperationException or IOException or InvalidDataException)
        {
            throw Damaged(name, $"its pixels cannot be decoded ({error.Message.TrimEnd('.')})");
        }

        return PictureReader.ToPicture(decoded);
    }

    /// <summary>
    /// Checks every chunk, and joins those with pixel data. A chunk is a length, a type, data and a checksum.
    /// </summary>
    private static MemoryStream PackedPixels(string name, byte[] bytes)
    {
        var packed = new MemoryStream();
        var at = Magic.Length;
        while (true)
        {
            if (bytes.Length - at < ChunkOverhead || U32(bytes, at) > bytes.Length - at - ChunkOverhead)
                throw Damaged(name, "it is cut short");
            var length = (int)U32(bytes, at);
            var chunk = bytes.AsSpan(at + 4, 4 + length);
            if (Crc(chunk) != U32(bytes, at + 8 + length))
                throw Damaged(name, $"the chunk at byte {at} has the wrong checksum");
            if (at == Magic.Length && (!chunk.StartsWith("IHDR"u8) || length != HeaderLength))
                throw Damaged(name, "it has no header");
            if (chunk.StartsWith("IDAT"u8))
                packed.Write(chunk[4..]);
            if (chunk.StartsWith("IEND"u8))
                break;
            at += ChunkOverhead + length;
        }

        packed.Position = 0;
        return packed;
    }

    private static bool UnpacksToMoreThan(Stream packed, long limit)
    {
        using var unpacked = new ZLibStream(packed, CompressionMode.Decompress);
        var buffer = new byte[1 << 16];
        long total = 0;
        while (total <= limit)
        {
            var count = unpacked.Read(buffer);
            if (count == 0)
                return false;
            total += count;
        }

        return true;
    }

    private static uint Crc(ReadOnlySpan<byte> bytes)
    {
        var crc = uint.MaxValue;
        foreach (var value in bytes)
            crc = CrcTable[(byte)(crc ^ value)] ^ (crc >> 8);
        return ~crc;
    }

    private static uint CrcOfByte(uint crc)
    {
        const uint Polynomial = 0xEDB88320;
        for (var bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
        return crc;
    }

    private static uint U32(byte[] bytes, int offset) => BinaryPrimitives.ReadUInt32BigEndian(bytes.AsSpan(offset));

    private static InputException Damaged(string name, string cause) => new(name, $"a damaged PNG file: {cause}");
}
