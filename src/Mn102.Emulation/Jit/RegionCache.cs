using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Regions;

namespace Mn102.Emulation.Jit;

/// <summary>
/// The regions that are valid, and where each is entered. A region is added as soon as it is formed, so that a change
/// while it is being compiled is not missed.
/// </summary>
internal sealed class RegionCache(CodeCache code, Memory memory, int mostInstructions)
{
    private readonly Entry?[] _entries = new Entry?[CodeCache.IndexMask + 1];
    private readonly List<Region> _oldestFirst = [];
    private readonly Dictionary<int, List<Region>> _byCodePage = [];

    public int Instructions { get; private set; }

    public Region? At(uint address) =>
        _entries[address & CodeCache.IndexMask] is { } entry && entry.Address == address ? entry.Region : null;

    public bool Covers(int address) => FirstWith(address) is not null;

    public void Add(Region region)
    {
        while (_oldestFirst.Count > 0 && Instructions + region.Size > mostInstructions)
            Remove(_oldestFirst[0]);
        _oldestFirst.Add(region);
        Instructions += region.Size;
        foreach (var address in region.Bytes)
        {
            if (!_byCodePage.TryGetValue(address >> Memory.PageShift, out var regions))
            {
                regions = [];
                _byCodePage[address >> Memory.PageShift] = regions;
            }

            if (regions.Count == 0 || regions[^1] != region)
                regions.Add(region);
        }
    }

    /// <summary>
    /// Lets a compiled region be entered, unless it has become invalid, and drops those that it replaces entirely.
    /// </summary>
    public void Publish(Region region)
    {
        if (!_oldestFirst.Contains(region))
            return;
        foreach (var address in region.Entries)
        {
            var replaced = _entries[address & CodeCache.IndexMask]?.Region;
            _entries[address & CodeCache.IndexMask] = new Entry(address, region);
            code.MarksAt(address) |= CodeMarks.Entry;
            if (replaced is not null && replaced != region && !IsEntered(replaced))
                Remove(replaced);
        }
    }

    public void ForgetCodeAt(int address)
    {
        while (FirstWith(address) is { } region)
            Remove(region);
    }

    /// <summary>Drops the regions that access a page without a check, if it is no longer plain.</summary>
    public void CheckDataPage(int page)
    {
        for (var i = _oldestFirst.Count - 1; i >= 0; i--)
        {
            if (_oldestFirst[i].DataPages.TryGetValue(page, out var isWritten) && !memory.IsPlain(page, isWritten))
                Remove(_oldestFirst[i]);
        }
    }

    private bool IsEntered(Region region)
    {
        foreach (var address in region.Entries)
        {
            if (At(address) == region)
                return true;
        }

        return false;
    }

    private Region? FirstWith(int address)
    {
        if (!_byCodePage.TryGetValue(address >> Memory.PageShift, out var regions))
            return null;
        foreach (var region in regions)
        {
            if (region.Bytes.Contains(address))
                return region;
        }

        return null;
    }

    private void Remove(Region region)
    {
        _oldestFirst.Remove(region);
        Instructions -= region.Size;
        foreach (var address in region.Bytes)
            _byCodePage[address >> Memory.PageShift].Remove(region);
        foreach (var address in region.Entries)
        {
            if (At(address) != region)
                continue;
            _entries[address & CodeCache.IndexMask] = null;
            code.MarksAt(address) &= ~CodeMarks.Entry;
        }
    }

    private sealed record Entry(uint Address, Region Region);
}
