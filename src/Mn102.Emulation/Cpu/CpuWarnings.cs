using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Cpu;

/// <summary>The warnings of the CPU.</summary>
internal static class CpuWarnings
{
    public static readonly WarningKind OddAddress = new(
        "odd-address",
        "A 16- or 24-bit access at an odd address, stack included"
    );

    public static readonly WarningKind UndefinedInstruction = new(
        "undefined-instruction",
        "An opcode that no instruction has"
    );

    public static readonly WarningKind UndefinedFlag = new(
        "undefined-flag",
        "Code after MUL, MULU or DIVU reads a flag that they leave undefined"
    );

    public static readonly WarningKind DivideOverflow = new(
        "divide-overflow",
        "DIVU overflows or divides by 0, and the code does not test VF"
    );

    public static readonly WarningKind Saturation = new(
        "saturation",
        "PXST or PSW.ST is used; their behaviour is a guess"
    );

    public static readonly WarningKind UnknownPswBit = new(
        "unknown-psw-bit",
        "PSW bit 14 is set; what it does is not known, and it reads 0 here"
    );

    public static readonly WarningKind StrayPxst = new(
        "stray-pxst",
        "PXST stands before something other than ADD or SUB"
    );

    public static readonly WarningKind WithdrawnInstruction = new(
        "withdrawn-instruction",
        "`MOV (Di,An),Am` or `MOV Am,(Di,An)`, which Panasonic withdrew",
        isNote: true
    );

    public static readonly WarningKind UnmappedAccess = new(
        "unmapped-access",
        $"A read, write or instruction fetch where the chip has nothing. The first {RunLog.MaxAddresses} are listed"
    );
}
