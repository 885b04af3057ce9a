using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Cpu;

/// <summary>What is assumed of the CPU, where no surviving page of the manual says.</summary>
internal static class CpuAssumptions
{
    public static readonly Assumption AdditionCycles = new(
        "mn102h-cycles",
        "Cycle counts of the 30 MN102H additions are estimated from base forms of the same length"
    );

    public static readonly Assumption BitOperationFlags = new(
        "mn102h-bit-flags",
        "The forms of BSET and BCLR that the MN102H adds leave the flags alone, as one second-hand source says"
    );

    public static readonly Assumption SignedQuickMultiply = new(
        "mulq-signed",
        "MULQ, MULQL and MULQH multiply signed operands, and MULQL keeps bits 23:16 of the product"
    );

    public static readonly Assumption<(uint Lowest, uint Highest)> Saturation = new(
        "saturation",
        (0xFF8000, 0x007FFF),
        "ST is bit 15 of the PSW. While it is set, ADD and SUB into a data register clamp their result to 16 signed "
            + "bits. PXST inverts ST for the next instruction. The flags come from the unclamped result"
    );

    public static readonly Assumption UndefinedResults = new(
        "undefined-results",
        "Undefined flags are cleared, and a DIVU that overflows keeps Dm and MDR"
    );

    public static readonly Assumption OddAddress = new(
        "odd-address",
        "A word access at an odd address ignores address bit 0"
    );

    public static readonly Assumption<Func<byte, int>> UndefinedOpcodeLength = new(
        "undefined-opcode-length",
        first =>
            first switch
            {
                0xFF => 1,
                0xF5 => 3,
                0xF7 => 4,
                0xF4 => 5,
                _ => 2,
            },
        "An undefined opcode stacks its address plus a length that depends on its first byte. "
            + "FF: 1; F0 to F3: 2; F5: 3; F7: 4; F4: 5"
    );

    public static readonly Assumption UnmappedAccess = new(
        "unmapped-access",
        "Unmapped addresses read 0 and drop writes; nothing is mirrored"
    );

    public static readonly Assumption<int> InterruptEntryCycles = new(
        "interrupt-entry-cycles",
        9,
        "Interrupt entry takes 9 cycles. That is read from a damaged figure on p.39; related chips take 7. "
            + "A multiply or divide finishes before the entry begins"
    );
}
