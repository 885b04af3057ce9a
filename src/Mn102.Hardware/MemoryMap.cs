namespace Mn102.Hardware;

/// <summary>A run of addresses; <paramref name="End"/> is the first one past it.</summary>
internal readonly record struct AddressRange(int Start, int End)
{
    public int Length => End - Start;

    public bool Contains(int address) => address >= Start && address < End;

    public bool Overlaps(AddressRange other) => Start < other.End && other.Start < End;

    public override string ToString() => $"0x{Start:X6}-0x{End - 1:X6}";
}

/// <summary>The address space, the same on all four parts.</summary>
internal static class MemoryMap
{
    public const int AddressMask = 0xFFFFFF;
    public const int ResetEntry = 0x080000;
    public const int InterruptEntry = 0x080008;

    /// <summary>
    /// Where the flash parts' serial loader passes a reset and an interrupt on to (manual pp.324, 327).
    /// </summary>
    public const int UserResetEntry = 0x082010;
    public const int UserInterruptEntry = 0x082018;

    public static AddressRange Everything => new(0, AddressMask + 1);

    /// <summary>The TV peripherals, which take word writes only (manual p.312).</summary>
    public static AddressRange TvRegisters => new(0x007E00, 0x008000);

    public static AddressRange Ram => new(0x008000, 0x00A000);

    public static AddressRange CoreRegisters => new(0x00FC00, 0x010000);

    public static AddressRange Rom => new(0x080000, 0x0C0000);

    /// <summary>Inferred from the user entries just above it.</summary>
    public static AddressRange SerialLoader => new(0x080000, 0x082000);
}
