using Mn102.Hardware;
using Mn102.Hardware.Input;

namespace Mn102.Images.Formats;

internal static class IntelHexReader
{
    private const int DataOffset = 4;
    private const int SegmentSize = 0x10000;

    public enum RecordType { Data, EndOfFile, SegmentAddress, SegmentStart, LinearAddress, LinearStart }

    public static FirmwareImage Read(string file, string text)
    {
        var segments = new SegmentCollector(file);
        long upperAddress = 0;
        long? entry = null;
        bool segmented = false, ended = false;
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            var trimmed = line.AsSpan().Trim();
            if (trimmed[0] != ':') throw new InputException(file, number, "an Intel HEX record must start with ':'");
            var record = new HexRecord(file, number, trimmed[1..], uncounted: DataOffset + 1, sum: 0);
            if (ended) throw record.Error("a record follows the end-of-file record");

            var data = record.Bytes.AsMemory(DataOffset..^1);
            switch ((RecordType)record.Bytes[3], data.Length)
            {
                case (RecordType.Data, _):
                    // Only segment addressing wraps within its 64 KB.
                    var offset = (int)record.BigEndian(1, 2);
                    var beforeWrap = segmented ? Math.Min(data.Length, SegmentSize - offset) : data.Length;
                    segments.Add(upperAddress + offset, data[..beforeWrap], number);
                    segments.Add(upperAddress, data[beforeWrap..], number);
                    break;
                case (RecordType.EndOfFile, 0):
                    ended = true;
                    break;
                case (RecordType.SegmentAddress, 2):
                    (upperAddress, segmented) = (record.BigEndian(DataOffset, 2) << 4, true);
                    break;
                case (RecordType.LinearAddress, 2):
                    (upperAddress, segmented) = (record.BigEndian(DataOffset, 2) << 16, false);
                    break;
                case (RecordType.SegmentStart, 4):
                    entry = (record.BigEndian(DataOffset, 2) << 4) + record.BigEndian(DataOffset + 2, 2);
                    break;
                case (RecordType.LinearStart, 4):
                    entry = record.BigEndian(DataOffset, 4);
                    break;
                default:
                    throw record.Error($"Intel HEX has no record of type {record.Bytes[3]:X2} with {data.Length} bytes");
            }
        }

        if (!ended) throw new InputException(file, "truncated: the end-of-file record (:00000001FF) is missing");
        return new FirmwareImage(file, segments.Finish()) { Entry = (int?)(entry & MemoryMap.AddressMask) };
    }
}
