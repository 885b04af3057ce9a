using System.Runtime.InteropServices;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Jit.Regions;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// Where compiled code keeps the CPU's state: 32-bit words at the start of the <see cref="Workspace"/>.
/// </summary>
internal enum Slot
{
    /// <summary>D0-D3 and A0-A3, between regions.</summary>
    Registers,

    Mdr = CpuRegister.None,
    Control,

    /// <summary>The result of the last x ± y, which with <see cref="SumOperands"/> gives the 24-bit flags.</summary>
    SumResult,

    /// <summary>Its x ^ y.</summary>
    SumOperands,

    /// <summary>The 16-bit flags, packed into one word; see <see cref="PackedFlags"/>.</summary>
    NarrowFlags,

    /// <summary>The next PC, and above it the <see cref="ExitKind"/>.</summary>
    Exit,

    /// <summary>The address of an RTI or DIVU that the processor must hear of.</summary>
    Reported,

    Count,
}

/// <summary>
/// All that compiled code reaches besides guest memory, behind one pointer: the <see cref="Slot"/>s, and two tables of
/// room.
///
/// The room at an address is the number of bytes from there on that are plain to read, or in the second table to write.
/// At an odd address it is at most 1. So one comparison of the room with the size of an access checks mapping,
/// watchpoints, changed code and alignment. Each table has a byte for all 16 M addresses, but the host gives memory
/// only to the parts that are touched.
/// </summary>
internal sealed unsafe class Workspace
{
    public const int ReadRoom = Gap;
    public const int WriteRoom = ReadRoom + TableSize + Gap;
    public const int ExitKindShift = 24;

    private const int Gap = 4096;
    private const int TableSize = MemoryMap.AddressMask + 1;
    private const int PageSize = Memory.PageSize;

    private readonly Memory _memory;

    /// <summary>
    /// The room in a page that is followed by a plain one, in one that is not, and in the edge zones.
    /// </summary>
    private readonly byte[] _open = RoomIn(2 * PageSize, StackRange.MostRoom);
    private readonly byte[] _last = RoomIn(PageSize, StackRange.MostRoom);
    private readonly byte[] _openEdge = RoomIn(2 * PageSize, StackRange.LeastBytes - 1);
    private readonly byte[] _lastEdge = RoomIn(PageSize, StackRange.LeastBytes - 1);

    public Workspace(Memory memory)
    {
        _memory = memory;
        Start = (byte*)NativeMemory.AllocZeroed(WriteRoom + TableSize + Gap);
        for (var page = 0; page < memory.Bytes.Length >> Memory.PageShift; page++)
        {
            if (memory.IsPlain(page, isWritten: false))
                Fill(page, isWritten: false);
            if (memory.IsPlain(page, isWritten: true))
                Fill(page, isWritten: true);
        }
    }

    ~Workspace() => NativeMemory.Free(Start);

    public byte* Start { get; }

    public ref uint this[Slot slot] => ref ((uint*)Start)[(int)slot];

    /// <summary>
    /// Follows a change in the page table. Room reaches into the next page, so the one before changes too.
    /// </summary>
    public void Update(int page)
    {
        for (var changed = Math.Max(page - 1, 0); changed <= page; changed++)
        {
            Fill(changed, isWritten: false);
            Fill(changed, isWritten: true);
        }
    }

    public void Load(CpuState cpu)
    {
        fixed (uint* registers = cpu.Registers)
            CopyRegisters(registers, (uint*)Start);
        this[Slot.Mdr] = cpu.Mdr;
        this[Slot.Control] = (uint)cpu.Control;
        this[Slot.SumResult] = cpu.Flags24.Result;
        this[Slot.SumOperands] = cpu.Flags24.Result ^ cpu.Flags24.Carries;
        this[Slot.NarrowFlags] = PackedFlags.Pack(cpu.Flags16);
    }

    public void Store(CpuState cpu)
    {
        fixed (uint* registers = cpu.Registers)
            CopyRegisters((uint*)Start, registers);
        cpu.Mdr = this[Slot.Mdr];
        cpu.Control = (int)this[Slot.Control];
        var sum = new Flags(this[Slot.SumResult], this[Slot.SumResult] ^ this[Slot.SumOperands]);
        cpu.Flags24 = sum;
        cpu.Flags16 = this[Slot.NarrowFlags] == PackedFlags.AsSum ? sum : PackedFlags.Unpack(this[Slot.NarrowFlags]);
    }

    // One by one, because a wide load would have to wait for the narrow stores before it.
    private static void CopyRegisters(uint* from, uint* to)
    {
        for (var i = 0; i < (int)CpuRegister.None; i += 2)
        {
            to[i] = from[i];
            to[i + 1] = from[i + 1];
        }
    }

    private static byte[] RoomIn(int plainBytes, int most)
    {
        var room = new byte[PageSize];
        for (var i = 0; i < room.Length; i++)
            room[i] = (byte)(i % 2 == 1 ? 1 : Math.Min(plainBytes - i, most));
        return room;
    }

    private void Fill(int page, bool isWritten)
    {
        var address = page << Memory.PageShift;
        var room = new Span<byte>(Start + (isWritten ? WriteRoom : ReadRoom) + address, PageSize);
        var isEdge = address is < StackRange.EdgeZone or >= TableSize - StackRange.EdgeZone;
        if (!_memory.IsPlain(page, isWritten))
            room.Clear();
        else if (_memory.IsPlain(page + 1, isWritten))
            (isEdge ? _openEdge : _open).CopyTo(room);
        else
            (isEdge ? _lastEdge : _last).CopyTo(room);
    }
}
