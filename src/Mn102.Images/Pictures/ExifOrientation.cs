using System.Buffers.Binary;

namespace Mn102.Images.Pictures;

/// <summary>
/// A camera stores pixels as its sensor lies, and says in the Exif block of the JPEG file how to turn them. The block
/// is a small TIFF file, whose first directory holds the tag for that.
/// </summary>
internal static class ExifOrientation
{
    private const int AsStored = 1;
    private const int OrientationTag = 0x0112;
    private const int EntryBytes = 12;
    private const int ValueOffset = 8;
    private const byte ExifMarker = 0xE1;
    private const byte StartOfScan = 0xDA;

    public static Picture Upright(Picture stored, byte[] jpeg)
    {
        var orientation = OrientationIn(ExifBlock(jpeg));
        if (orientation is <= AsStored or > 8)
            return stored;

        var isTransposed = orientation >= 5;
        var mirrorsColumns = orientation is 2 or 3 or 7 or 8;
        var mirrorsRows = orientation is 3 or 4 or 6 or 7;
        var upright = isTransposed
            ? new Picture(stored.Height, stored.Width)
            : new Picture(stored.Width, stored.Height);
        for (var y = 0; y < upright.Height; y++)
        {
            for (var x = 0; x < upright.Width; x++)
            {
                var column = isTransposed ? y : x;
                var row = isTransposed ? x : y;
                if (mirrorsColumns)
                    column = stored.Width - 1 - column;
                if (mirrorsRows)
                    row = stored.Height - 1 - row;
                upright.Row(y)[x] = stored[column, row];
            }
        }

        return upright;
    }

    /// <summary>Each segment of a JPEG file is FF, a marker, a length that counts itself, and its contents.</summary>
    private static ReadOnlySpan<byte> ExifBlock(ReadOnlySpan<byte> jpeg)
    {
        var label = "Exif\0\0"u8;
        for (var rest = jpeg[2..]; rest is [0xFF, not StartOfScan, _, _, ..]; )
        {
            var end = 2 + BinaryPrimitives.ReadUInt16BigEndian(rest[2..]);
            if (end < 4 || end > rest.Length)
                break;
            var contents = rest[4..end];
            if (rest[1] == ExifMarker && contents.StartsWith(label))
                return contents[label.Length..];
            rest = rest[end..];
        }

        return [];
    }

    private static int OrientationIn(ReadOnlySpan<byte> tiff)
    {
        if (tiff.Length < 8)
            return AsStored;
        var isBigEndian = tiff[0] == 'M';
        var directory = isBigEndian
            ? BinaryPrimitives.ReadUInt32BigEndian(tiff[4..])
            : BinaryPrimitives.ReadUInt32LittleEndian(tiff[4..]);
        if (directory > tiff.Length - 2)
            return AsStored;

        var count = Word(tiff[(int)directory..], isBigEndian);
        var entries = tiff[((int)directory + 2)..];
        for (var i = 0; i < count && entries.Length >= EntryBytes; i++)
        {
            if (Word(entries, isBigEndian) == OrientationTag)
                return Word(entries[ValueOffset..], isBigEndian);
            entries = entries[EntryBytes..];
        }

        return AsStored;
    }

    private static int Word(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(bytes) : BinaryPrimitives.ReadUInt16LittleEndian(bytes);
}
