using Mn102.Emulation.Cpu;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Inspection;

/// <summary>What a front end may see and change of the CPU.</summary>
internal sealed class CpuInspector(Processor cpu)
{
    public int Pc => (int)cpu.State.Pc;

    public int StackPointer => (int)cpu.State.StackPointer;

    public int StatusWord
    {
        get => cpu.State.StatusWord;
        set => cpu.State.StatusWord = value;
    }

    public Breakpoints Breakpoints => cpu.Breakpoints;

    /// <inheritdoc cref="Processor.Observer"/>
    public ICpuObserver? Observer
    {
        get => cpu.Observer;
        set => cpu.Observer = value;
    }

    /// <summary>One of <see cref="CpuCell.Names"/>, or sp; null for any other name.</summary>
    public CpuCell? Register(string name) => CpuCell.Named(name, cpu.State);

    /// <inheritdoc cref="Processor.FetchCode"/>
    public byte FetchCode(int address) => cpu.FetchCode(address);

    /// <summary>The instruction at an address as the CPU would fetch it, ROM corrections included.</summary>
    public bool TryDecode(int address, out Instruction instruction) =>
        cpu.Code.TryDecode((uint)address, out instruction);
}
