using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;

namespace Mn102.Emulation.Inspection;

/// <summary>What a front end may see and change of the address space. Looking has no side effect.</summary>
internal sealed class MemoryInspector(CpuHost host)
{
    /// <inheritdoc cref="DataAccess.Accessed"/>
    public event AccessHandler? Accessed
    {
        add => host.Cpu.Data.Accessed += value;
        remove => host.Cpu.Data.Accessed -= value;
    }

    public bool IsRomOrRam(int address) => host.Memory.Allows(address, PageAccess.Read);

    /// <inheritdoc cref="CpuHost.Peek"/>
    public byte Peek(int address) => host.Peek(address);

    /// <inheritdoc cref="CpuHost.Poke"/>
    public bool Poke(int address, byte value) => host.Poke(address, value);

    /// <inheritdoc cref="Memory.WordAt"/>
    public ushort WordAt(int address) => host.Memory.WordAt(address);

    /// <inheritdoc cref="Memory.PointerAt"/>
    public int PointerAt(int address) => host.Memory.PointerAt(address);

    /// <summary>Has the CPU's accesses to the range raise <see cref="Accessed"/>.</summary>
    public void Watch(AddressRange range, bool reads, bool writes) => host.Cpu.Data.Watch(range, reads, writes);

    /// <inheritdoc cref="DataAccess.Unwatch"/>
    public void Unwatch(AddressRange range, bool reads, bool writes) => host.Cpu.Data.Unwatch(range, reads, writes);
}
