using Mn102.Emulation.Diagnostics;
using Mn102.Hardware;

namespace Mn102.Emulation.Cpu;

/// <summary>The CPU's loads and stores in full: any address, any alignment, with every side effect.</summary>
internal sealed class DataAccess(Memory memory, CodeCache code, ICpuBus bus, RunLog log)
{
    public uint ReadByte(uint address) => Read(Wrap(address), 1);

    public uint ReadWord(uint address) => Read(Align(address), 2);

    /// <summary>A 24-bit access is a word access and then a byte access.</summary>
    public uint ReadPointer(uint address) => ReadWord(address) | (ReadByte((address & ~1u) + 2) << 16);

    public void WriteByte(uint address, uint value) => Write(Wrap(address), 1, (byte)value);

    public void WriteWord(uint address, uint value) => Write(Align(address), 2, (ushort)value);

    public void WritePointer(uint address, uint value)
    {
        WriteWord(address, value);
        WriteByte((address & ~1u) + 2, value >> 16);
    }

    private static int Wrap(uint address) => (int)address & MemoryMap.AddressMask;

    private int Align(uint address)
    {
        if ((address & 1) != 0)
        {
            log.RelyOn(Assumptions.OddAddress);
            log.Warn(WarningKind.OddAddress,
                $"16- or 24-bit access at the odd address 0x{Wrap(address):X6}; keep such data, and A3, at even addresses");
        }

        return Wrap(address) & ~1;
    }

    private uint Read(int address, int bytes)
    {
        if (!memory.Allows(address, PageAccess.Read)) return (uint)bus.Read(address, bytes);
        return bytes == 1 ? memory.Bytes[address] : memory.WordAt(address);
    }

    private void Write(int address, int bytes, int value)
    {
        if (!memory.Allows(address, PageAccess.Write))
        {
            bus.Write(address, bytes, value);
            return;
        }

        for (var i = 0; i < bytes; i++)
        {
            memory.Bytes[address + i] = (byte)(value >> (8 * i));
            if (!memory.Allows(address, PageAccess.UnwatchedWrite)) code.Invalidate(address + i);
        }
    }
}
