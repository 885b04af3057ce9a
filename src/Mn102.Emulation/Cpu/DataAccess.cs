using Mn102.Emulation.Diagnostics;
using Mn102.Hardware;

namespace Mn102.Emulation.Cpu;

/// <summary>A load or store of 1, 2 or 3 bytes that has just happened.</summary>
internal delegate void AccessHandler(int address, int bytes, bool isWrite, int value);

/// <summary>The CPU's loads and stores in full: any address, any alignment, with every side effect.</summary>
internal sealed class DataAccess(Memory memory, CodeCache code, ICpuBus bus, RunLog log)
{
    private readonly List<Watchpoint> _watchpoints = [];

    /// <summary>An access touched a watched byte. The PC is still that of the instruction.</summary>
    public event AccessHandler? Accessed;

    /// <summary>A load touched a patched byte, and got the unpatched one.</summary>
    public event Action<int>? PatchedRead;

    public bool HasWatchpoints => _watchpoints.Count > 0;

    public void Watch(AddressRange range, bool reads, bool writes)
    {
        _watchpoints.Add(new Watchpoint(range, reads, writes));
        UpdatePages(range);
    }

    /// <summary>Undoes one <see cref="Watch"/> with the same arguments.</summary>
    public void Unwatch(AddressRange range, bool reads, bool writes)
    {
        _watchpoints.Remove(new Watchpoint(range, reads, writes));
        UpdatePages(range);
    }

    /// <summary>Brings the page table in line with the watchpoints and patches.</summary>
    public void UpdatePages(AddressRange range)
    {
        for (var page = range.Start >> Memory.PageShift; page <= (range.End - 1) >> Memory.PageShift; page++)
        {
            var whole = new AddressRange(page << Memory.PageShift, (page + 1) << Memory.PageShift);
            var readsMatter = IsWatched(whole, isWrite: false) || code.Patches.Keys.Any(whole.Contains);
            memory.SetWatched(page, readsMatter, writes: IsWatched(whole, isWrite: true));
        }
    }

    public uint ReadByte(uint address) => Read(Wrap(address), 1);

    public uint ReadWord(uint address) => Read(Align(address), 2);

    public uint ReadPointer(uint address) => Read(Align(address), 3);

    public void WriteByte(uint address, uint value) => Write(Wrap(address), 1, (byte)value);

    public void WriteWord(uint address, uint value) => Write(Align(address), 2, (ushort)value);

    public void WritePointer(uint address, uint value) => Write(Align(address), 3, (int)value & 0xFFFFFF);

    private static int Wrap(uint address) => (int)address & MemoryMap.AddressMask;

    private int Align(uint address)
    {
        if ((address & 1) != 0)
        {
            log.RelyOn(CpuAssumptions.OddAddress);
            log.Warn(
                CpuWarnings.OddAddress,
                $"16- or 24-bit access at the odd address 0x{Wrap(address):X6}; "
                    + $"keep such data, and A3, at even addresses"
            );
        }

        return Wrap(address) & ~1;
    }

    /// <summary>The bus carries 24 bits as a word and then a byte. To a watchpoint they are one access.</summary>
    private uint Read(int address, int bytes)
    {
        var value = ReadFromBus(address, Math.Min(bytes, 2));
        if (bytes == 3)
            value |= ReadFromBus(Wrap((uint)address + 2), 1) << 16;
        if (HasWatchpoints)
            Report(address, bytes, isWrite: false, value);
        return (uint)value;
    }

    private void Write(int address, int bytes, int value)
    {
        WriteToBus(address, Math.Min(bytes, 2), (ushort)value);
        if (bytes == 3)
            WriteToBus(Wrap((uint)address + 2), 1, value >> 16);
        if (HasWatchpoints)
            Report(address, bytes, isWrite: true, value);
    }

    private int ReadFromBus(int address, int bytes)
    {
        var value = memory.Allows(address, PageAccess.Read) ? ReadMemory(address, bytes) : bus.Read(address, bytes);
        for (var i = 0; code.Patches.Count > 0 && i < bytes; i++)
        {
            if (code.Patches.ContainsKey(address + i))
                PatchedRead?.Invoke(address + i);
        }

        return value;
    }

    private int ReadMemory(int address, int bytes) => bytes == 1 ? memory.Bytes[address] : memory.WordAt(address);

    private void WriteToBus(int address, int bytes, int value)
    {
        if (memory.Allows(address, PageAccess.Write))
        {
            for (var i = 0; i < bytes; i++)
                Store(address + i, (byte)(value >> (8 * i)));
        }
        else
        {
            bus.Write(address, bytes, value);
        }
    }

    private void Store(int address, byte value)
    {
        if (memory.Bytes[address] == value)
            return;
        memory.Bytes[address] = value;
        if (memory.Allows(address, PageAccess.HoldsCode))
            code.Invalidate(address);
    }

    private void Report(int address, int bytes, bool isWrite, int value)
    {
        if (IsWatched(new AddressRange(address, address + bytes), isWrite))
            Accessed?.Invoke(address, bytes, isWrite, value);
    }

    private bool IsWatched(AddressRange range, bool isWrite)
    {
        foreach (var watchpoint in _watchpoints)
        {
            if ((isWrite ? watchpoint.Writes : watchpoint.Reads) && watchpoint.Range.Overlaps(range))
                return true;
        }

        return false;
    }

    private sealed record Watchpoint(AddressRange Range, bool Reads, bool Writes);
}
