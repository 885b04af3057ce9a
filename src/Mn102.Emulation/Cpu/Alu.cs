using System.Runtime.CompilerServices;
using Mn102.Hardware;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Cpu;

/// <summary>Arithmetic on register values, which are 24 bits with the top byte clear.</summary>
internal static class Alu
{
    public const uint Mask = MemoryMap.AddressMask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint FromWord(uint word) => (uint)(short)word & Mask;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint FromByte(uint value) => (uint)(sbyte)value & Mask;

    /// <summary>Logic and shifts act on bits 15:0 and keep the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint WithLowWord(uint register, uint word) => (register & 0xFF0000) | (word & 0xFFFF);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint SignedProduct(uint x, uint y) => (uint)((short)x * (short)y);

    /// <summary>The flags of both widths, for result = x + y or x - y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags SumFlags(uint x, uint y, uint result) => new(result, x ^ y ^ result);

    /// <summary>The same with a carry in, which must not be taken for the bit that inverts N.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags ChainedSumFlags(uint x, uint y, uint result) => new(result, (x ^ y ^ result) & ~1u);

    /// <summary>After ADDC and SUBC, ZF stays set only if it was, so that it covers a whole multi-word value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags StickyZero(Flags next, Flags old) =>
        new(next.Result | (old.IsZero(16) ? 0u : 1u), next.Carries);

    /// <summary>N and Z describe all 32 bits of a product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Flags ProductFlags(uint product) =>
        Flags.FromBits((product == 0 ? Psw.ZF : 0) | ((int)(product >> 31) * Psw.NF), 16);
}
