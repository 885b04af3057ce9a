using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images.Elf;

namespace Mn102.Images.Formats;

/// <summary>Picks the reader for a file. Content decides, because extensions lie: S-records named .elf exist.</summary>
internal static class ImageReader
{
    /// <summary>Room for a licence in front of the first record.</summary>
    private const int SniffedBytes = 1 << 16;

    public static FirmwareImage Read(string name, byte[] bytes, int? baseAddress)
    {
        if (bytes.Length == 0)
            throw new InputException(name, "the file is empty");

        var image = ReadAddressed(name, bytes);
        if (image is null)
            return ReadRaw(name, bytes, baseAddress);
        if (bytes.AsSpan().StartsWith(ElfFormat.Magic))
            return baseAddress is null ? image : throw OwnAddresses(name);

        // An EPROM programmer counts from the start of the chip that it reads.
        var isFromZero = image.Segments[0].Address == 0;
        if (baseAddress is { } moved)
            return isFromZero ? Dump(image, moved) : throw OwnAddresses(name);
        var doubt =
            isFromZero && !image.HasByteAt(MemoryMap.ResetEntry)
                ? $"it starts at address 0, as a programmer's file does; if it is the ROM, give --base 0x{MemoryMap.Rom.Start:X}"
                : DumpCheck.Doubt(image.Segments[0], takesBase: isFromZero);
        return new FirmwareImage(name, image.Segments) { Entry = image.Entry, Doubt = Both(image.Doubt, doubt) };
    }

    private static string? Both(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first}; {second}";

    private static InputException OwnAddresses(string name) =>
        new(
            name,
            "the file carries its own addresses; a base address is for raw images only, and HEX or S-records that start at 0"
        );

    private static FirmwareImage Dump(FirmwareImage fromZero, int baseAddress)
    {
        var collector = new SegmentCollector(fromZero.Name);
        foreach (var piece in fromZero.Segments)
            collector.Add((long)baseAddress + piece.Address, piece.Bytes);
        var segments = collector.Finish();
        var doubt = Both(fromZero.Doubt, DumpCheck.Doubt(segments[0], takesBase: true));
        return new FirmwareImage(fromZero.Name, segments) { Doubt = doubt };
    }

    private static FirmwareImage? ReadAddressed(string name, byte[] bytes)
    {
        if (bytes.AsSpan().StartsWith(ElfFormat.Magic))
            return ElfReader.Read(name, bytes);

        // Any line will do: a file whose first record is damaged must get that error, not be run as machine code.
        var head = TextDecoder.Decode(bytes.AsSpan(0, Math.Min(bytes.Length, SniffedBytes)));
        var text = string.Concat(head.TakeWhile(letter => !IsBinary(letter)));
        foreach (var (_, line) in TextDecoder.NonBlankLines(text))
        {
            if (RecordScanner.StartsRecord(line, isIntel: true))
                return IntelHexReader.Read(name, TextDecoder.Decode(bytes));
            if (RecordScanner.StartsRecord(line, isIntel: false))
                return SRecordReader.Read(name, TextDecoder.Decode(bytes));
        }

        return null;
    }

    /// <summary>Text that came over a serial line may hold NUL, XON and XOFF.</summary>
    private static bool IsBinary(char letter) =>
        letter < '\x1A' && !char.IsWhiteSpace(letter) && letter is not ('\0' or '\x11' or '\x13');

    private static FirmwareImage ReadRaw(string name, byte[] bytes, int? baseAddress)
    {
        var promised = ImageWriter.FormatOf(name) switch
        {
            ImageFormat.Elf => "an ELF file",
            ImageFormat.IntelHex => "an Intel HEX file",
            ImageFormat.SRecords => "an S-record file",
            _ => null,
        };
        var doubt = promised is not null
            ? $"not {promised}, or truncated at its very start"
            : bytes switch
            {
                [0x7F, (byte)'E'] or [0x7F, (byte)'E', (byte)'L'] => "a truncated ELF file",
                [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "a PNG picture, not firmware",
                [(byte)'P', (byte)'K', 3, 4, ..] or [0x1F, 0x8B, 8, ..] =>
                    "a compressed archive, which must be unpacked first",

                // No branch has an opcode below 0x80, so no program is all ASCII.
                _ when Array.TrueForAll(bytes, value => value is (>= 0x20 and < 0x7F) or (>= 0x09 and <= 0x0D)) =>
                    "text, but not HEX or S-records; assembly source must be named .s or .asm",
                _ => null,
            };
        if (doubt is not null && baseAddress is null)
            throw new InputException(name, $"{doubt}; if it is a raw image, give its base address");

        return Dump(new FirmwareImage(name, [new Segment(0, bytes)]), baseAddress ?? MemoryMap.Rom.Start);
    }
}
