using Mn102.Hardware;
using Mn102.Hardware.Input;
using Mn102.Images.Contents;

namespace Mn102.Images.HexRecords;

/// <summary>
/// Reads Motorola S-records. S0 is a header, S1 to S3 hold data, S5 and S6 count the data records, and S7 to S9 give
/// the entry. The types of each kind differ in the size of their address.
/// </summary>
internal sealed class SRecordReader
{
    private readonly SegmentCollector _segments;
    private long? _entry;

    /// <summary>
    /// A count record covers the whole file, or only its own part if files with no header were joined.
    /// </summary>
    private int _recordsInFile;
    private int _recordsSinceCount;

    private SRecordReader(string file) => _segments = new SegmentCollector(file);

    public static RecordFile Read(string file, string text)
    {
        var reader = new SRecordReader(file);
        var scanner = new RecordScanner(file, isIntel: false);
        foreach (var (line, record) in scanner.Records(text))
        {
            var type = record[1];
            if (type == '4')
                throw new InputException(file, line, "an S-record must start with S0 to S3 or S5 to S9");
            reader.Add(type, new HexRecord(file, line, record.AsSpan(2), uncounted: 1, sum: 0xFF));

            // Tools that know no start address finish with the count alone.
            scanner.IsAtEnd = type >= '5';
        }

        var entry = (int?)(reader._entry & MemoryMap.AddressMask);
        return new RecordFile(reader._segments.Finish(), entry, scanner.Warning);
    }

    private void Add(char type, HexRecord record)
    {
        var addressBytes = type switch
        {
            '2' or '6' or '8' => 3,
            '3' or '7' => 4,
            _ => 2,
        };
        if (record.Bytes.Length < addressBytes + 2)
            throw record.Error($"the record is too short for an S{type} address");
        var address = record.BigEndian(1, addressBytes);
        switch (type)
        {
            case '0':
                _recordsInFile = 0;
                _recordsSinceCount = 0;
                break;
            case '1' or '2' or '3':
                _segments.Add(address, record.Bytes.AsMemory((1 + addressBytes)..^1), record.Line);
                _recordsInFile++;
                _recordsSinceCount++;
                break;
            case '5' or '6':
                var mask = (1 << (8 * addressBytes)) - 1;
                if (address != (_recordsInFile & mask) && address != (_recordsSinceCount & mask))
                    throw record.Error($"the count record says {address} data records, but there are {_recordsInFile}");
                _recordsSinceCount = 0;
                break;
            default:
                _entry = address;
                _recordsSinceCount = 0;
                break;
        }
    }
}
