using Mn102.Hardware;
using Mn102.Hardware.Input;

namespace Mn102.Images.Formats;

/// <summary>Joins the pieces of a file into ordered segments, refusing pieces that contradict each other.</summary>
internal sealed class SegmentCollector(string file)
{
    private readonly List<(int Address, ReadOnlyMemory<byte> Bytes, string Place)> _pieces = [];

    public void Add(long address, ReadOnlyMemory<byte> bytes, int? line = null)
    {
        if (bytes.IsEmpty) return;
        var place = line is null ? file : $"{file}:{line}";
        if (address < 0 || address + bytes.Length > MemoryMap.Everything.End)
            throw new InputException(place, $"{bytes.Length} bytes at 0x{address:X6} do not fit the 24-bit address space");
        _pieces.Add(((int)address, bytes, place));
    }

    public List<Segment> Finish()
    {
        if (_pieces.Count == 0) throw new InputException(file, "holds no code or data to load");

        List<Segment> segments = [];
        List<byte> run = [];
        var start = _pieces.Min(piece => piece.Address);
        foreach (var (address, bytes, place) in _pieces.OrderBy(piece => piece.Address))
        {
            if (address > start + run.Count)
            {
                segments.Add(new Segment(start, [.. run]));
                (start, run) = (address, []);
            }

            var overlap = Math.Min(start + run.Count - address, bytes.Length);
            for (var i = 0; i < overlap; i++)
            {
                if (run[address - start + i] != bytes.Span[i])
                    throw new InputException(place, $"gives two different values for address 0x{address + i:X6}");
            }

            run.AddRange(bytes.Span[overlap..]);
        }

        segments.Add(new Segment(start, [.. run]));
        return segments;
    }
}
