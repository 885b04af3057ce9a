using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// Decoded instructions, in a table that is indexed by the low 16 bits of their address. Two that lie a multiple of 64
/// KB apart evict each other. The interpreter stops at whatever is not in the table.
/// </summary>
internal sealed class CodeCache
{
    public const uint IndexMask = 0xFFFF;

    private readonly Memory _memory;

    public CodeCache(Memory memory)
    {
        _memory = memory;
        Array.Fill(Entries, new DecodedInstruction { Address = DecodedInstruction.NoAddress });
    }

    /// <summary>Whatever was made from the byte at this address is no longer to be run.</summary>
    public event Action<int>? Forgotten;

    /// <summary>
    /// The spare entries at the end are always empty; they let the interpreter step on without wrapping its index.
    /// </summary>
    public DecodedInstruction[] Entries { get; } = new DecodedInstruction[IndexMask + 1 + InstructionForm.MaxLength];

    /// <summary>Indexed like <see cref="Entries"/>.</summary>
    public CodeMarks[] Marks { get; } = new CodeMarks[IndexMask + 1];

    /// <summary>Bytes that a fetch gets in place of those in memory.</summary>
    public Dictionary<int, byte> Patches { get; } = [];

    public ref CodeMarks MarksAt(uint address) => ref Marks[address & IndexMask];

    public bool TryGet(uint address, out DecodedInstruction decoded)
    {
        decoded = Entries[address & IndexMask];
        return decoded.Address == address;
    }

    public void Add(in DecodedInstruction decoded)
    {
        Entries[decoded.Address & IndexMask] = decoded;
        _memory.MarkCode((int)decoded.Address);
        _memory.MarkCode((int)(decoded.Next - 1) & MemoryMap.AddressMask);
    }

    public void Remove(uint address)
    {
        Evict(address);
        Forgotten?.Invoke((int)address);
    }

    /// <summary>Forgets every instruction that includes the byte.</summary>
    public void Invalidate(int address)
    {
        for (var back = 0; back < InstructionForm.MaxLength; back++)
        {
            var start = (uint)(address - back) & MemoryMap.AddressMask;
            if (back < Entries[start & IndexMask].Length)
                Evict(start);
        }

        Forgotten?.Invoke(address);
    }

    public void Invalidate(AddressRange range)
    {
        for (var address = range.Start; address < range.End; address++)
        {
            if (_memory.Allows(address, PageAccess.HoldsCode))
                Invalidate(address);
            else
                address |= Memory.PageSize - 1; // Skips the rest of the page.
        }
    }

    /// <summary>A byte as an instruction fetch sees it. Bytes outside ROM and RAM read as 0.</summary>
    public byte Fetch(int address)
    {
        if (Patches.Count > 0 && Patches.TryGetValue(address, out var patch))
            return patch;
        return _memory.Allows(address, PageAccess.Execute) ? _memory.Bytes[address] : (byte)0;
    }

    /// <summary>Decodes without caching.</summary>
    public bool TryDecode(uint address, out Instruction instruction)
    {
        Span<byte> bytes = stackalloc byte[InstructionForm.MaxLength];
        for (var i = 0; i < bytes.Length; i++)
            bytes[i] = Fetch((int)(address + i) & MemoryMap.AddressMask);
        return InstructionDecoder.TryDecode(bytes, out instruction);
    }

    private void Evict(uint address)
    {
        ref var entry = ref Entries[address & IndexMask];
        if (entry.Address == address)
            entry.Address = DecodedInstruction.NoAddress;
    }
}
