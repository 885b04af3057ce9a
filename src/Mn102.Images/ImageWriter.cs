using Mn102.Files;
using Mn102.Hardware.Input;
using Mn102.Images.Contents;
using Mn102.Images.Elf;
using Mn102.Images.HexRecords;

namespace Mn102.Images;

internal enum ImageFormat
{
    Elf,
    Raw,
    IntelHex,
    SRecords,
}

/// <summary>Picks the format of an output by its name, and writes an image in it.</summary>
internal static class ImageWriter
{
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
            ImageFormat.Elf => ElfWriter.Write(AsLinkedProgram(image), Environment.CurrentDirectory),
            ImageFormat.Raw => Raw(image, gapFill),
            ImageFormat.IntelHex => RecordWriter.IntelHex(image.Segments, image.Entry),
            ImageFormat.SRecords => RecordWriter.SRecords(image.Segments, image.Entry),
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

    private static LinkedProgram AsLinkedProgram(FirmwareImage image) =>
        new(image.Name, image.Sections, [.. image.Symbols, .. image.WideConstants], image.Lines, image.Entry);
}
