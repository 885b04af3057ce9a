using Mn102.Emulation.Cpu;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// The 16-bit <see cref="Flags"/> in one word, so that a logic instruction records them by storing its register: the
/// result in bits 15:0, anything in 23:16, and above them the three bits of <see cref="Flags.Carries"/> that matter.
/// </summary>
internal static class PackedFlags
{
    /// <summary>Stands for the flags of the last sum, which serves both widths.</summary>
    public const uint AsSum = uint.MaxValue;

    /// <summary>The bits that mean C set and V clear.</summary>
    public const int Carry = TopCarries << TopCarriesShift;

    private const int TopCarries = 3 << 15;
    private const int TopCarriesShift = 10;
    private const int InvertShift = 24;

    public static uint Pack(Flags flags) =>
        (ushort)flags.Result | ((flags.Carries & 1) << InvertShift) | ((flags.Carries & TopCarries) << TopCarriesShift);

    public static Flags Unpack(uint packed) =>
        new(packed, ((packed >> InvertShift) & 1) | ((packed >> TopCarriesShift) & TopCarries));

    public static Term Pack(Term result, Term carries) =>
        result.Word | ((carries & 1) << InvertShift) | ((carries & TopCarries) << TopCarriesShift);

    public static Term CarriesOf(Term packed) =>
        ((packed >> InvertShift) & 1) | ((packed >> TopCarriesShift) & TopCarries);
}
