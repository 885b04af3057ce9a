using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;

namespace Mn102.Images.Contents;

/// <summary>Joins the pieces of a file into ordered segments, refusing pieces that contradict each other.</summary>
internal sealed class SegmentCollector(string file)
{
    private readonly List<Piece> _pieces = [];
    private long _total;

    public void Add(long address, ReadOnlyMemory<byte> bytes, int? line = null)
    {
        if (bytes.IsEmpty)
            return;
        if (address < 0 || address + bytes.Length > MemoryMap.Everything.End)
            throw Error(line, $"{bytes.Length} bytes at 0x{address:X6} do not fit the 24-bit address space");
        _total += bytes.Length;
        if (_total > FileLimits.Any << 20)
            throw Error(line, $"loads more than the limit of {FileLimits.Any} MB");
        _pieces.Add(new Piece((int)address, bytes, line));
    }

    public List<Segment> Finish()
    {
        if (_pieces.Count == 0)
            throw new InputException(file, "holds no code or data to load");

        List<Segment> segments = [];
        List<byte> run = [];
        _pieces.Sort((a, b) => a.Address != b.Address ? a.Address - b.Address : (a.Line ?? 0) - (b.Line ?? 0));
        var start = _pieces[0].Address;
        foreach (var (address, bytes, line) in _pieces)
        {
            if (address > start + run.Count)
            {
                segments.Add(new Segment(start, [.. run]));
                start = address;
                run = [];
            }

            var overlap = Math.Min(start + run.Count - address, bytes.Length);
            for (var i = 0; i < overlap; i++)
            {
                if (run[address - start + i] != bytes.Span[i])
                    throw Error(line, $"gives two different values for address 0x{address + i:X6}");
            }

            run.AddRange(bytes.Span[overlap..]);
        }

        segments.Add(new Segment(start, [.. run]));
        return segments;
    }

    private InputException Error(int? line, string cause) =>
        line is { } number ? new(file, number, cause) : new(file, cause);

    private sealed record Piece(int Address, ReadOnlyMemory<byte> Bytes, int? Line);
}
