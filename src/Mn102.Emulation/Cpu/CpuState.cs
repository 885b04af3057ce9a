using Mn102.Emulation.State;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// The CPU's registers. Its flags exist twice: those of the low 16 bits of a result, and the extended ones of all 24.
/// </summary>
internal sealed class CpuState
{
    /// <summary>
    /// D0-D3 and A0-A3, and at <see cref="CpuRegister.None"/> a constant 0 that stands in for absent operands.
    /// </summary>
    public readonly uint[] Registers = new uint[(int)CpuRegister.None + 1];

    public uint Pc = MemoryMap.ResetEntry;
    public uint Mdr;
    public Flags Flags16 = Flags.FromBits(0, 16);
    public Flags Flags24 = Flags.FromBits(0, 24);

    /// <summary>The PSW without its eight flags.</summary>
    public int Control;

    /// <summary>The last instruction was PXST.</summary>
    public bool SaturationInverted;

    public long Instructions;

    public ref uint StackPointer => ref Registers[(int)CpuRegister.A3];

    public int StatusWord
    {
        get => Control | Flags16.ToBits(16) | (Flags24.ToBits(24) << Psw.ExtendedShift);
        set
        {
            Control = value & Psw.Stored & ~Psw.Flags;
            Flags16 = Flags.FromBits(value, 16);
            Flags24 = Flags.FromBits(value >> Psw.ExtendedShift, 24);
        }
    }

    public void NormalizeFlags()
    {
        Flags16 = Flags.FromBits(Flags16.ToBits(16), 16);
        Flags24 = Flags.FromBits(Flags24.ToBits(24), 24);
    }

    public void AddStateTo(StateCatalog states) => states.Add("cpu", Save, Restore);

    public void Reset()
    {
        Array.Clear(Registers);
        Pc = MemoryMap.ResetEntry;
        Mdr = 0;
        StatusWord = 0;
        SaturationInverted = false;
    }

    private Saved Save() =>
        new(Registers[..(int)CpuRegister.None], Pc, Mdr, StatusWord, SaturationInverted, Instructions);

    private void Restore(Saved saved)
    {
        if (saved.Registers?.Length != (int)CpuRegister.None)
            throw new FormatException("the CPU has another number of registers");

        // The engines use these as indices without a check, and a file can hold anything.
        for (var i = 0; i < saved.Registers.Length; i++)
            Registers[i] = saved.Registers[i] & MemoryMap.AddressMask;
        Pc = saved.Pc & MemoryMap.AddressMask;
        Mdr = (ushort)saved.Mdr;
        StatusWord = saved.Psw;
        SaturationInverted = saved.AfterPxst;
        Instructions = saved.Instructions;
    }

    private sealed record Saved(
        [field: SavedAs("Registers")] uint[] Registers,
        [field: SavedAs("Pc")] uint Pc,
        [field: SavedAs("Mdr")] uint Mdr,
        [field: SavedAs("Psw")] int Psw,
        [field: SavedAs("AfterPxst")] bool AfterPxst,
        [field: SavedAs("Instructions")] long Instructions
    );
}
