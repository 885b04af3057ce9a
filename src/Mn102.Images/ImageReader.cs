using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images.Contents;
using Mn102.Images.Elf;
using Mn102.Images.HexRecords;

namespace Mn102.Images;

/// <summary>Picks the reader for a file. Content decides, because extensions lie: S-records named .elf exist.</summary>
internal static class ImageReader
{
    /// <summary>Room for a licence in front of the first record.</summary>
    private const int SniffedBytes = 1 << 16;

    private const char Xon = '\x11';
    private const char Xoff = '\x13';
    private const char DosEndOfFile = '\x1A';

    public static FirmwareImage Read(string name, byte[] bytes, int? baseAddress)
    {
        if (bytes.Length == 0)
            throw new InputException(name, "the file is empty");
        if (bytes.AsSpan().StartsWith(ElfFormat.Magic))
            return FromElf(name, ElfReader.Read(name, bytes), baseAddress);
        if (ReadRecords(name, bytes) is { } records)
            return FromRecords(name, records, baseAddress);

        if (baseAddress is null && WhyNotRaw(name, bytes) is { } reason)
            throw new InputException(name, $"{reason}; if it is a raw image, give its base address");
        return FromDump(name, [new Segment(0, bytes)], baseAddress ?? MemoryMap.Rom.Start, warning: null);
    }

    private static FirmwareImage FromElf(string name, ElfFile elf, int? baseAddress)
    {
        if (baseAddress is not null)
            throw HasOwnAddresses(name);
        return new FirmwareImage(name, elf.Segments)
        {
            Symbols = elf.Symbols,
            Lines = elf.Lines,
            SourceFiles = elf.SourceFiles,
            Entry = elf.Entry,
        };
    }

    private static FirmwareImage FromRecords(string name, RecordFile records, int? baseAddress)
    {
        // An EPROM programmer counts from the start of the chip that it reads.
        var isFromZero = records.Segments[0].Address == 0;
        if (baseAddress is { } start)
            return isFromZero ? FromDump(name, records.Segments, start, records.Warning) : throw HasOwnAddresses(name);

        var hasResetEntry = records.Segments.Exists(segment => segment.Range.Contains(MemoryMap.ResetEntry));
        var problem =
            isFromZero && !hasResetEntry
                ? "it starts at address 0, as a programmer's file does; "
                    + $"if it is the ROM, give --base 0x{MemoryMap.Rom.Start:X}"
                : DumpCheck.FindProblem(records.Segments[0], takesBase: isFromZero);
        return new FirmwareImage(name, records.Segments)
        {
            Entry = records.Entry,
            Doubt = Join(records.Warning, problem),
        };
    }

    /// <summary>Moves bytes whose addresses count from 0 to where they belong.</summary>
    private static FirmwareImage FromDump(string name, List<Segment> fromZero, int baseAddress, string? warning)
    {
        var collector = new SegmentCollector(name);
        foreach (var piece in fromZero)
            collector.Add((long)baseAddress + piece.Address, piece.Bytes);
        var segments = collector.Finish();
        var problem = DumpCheck.FindProblem(segments[0], takesBase: true);
        return new FirmwareImage(name, segments) { Doubt = Join(warning, problem) };
    }

    private static string? Join(string? first, string? second) =>
        first is null || second is null ? first ?? second : $"{first}; {second}";

    private static InputException HasOwnAddresses(string name) =>
        new(
            name,
            "the file carries its own addresses; "
                + "a base address is for raw images only, and HEX or S-records that start at 0"
        );

    /// <summary>Null if the file holds neither Intel HEX nor S-records.</summary>
    private static RecordFile? ReadRecords(string name, byte[] bytes)
    {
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
        letter < DosEndOfFile && !char.IsWhiteSpace(letter) && letter is not ('\0' or Xon or Xoff);

    /// <summary>What the file seems to be, if its name or content speaks against a raw image; otherwise null.</summary>
    private static string? WhyNotRaw(string name, byte[] bytes)
    {
        var namedAs = ImageWriter.FormatOf(name) switch
        {
            ImageFormat.Elf => "an ELF file",
            ImageFormat.IntelHex => "an Intel HEX file",
            ImageFormat.SRecords => "an S-record file",
            _ => null,
        };
        if (namedAs is not null)
            return $"not {namedAs}, or truncated at its very start";

        return bytes switch
        {
            [0x7F, (byte)'E'] or [0x7F, (byte)'E', (byte)'L'] => "a truncated ELF file",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => "a PNG picture, not firmware",
            [(byte)'P', (byte)'K', 3, 4, ..] or [0x1F, 0x8B, 8, ..] =>
                "a compressed archive, which must be unpacked first",

            // No branch has an opcode below 0x80, so no program is all ASCII.
            _ when Array.TrueForAll(bytes, IsAsciiText) =>
                "text, but not HEX or S-records; assembly source must be named .s or .asm",
            _ => null,
        };
    }

    private static bool IsAsciiText(byte value) => (char)value is (>= ' ' and <= '~') or (>= '\t' and <= '\r');
}
