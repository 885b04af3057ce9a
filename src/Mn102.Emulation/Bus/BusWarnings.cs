using Mn102.Emulation.Diagnostics;

namespace Mn102.Emulation.Bus;

/// <summary>The warnings of the register bus.</summary>
internal static class BusWarnings
{
    public static readonly WarningKind ByteWrite = new("byte-write", "A byte write to a TV peripheral (0x7E00-0x7EFF)");

    public static readonly WarningKind RegisterWidth = new(
        "register-width",
        "A register is accessed with the wrong width"
    );

    public static readonly WarningKind RegisterPair = new(
        "register-pair",
        "A word access to byte registers where that is known or likely to work",
        isNote: true
    );

    public static readonly WarningKind ReadOnlyWrite = new("read-only-write", "A write to a read-only register");

    public static readonly WarningKind WriteOnlyRead = new(
        "write-only-read",
        "A read of a write-only register, such as an OSD colour"
    );

    public static readonly WarningKind BlockOff = new(
        "block-off",
        "A register is accessed while its block is switched off"
    );

    public static readonly WarningKind NotEmulated = new(
        "not-emulated",
        "The firmware uses a register that `--registers` added, which only stores its value",
        isNote: true
    );
}
