using System.Text;
using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images.Elf;

namespace Mn102.Images.Formats;

internal enum ImageFormat
{
    Elf,
    Raw,
    IntelHex,
    SRecords,
}

internal static class ImageWriter
{
    private const int RecordBytes = 16;

    /// <summary>Null if the extension stands for none.</summary>
    public static ImageFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".elf" => ImageFormat.Elf,
            ".bin" or ".rom" => ImageFormat.Raw,
            ".hex" or ".ihex" or ".ihx" => ImageFormat.IntelHex,
            ".srec" or ".s19" or ".s28" or ".s37" or ".mot" => ImageFormat.SRecords,

            // Builds that only check their sources write to /dev/null.
            "" when RealFile.IsStreamName(path) => ImageFormat.Elf,
            _ => null,
        };

    /// <param name="image">What to write.</param>
    /// <param name="path">Its extension decides the format.</param>
    /// <param name="gapFill">What a raw image holds between segments.</param>
    public static byte[] Write(FirmwareImage image, string path, byte gapFill = 0) =>
        FormatOf(path) switch
        {
            ImageFormat.Elf => ElfWriter.Write(image, Environment.CurrentDirectory),
            ImageFormat.Raw => Raw(image, gapFill),
            ImageFormat.IntelHex => Text(IntelHex(image)),
            ImageFormat.SRecords => Text(SRecords(image)),
            _ => throw UnknownFormat(path),
        };

    public static InputException UnknownFormat(string path) =>
        new(path, "the output must be named .elf, .bin, .hex or .srec");

    private static byte[] Raw(FirmwareImage image, byte gapFill)
    {
        var start = image.Segments[0].Address;
        var bytes = new byte[image.Segments[^1].Range.End - start];
        Array.Fill(bytes, gapFill);
        foreach (var segment in image.Segments)
            segment.Bytes.CopyTo(bytes, segment.Address - start);
        return bytes;
    }

    private static IEnumerable<string> IntelHex(FirmwareImage image)
    {
        static string Record(IntelHexReader.RecordType type, int offset, params byte[] data) =>
            ":" + WithChecksum([(byte)data.Length, .. BigEndian(offset, 2), (byte)type, .. data], sum: 0);

        var upper = 0;
        foreach (var (address, bytes) in Pieces(image))
        {
            if (address >> 16 != upper)
                yield return Record(IntelHexReader.RecordType.LinearAddress, 0, BigEndian(upper = address >> 16, 2));
            yield return Record(IntelHexReader.RecordType.Data, address, bytes);
        }

        if (image.Entry is { } entry)
            yield return Record(IntelHexReader.RecordType.LinearStart, 0, BigEndian(entry, 4));
        yield return Record(IntelHexReader.RecordType.EndOfFile, 0);
    }

    private static IEnumerable<string> SRecords(FirmwareImage image)
    {
        static string Record(int type, params byte[] content) =>
            $"S{type}{WithChecksum([(byte)(content.Length + 1), .. content], sum: 0xFF)}";

        yield return Record(0, [0, 0, .. "mn102"u8]);
        foreach (var (address, bytes) in Pieces(image))
            yield return Record(2, [.. BigEndian(address, 3), .. bytes]);
        yield return Record(8, BigEndian(image.Entry ?? 0, 3));
    }

    /// <summary>Records end at multiples of their size, so that none crosses from one 64 KB to the next.</summary>
    private static IEnumerable<(int Address, byte[] Bytes)> Pieces(FirmwareImage image)
    {
        foreach (var (start, bytes) in image.Segments)
        {
            for (int offset = 0, count; offset < bytes.Length; offset += count)
            {
                count = Math.Min(bytes.Length - offset, RecordBytes - ((start + offset) % RecordBytes));
                yield return (start + offset, bytes[offset..(offset + count)]);
            }
        }
    }

    private static byte[] BigEndian(int value, int size) =>
        [.. Enumerable.Range(1, size).Select(index => (byte)(value >> (8 * (size - index))))];

    private static string WithChecksum(byte[] bytes, int sum) =>
        Convert.ToHexString([.. bytes, (byte)(sum - bytes.Sum(value => value))]);

    private static byte[] Text(IEnumerable<string> records) =>
        Encoding.ASCII.GetBytes(string.Join('\n', records) + "\n");
}
