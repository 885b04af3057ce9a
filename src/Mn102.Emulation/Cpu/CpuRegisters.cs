using Mn102.Emulation.Cpu;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation;

/// <summary>A copy of the CPU's registers.</summary>
public sealed class CpuRegisters
{
    internal CpuRegisters(CpuState state)
    {
        var all = Array.ConvertAll(state.Registers, value => (int)value);
        D = all[(int)CpuRegister.D0..(int)CpuRegister.A0];
        A = all[(int)CpuRegister.A0..(int)CpuRegister.None];
        Pc = (int)state.Pc;
        Mdr = (int)state.Mdr;
        Psw = state.StatusWord;
    }

    /// <summary>The address of the next instruction.</summary>
    public int Pc { get; }

    /// <summary>D0 to D3.</summary>
    public IReadOnlyList<int> D { get; }

    /// <summary>A0 to A3; A3 is the stack pointer.</summary>
    public IReadOnlyList<int> A { get; }

    /// <summary>The multiply and divide register.</summary>
    public int Mdr { get; }

    /// <summary>The status word.</summary>
    public int Psw { get; }
}
