using Mn102.Hardware;
using Mn102.Images.Contents;

namespace Mn102.Images.HexRecords;

/// <summary>Reads Intel HEX. A record is a count, a 16-bit offset, a type, the data and a checksum.</summary>
internal sealed class IntelHexReader
{
    private const int TypeOffset = 3;
    private const int DataOffset = 4;
    private const int SegmentSize = 0x10000;

    private readonly SegmentCollector _segments;
    private readonly RecordScanner _scanner;
    private long _upperAddress;
    private bool _isSegmented;
    private long? _entry;

    private IntelHexReader(string file)
    {
        _segments = new SegmentCollector(file);
        _scanner = new RecordScanner(file, isIntel: true);
    }

    public enum RecordType
    {
        Data,
        EndOfFile,
        SegmentAddress,
        SegmentStart,
        LinearAddress,
        LinearStart,
    }

    public static RecordFile Read(string file, string text)
    {
        var reader = new IntelHexReader(file);
        foreach (var (line, record) in reader._scanner.Records(text))
            reader.Add(new HexRecord(file, line, record.AsSpan(1), uncounted: DataOffset + 1, sum: 0));
        var entry = (int?)(reader._entry & MemoryMap.AddressMask);
        return new RecordFile(reader._segments.Finish(), entry, reader._scanner.Warning);
    }

    private void Add(HexRecord record)
    {
        var data = record.Bytes.AsMemory(DataOffset..^1);
        _scanner.IsAtEnd = false;
        var type = record.Bytes[TypeOffset];
        switch ((RecordType)type, data.Length)
        {
            case (RecordType.Data, 0):
                // Tools of CP/M's time close a file so. Elsewhere in one it means nothing.
                _scanner.IsAtEnd = true;
                break;
            case (RecordType.Data, _):
                // Only segment addressing wraps within its 64 KB.
                var offset = (int)record.BigEndian(1, 2);
                var beforeWrap = _isSegmented ? Math.Min(data.Length, SegmentSize - offset) : data.Length;
                _segments.Add(_upperAddress + offset, data[..beforeWrap], record.Line);
                _segments.Add(_upperAddress, data[beforeWrap..], record.Line);
                break;
            case (RecordType.EndOfFile, 0):
                // A file that is joined on counts from 0 again.
                _scanner.IsAtEnd = true;
                _upperAddress = 0;
                _isSegmented = false;
                break;
            case (RecordType.SegmentAddress, 2):
                _upperAddress = record.BigEndian(DataOffset, 2) << 4;
                _isSegmented = true;
                break;
            case (RecordType.LinearAddress, 2):
                _upperAddress = record.BigEndian(DataOffset, 2) << 16;
                _isSegmented = false;
                break;
            case (RecordType.SegmentStart, 4):
                _entry = (record.BigEndian(DataOffset, 2) << 4) + record.BigEndian(DataOffset + 2, 2);
                break;
            case (RecordType.LinearStart, 4):
                _entry = record.BigEndian(DataOffset, 4);
                break;
            default:
                throw record.Error($"Intel HEX has no record of type {type:X2} with {data.Length} bytes");
        }
    }
}
