using Mn102.Emulation.Bus;
using Mn102.Emulation.Cpu;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Inspection;

/// <summary>
/// A place in the machine that holds a number, as a scenario or debugger names it. Reading has no side effects.
/// </summary>
internal abstract record Cell(int Bits)
{
    /// <summary>Null for a CPU register.</summary>
    public virtual AddressRange? Range => null;

    public abstract long Read();

    public abstract void Write(long value);

    /// <summary>The value as the cell would hold it; null if it is too large, signed or not.</summary>
    public long? Fit(long value) =>
        value >= -(1L << (Bits - 1)) && value < 1L << Bits ? value & ((1L << Bits) - 1) : null;
}

/// <summary>Little-endian bytes of ROM or RAM.</summary>
internal sealed record MemoryCell(MemoryInspector Memory, int Address, int Bytes) : Cell(8 * Bytes)
{
    public override AddressRange? Range =>
        new AddressRange(Address, Math.Min(Address + Bytes, MemoryMap.Everything.End));

    public override long Read()
    {
        long value = 0;
        for (var i = 0; i < Bytes; i++)
            value |= (long)Memory.Peek((Address + i) & MemoryMap.AddressMask) << (8 * i);
        return value;
    }

    public override void Write(long value)
    {
        for (var i = 0; i < Bytes; i++)
            Memory.Poke((Address + i) & MemoryMap.AddressMask, (byte)(value >> (8 * i)));
    }
}

/// <summary>
/// A register or one of its fields. A write acts like one by the CPU; for a field, the other bits are written as they
/// are.
/// </summary>
internal sealed record RegisterCell(RegisterBus Registers, RegisterDefinition Definition, BitField? Field)
    : Cell(Field is null ? Definition.Bits : Field.High - Field.Low + 1)
{
    public override AddressRange? Range => new AddressRange(Definition.Address, Definition.Address + Definition.Bytes);

    private Register Register => Registers.Find(Definition);

    public override long Read() => Field?.Get(Register.Inspect()) ?? Register.Inspect();

    public override void Write(long value) =>
        Registers.Write(Definition.Address, Definition.Bytes, Field?.Set(Register.Value, (int)value) ?? (int)value);
}

internal sealed record CpuCell(int Bits, Func<uint> Get, Action<uint> Set) : Cell(Bits)
{
    public static IReadOnlyList<string> Names { get; } =
    ["d0", "d1", "d2", "d3", "a0", "a1", "a2", "a3", "pc", "mdr", "psw"];

    public static CpuCell? Named(string name, CpuState cpu) =>
        name.ToLowerInvariant() switch
        {
            "pc" => new(24, () => cpu.Pc, value => MovePc(cpu, value)),
            "mdr" => new(16, () => cpu.Mdr, value => cpu.Mdr = value),
            "psw" => new(16, () => (uint)cpu.StatusWord, value => cpu.StatusWord = (int)value),
            "sp" => OfRegister(cpu, CpuRegister.A3),
            ['d' or 'a', >= '0' and <= '3'] => OfRegister(cpu, Enum.Parse<CpuRegister>(name, ignoreCase: true)),
            _ => null,
        };

    public override long Read() => Get();

    public override void Write(long value) => Set((uint)(value & ((1L << Bits) - 1)));

    private static CpuCell OfRegister(CpuState cpu, CpuRegister register) =>
        new(24, () => cpu.Registers[(int)register], value => cpu.Registers[(int)register] = value);

    /// <summary>A PXST that has just run does not apply to the instruction at the new address.</summary>
    private static void MovePc(CpuState cpu, uint address)
    {
        cpu.Pc = address;
        cpu.SaturationInverted = false;
    }
}
