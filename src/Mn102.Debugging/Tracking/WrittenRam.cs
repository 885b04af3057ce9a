using System.Collections;
using Mn102.Emulation;
using Mn102.Hardware;

namespace Mn102.Debugging.Tracking;

/// <summary>
/// Which bytes of the chip's RAM have been written since power-on. The others would hold anything on a real chip.
/// </summary>
internal sealed class WrittenRam
{
    public WrittenRam(Machine machine)
    {
        // Nothing is known of what came before a snapshot, and the bare core's RAM is not the chip's.
        var countsAsWritten = machine.Instructions > 0 || machine.Chip is null;
        Bytes = new BitArray(MemoryMap.Ram.Length, countsAsWritten);
        if (countsAsWritten)
            return;

        foreach (var segment in machine.Image.Segments)
            Mark(segment.Address, segment.Bytes.Length);
        machine.Memory.Watch(MemoryMap.Ram, reads: false, writes: true);
        machine.Memory.Accessed += (address, bytes, isWrite, _) =>
        {
            if (isWrite)
                Mark(address, bytes);
        };
    }

    public BitArray Bytes { get; set; }

    public bool IsUnwritten(int address, int bytes)
    {
        for (var at = address; at < address + bytes; at++)
        {
            if (MemoryMap.Ram.Contains(at) && !Bytes[at - MemoryMap.Ram.Start])
                return true;
        }

        return false;
    }

    public void Mark(int address, int bytes)
    {
        for (var at = address; at < address + bytes; at++)
        {
            if (MemoryMap.Ram.Contains(at))
                Bytes[at - MemoryMap.Ram.Start] = true;
        }
    }
}
