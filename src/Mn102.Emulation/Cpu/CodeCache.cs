using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>Decoded instructions, direct-mapped by address. The interpreter stops at whatever is not in it.</summary>
internal sealed class CodeCache
{
    public const uint IndexMask = 0xFFFF;

    private readonly Memory _memory;

    public CodeCache(Memory memory)
    {
        _memory = memory;
        Clear();
    }

    /// <summary>The spare entries at the end are always empty; they let the interpreter step on without wrapping its index.</summary>
    public DecodedInstruction[] Entries { get; } = new DecodedInstruction[IndexMask + 1 + InstructionForm.MaxLength];

    public void Clear() => Array.Fill(Entries, new DecodedInstruction { Address = DecodedInstruction.NoAddress });

    public bool TryGet(uint address, out DecodedInstruction decoded)
    {
        decoded = Entries[address & IndexMask];
        return decoded.Address == address;
    }

    public void Add(in DecodedInstruction decoded)
    {
        Entries[decoded.Address & IndexMask] = decoded;
        _memory.WatchWrites((int)decoded.Address);
        _memory.WatchWrites((int)(decoded.Next - 1) & MemoryMap.AddressMask);
    }

    public void Remove(uint address)
    {
        ref var entry = ref Entries[address & IndexMask];
        if (entry.Address == address) entry.Address = DecodedInstruction.NoAddress;
    }

    /// <summary>Forgets every instruction that includes the byte.</summary>
    public void Invalidate(int address)
    {
        for (var back = 0; back < InstructionForm.MaxLength; back++)
        {
            var start = (uint)(address - back) & MemoryMap.AddressMask;
            if (back < Entries[start & IndexMask].Length) Remove(start);
        }
    }

    /// <summary>Decodes without caching. Bytes outside ROM and RAM read as 0.</summary>
    public bool TryDecode(uint address, out Instruction instruction)
    {
        Span<byte> bytes = stackalloc byte[InstructionForm.MaxLength];
        for (var i = 0; i < bytes.Length; i++)
        {
            var at = (int)(address + i) & MemoryMap.AddressMask;
            bytes[i] = _memory.Allows(at, PageAccess.Execute) ? _memory.Bytes[at] : (byte)0;
        }

        return InstructionDecoder.TryDecode(bytes, out instruction);
    }
}
