using System.Runtime.CompilerServices;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>
/// The Z, N, C and V flags of one width, kept as the raw outcome of the last operation because most are never read.
/// </summary>
/// <param name="Result">Gives Z and N.</param>
/// <param name="Carries">
/// Bit n is the carry or borrow into bit n, which for x ± y is x ^ y ^ result. C is the carry out of the top bit, and V
/// is that xor the carry into it. Bit 0, always clear after x ± y, inverts N, so that N and Z can both be set.
/// </param>
internal readonly record struct Flags(uint Result, uint Carries)
{
    /// <summary>N and Z from a 16-bit result; V and C clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags OfLogic(uint result) => new(result, 0);

    /// <summary>N and Z from a 16-bit result, C as given (0 or 1), V clear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags OfShift(uint result, uint carry) => new(result, carry * (3u << 15));

    /// <summary>From flags laid out as in the PSW's low four bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags FromBits(int bits, int width)
    {
        var zero = (uint)bits & 1;
        var negative = ((uint)bits >> 1) & 1;
        var carry = ((uint)bits >> 2) & 1;
        var overflow = ((uint)bits >> 3) & 1;
        return new Flags(zero ^ 1, negative | (carry << width) | ((carry ^ overflow) << (width - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsZero(int width) => Result << (32 - width) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Carry(int width) => (Carries >> width) & 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ToBits(int width)
    {
        var negative = ((Result >> (width - 1)) ^ Carries) & 1;
        var topCarries = Carries >> (width - 2);
        var carryAndOverflow = (topCarries & Psw.CF) | (((topCarries << 1) ^ (topCarries << 2)) & Psw.VF);
        return (IsZero(width) ? Psw.ZF : 0) | (int)((negative << 1) | carryAndOverflow);
    }

    /// <summary>A condition is a truth table, with one bit for each of the 16 values of the four flags.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Satisfy(BranchCondition condition, int width) => (((int)condition >> ToBits(width)) & 1) != 0;
}
