using Mn102.Hardware.Input;
using Mn102.Images;
using Mn102.Images.Contents;

namespace Mn102.Toolchain.Patterns;

/// <summary>Takes patterns and palettes out of a firmware image.</summary>
internal static class RomPatterns
{
    private const int LastInPage = 0xFF;

    /// <param name="image">The firmware.</param>
    /// <param name="format">What to take the bytes for.</param>
    /// <param name="end">The first address past code 0; by default the end of the image.</param>
    /// <param name="firstCode">The lowest code to read.</param>
    /// <param name="count">By default, as many as the image and the chip have room for.</param>
    /// <param name="palette">For tiles.</param>
    public static PatternSet Read(
        FirmwareImage image,
        PatternFormat format,
        int? end,
        int firstCode,
        int? count,
        Palette? palette = null
    )
    {
        var top = end ?? image.Segments[^1].Range.End;

        // The manual names a pattern area by its last byte. No area can end on an odd address, so this cannot be
        // mistaken.
        if (end is not null && (top & LastInPage) == LastInPage)
            top++;
        var segment = SegmentAt(image, top - 1);
        var available = ((top - segment.Address) / format.Bytes) - firstCode;
        if (available < (count ?? 1))
        {
            throw new InputException(
                image.Name,
                $"the bytes from 0x{segment.Address:X6} to 0x{top - 1:X6} have room for "
                    + $"{available + firstCode} {format.Noun}s, not {firstCode + (count ?? 1)}"
            );
        }

        var patterns =
            from code in Enumerable.Range(firstCode, count ?? Math.Min(available, format.MaxCodes - firstCode))
            select format.Decode(segment.Bytes.AsSpan(top - segment.Address - (format.Bytes * (code + 1))));
        return new PatternSet(image.Name, format, firstCode, [.. patterns], palette);
    }

    public static Palette ReadPalette(FirmwareImage image, int address, int colors)
    {
        var segment = SegmentAt(image, address);
        return address + (2 * colors) <= segment.Range.End
            ? Palette.FromBytes(segment.Bytes.AsSpan(address - segment.Address, 2 * colors).ToArray())
            : throw new InputException(
                image.Name,
                $"a palette of {colors} colours at 0x{address:X6} runs past the end of the image"
            );
    }

    private static Segment SegmentAt(FirmwareImage image, int address) =>
        image.Segments.FirstOrDefault(segment => segment.Range.Contains(address))
        ?? throw new InputException(
            image.Name,
            $"has nothing at 0x{Math.Max(address, 0):X6}; it lies between "
                + $"0x{image.Segments[0].Address:X6} and 0x{image.Segments[^1].Range.End - 1:X6}"
        );
}
