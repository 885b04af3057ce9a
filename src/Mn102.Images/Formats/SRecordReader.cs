using Mn102.Hardware;
using Mn102.Hardware.Input;

namespace Mn102.Images.Formats;

internal static class SRecordReader
{
    public static FirmwareImage Read(string file, string text)
    {
        var segments = new SegmentCollector(file);
        var dataRecords = 0;
        long? entry = null;
        var ended = false;
        foreach (var (number, line) in TextDecoder.NonBlankLines(text))
        {
            var trimmed = line.AsSpan().Trim();
            if (trimmed is not ['S' or 's', var type and >= '0' and <= '9' and not '4', ..])
                throw new InputException(file, number, "an S-record must start with S0 to S3 or S5 to S9");
            var record = new HexRecord(file, number, trimmed[2..], uncounted: 1, sum: 0xFF);

            var addressBytes = type switch { '2' or '6' or '8' => 3, '3' or '7' => 4, _ => 2 };
            if (record.Bytes.Length < addressBytes + 2) throw record.Error($"the record is too short for an S{type} address");
            var address = record.BigEndian(1, addressBytes);
            switch (type)
            {
                case '0':
                    dataRecords = 0;
                    break;
                case '1' or '2' or '3':
                    segments.Add(address, record.Bytes.AsMemory((1 + addressBytes)..^1), number);
                    dataRecords++;
                    break;
                case '5' or '6' when address != (type == '5' ? dataRecords & ushort.MaxValue : dataRecords):
                    throw record.Error($"the count record says {address} data records, but there are {dataRecords}");
                case '7' or '8' or '9':
                    entry = address;
                    break;
            }

            // Tools that know no start address finish with the count alone.
            ended = type >= '5';
        }

        if (!ended) throw new InputException(file, "truncated: the closing record (S5 to S9) is missing");
        return new FirmwareImage(file, segments.Finish()) { Entry = (int?)(entry & MemoryMap.AddressMask) };
    }
}
