using Mn102.Hardware.Input;

namespace Mn102.Images.HexRecords;

/// <summary>
/// One line of Intel HEX or S-records: a count, that many bytes and a few more, and a checksum, all in hex digits.
/// </summary>
internal sealed class HexRecord
{
    private readonly string _file;

    /// <param name="file">For errors.</param>
    /// <param name="line">For errors.</param>
    /// <param name="digits">The line without its start mark.</param>
    /// <param name="uncounted">How many of the bytes the count leaves out, itself included.</param>
    /// <param name="sum">What all the bytes must add up to.</param>
    public HexRecord(string file, int line, ReadOnlySpan<char> digits, int uncounted, byte sum)
    {
        _file = file;
        Line = line;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiHexDigit(digit))
                throw Error($"'{digit}' is not a hexadecimal digit");
        }

        var expected = digits.Length < 2 ? 2 * uncounted : 2 * (Convert.FromHexString(digits[..2])[0] + uncounted);
        if (digits.Length != expected)
        {
            var fault = digits.Length < expected ? "truncated" : "too long";
            throw Error($"the record is {fault}: {digits.Length} digits, expected {expected}");
        }

        Bytes = Convert.FromHexString(digits);
        var correct = (byte)(sum - Bytes.SkipLast(1).Sum(value => value));
        if (Bytes[^1] != correct)
            throw Error($"bad checksum: the record says {Bytes[^1]:X2}, its bytes give {correct:X2}");
    }

    public int Line { get; }

    public byte[] Bytes { get; }

    public long BigEndian(int start, int count) =>
        Bytes.Skip(start).Take(count).Aggregate(0L, (value, next) => (value << 8) | next);

    public InputException Error(string cause) => new(_file, Line, cause);
}
