using System.Text;
using Mn102.Images.Contents;
using static Mn102.Images.HexRecords.IntelHexReader;

namespace Mn102.Images.HexRecords;

/// <summary>Writes Intel HEX and S-records.</summary>
internal static class RecordWriter
{
    private const int RecordBytes = 16;

    public static byte[] IntelHex(IEnumerable<Segment> segments, int? entry) => Text(IntelHexLines(segments, entry));

    public static byte[] SRecords(IEnumerable<Segment> segments, int? entry) => Text(SRecordLines(segments, entry));

    private static IEnumerable<string> IntelHexLines(IEnumerable<Segment> segments, int? entry)
    {
        static string Record(RecordType type, int offset, params byte[] data) =>
            ":" + WithChecksum([(byte)data.Length, .. BigEndian(offset, 2), (byte)type, .. data], sum: 0);

        var upperHalf = 0;
        foreach (var (address, bytes) in Pieces(segments))
        {
            if (address >> 16 != upperHalf)
            {
                upperHalf = address >> 16;
                yield return Record(RecordType.LinearAddress, 0, BigEndian(upperHalf, 2));
            }

            yield return Record(RecordType.Data, address, bytes);
        }

        if (entry is { } start)
            yield return Record(RecordType.LinearStart, 0, BigEndian(start, 4));
        yield return Record(RecordType.EndOfFile, 0);
    }

    /// <summary>S0 is the header. S2 holds data and S8 the entry, both with 24-bit addresses.</summary>
    private static IEnumerable<string> SRecordLines(IEnumerable<Segment> segments, int? entry)
    {
        static string Record(string type, params byte[] content) =>
            type + WithChecksum([(byte)(content.Length + 1), .. content], sum: 0xFF);

        yield return Record("S0", [0, 0, .. "mn102"u8]);
        foreach (var (address, bytes) in Pieces(segments))
            yield return Record("S2", [.. BigEndian(address, 3), .. bytes]);
        yield return Record("S8", BigEndian(entry ?? 0, 3));
    }

    /// <summary>Records end at multiples of their size, so that none crosses from one 64 KB to the next.</summary>
    private static IEnumerable<(int Address, byte[] Bytes)> Pieces(IEnumerable<Segment> segments)
    {
        foreach (var (start, bytes) in segments)
        {
            var offset = 0;
            while (offset < bytes.Length)
            {
                var count = Math.Min(bytes.Length - offset, RecordBytes - ((start + offset) % RecordBytes));
                yield return (start + offset, bytes[offset..(offset + count)]);
                offset += count;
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
