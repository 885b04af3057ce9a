using Mn102.Hardware;

namespace Mn102.Emulation.Cpu;

/// <summary>What the CPU may do with a page directly. Everything else goes to the <see cref="ICpuBus"/>.</summary>
[Flags]
internal enum PageAccess : byte
{
    None = 0,
    Read = 1,
    Write = 2,
    Execute = 4,

    /// <summary>Writable, with no decoded instruction or watchpoint in the page, so a store need tell nobody.</summary>
    UnwatchedWrite = 8,

    /// <summary>Readable, with no patch or watchpoint in the page.</summary>
    UnwatchedRead = 16,

    /// <summary>An instruction in the page has been decoded.</summary>
    HoldsCode = 32,

    Rom = Read | UnwatchedRead | Execute,
    Ram = Rom | Write | UnwatchedWrite,
}

/// <summary>
/// ROM and RAM as one flat array, with a table that says what the CPU may do with each page of the address space. A
/// page is plain if an access to it need tell nobody. Only plain pages are accessed by the interpreter's loop and by
/// compiled code, so a watchpoint, a ROM correction or decoded code makes itself noticed by making its page not plain.
/// </summary>
internal sealed class Memory(int size)
{
    public const int PageShift = 8;
    public const int PageSize = 1 << PageShift;

    /// <summary>A page's entry in <see cref="Pages"/> has changed.</summary>
    public event Action<int>? PageChanged;

    public byte[] Bytes { get; } = new byte[size];

    /// <summary>
    /// One entry more than there are pages, so that an access that runs past the last address finds no access.
    /// </summary>
    public PageAccess[] Pages { get; } = new PageAccess[(MemoryMap.Everything.End >> PageShift) + 1];

    public void Map(AddressRange range, PageAccess access)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(range.End, Bytes.Length);
        for (var page = range.Start >> PageShift; page < range.End >> PageShift; page++)
            Set(page, access);
    }

    public bool Allows(int address, PageAccess access) => (Pages[address >> PageShift] & access) != 0;

    /// <summary>Whether loads from a page, and if asked stores too, need tell nobody.</summary>
    public bool IsPlain(int page, bool isWritten)
    {
        var needed = isWritten ? PageAccess.UnwatchedRead | PageAccess.UnwatchedWrite : PageAccess.UnwatchedRead;
        return (Pages[page] & needed) == needed;
    }

    public void MarkCode(int address) =>
        Set(address >> PageShift, (Pages[address >> PageShift] | PageAccess.HoldsCode) & ~PageAccess.UnwatchedWrite);

    /// <summary>Says whether loads from a page, and stores to it, must go through <see cref="DataAccess"/>.</summary>
    public void SetWatched(int pageNumber, bool reads, bool writes)
    {
        var page = Pages[pageNumber] & ~(PageAccess.UnwatchedRead | PageAccess.UnwatchedWrite);
        if (!reads && (page & PageAccess.Read) != 0)
            page |= PageAccess.UnwatchedRead;
        if (!writes && (page & (PageAccess.Write | PageAccess.HoldsCode)) == PageAccess.Write)
            page |= PageAccess.UnwatchedWrite;
        Set(pageNumber, page);
    }

    /// <summary>The 24 bits at an even address of ROM or RAM; 0 anywhere else.</summary>
    public int PointerAt(int address) => WordAt(address & ~1) | ((byte)WordAt((address & ~1) + 2) << 16);

    /// <summary>The word at an even address of ROM or RAM; 0 anywhere else.</summary>
    public ushort WordAt(int address) =>
        (ushort)(Allows(address, PageAccess.Read) ? Bytes[address] | (Bytes[address + 1] << 8) : 0);

    private void Set(int page, PageAccess access)
    {
        if (Pages[page] == access)
            return;
        Pages[page] = access;
        PageChanged?.Invoke(page);
    }
}
