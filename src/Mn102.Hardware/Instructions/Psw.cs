namespace Mn102.Hardware.Instructions;

/// <summary>The bits of the processor status word.</summary>
internal static class Psw
{
    public const int ZF = 1 << 0;
    public const int NF = 1 << 1;
    public const int CF = 1 << 2;
    public const int VF = 1 << 3;

    /// <summary>ZX, NX, CX and VX are the same four flags for 24 bits, this far up.</summary>
    public const int ExtendedShift = 4;
    public const int Flags = 0xFF;

    public const int IMShift = 8;
    public const int IM = 7 << IMShift;
    public const int IE = 1 << 11;

    /// <summary>Saturation mode. The position is recalled from Panasonic documents, unchecked.</summary>
    public const int ST = 1 << 15;

    /// <summary>Nobody knows what bit 14 does, and one source calls it ST. By convention it reads 0.</summary>
    public const int Unknown = 1 << 14;
    public const int Stored = 0xFFFF & ~Unknown;

    /// <summary>The names of bits 0 to 7.</summary>
    public static IReadOnlyList<string> FlagNames { get; } = ["ZF", "NF", "CF", "VF", "ZX", "NX", "CX", "VX"];
}
