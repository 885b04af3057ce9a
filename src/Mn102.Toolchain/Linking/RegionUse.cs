using Mn102.Hardware;
using Mn102.Toolchain.LinkerScripts;

namespace Mn102.Toolchain.Linking;

/// <summary>How much of a memory region is taken.</summary>
internal sealed class RegionUse(MemoryRegion region, long start, long length)
{
    public MemoryRegion Region => region;

    public long Start { get; } = start;

    public long Length => length;

    /// <summary>The first free address.</summary>
    public long Next { get; set; } = start;

    public long Used => Next - Start;

    /// <summary>The last section here that names no region to be loaded in. The next is loaded like it.</summary>
    public OutputSection? LastSection { get; set; }

    public static RegionUse Everything()
    {
        var size = MemoryMap.Everything.Length;
        return new RegionUse(new MemoryRegion("*default*", _ => new(0), _ => new(size), "", default), 0, size);
    }

    public bool Contains(long address) => address >= Start && address <= Start + length;

    public override string ToString() => $"{region.Name} (0x{Start:X6}-0x{Start + length - 1:X6})";
}
