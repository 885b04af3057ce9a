using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;

namespace Mn102.Emulation.Inspection;

/// <summary>What a front end may see and change of the address space. Looking has no side effect.</summary>
internal sealed class MemoryInspector(Device device)
{
    /// <inheritdoc cref="DataAccess.Accessed"/>
    public event AccessHandler? Accessed
    {
        add => device.Cpu.Data.Accessed += value;
        remove => device.Cpu.Data.Accessed -= value;
    }

    public bool IsRomOrRam(int address) => device.Memory.Allows(address, PageAccess.Read);

    /// <inheritdoc cref="Device.Peek"/>
    public byte Peek(int address) => device.Peek(address);

    /// <inheritdoc cref="Device.Poke"/>
    public bool Poke(int address, byte value) => device.Poke(address, value);

    /// <inheritdoc cref="Memory.WordAt"/>
    public ushort WordAt(int address) => device.Memory.WordAt(address);

    /// <inheritdoc cref="Memory.PointerAt"/>
    public int PointerAt(int address) => device.Memory.PointerAt(address);

    /// <summary>Has the CPU's accesses to the range raise <see cref="Accessed"/>.</summary>
    public void Watch(AddressRange range, bool reads, bool writes) => device.Cpu.Data.Watch(range, reads, writes);

    /// <inheritdoc cref="DataAccess.Unwatch"/>
    public void Unwatch(AddressRange range, bool reads, bool writes) => device.Cpu.Data.Unwatch(range, reads, writes);
}
