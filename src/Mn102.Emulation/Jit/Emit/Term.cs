using System.Reflection.Emit;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// A 64-bit expression of the generated code, written with C#'s operators. Constants are folded here, so that the
/// general formula for an operand or a flag costs the JIT compiler nothing where parts of it are absent.
/// </summary>
internal abstract class Term
{
    public virtual long? Constant => null;

    public Term Byte => Convert(OpCodes.Conv_U1, isSigned: false, (byte?)Constant);

    public Term SignedByte => Convert(OpCodes.Conv_I1, isSigned: true, (sbyte?)Constant);

    public Term Word => Convert(OpCodes.Conv_U2, isSigned: false, (ushort?)Constant);

    public Term SignedWord => Convert(OpCodes.Conv_I2, isSigned: true, (short?)Constant);

    /// <summary>1 if the value is 0, and otherwise 0.</summary>
    public Term IsZero =>
        Constant switch
        {
            null => new Unary(new Binary(OpCodes.Ceq, this, 0), OpCodes.Conv_U8),
            0 => (Term)1,
            _ => (Term)0,
        };

    public static implicit operator Term(long value) => new Literal(value);

    public static Term operator +(Term x, Term y) =>
        WithoutZero(x, y) ?? Fold(x.Constant + y.Constant, OpCodes.Add, x, y);

    public static Term operator -(Term x, Term y) =>
        y.Constant == 0 ? x : Fold(x.Constant - y.Constant, OpCodes.Sub, x, y);

    public static Term operator *(Term x, Term y) => Fold(x.Constant * y.Constant, OpCodes.Mul, x, y);

    public static Term operator &(Term x, Term y) =>
        x.Constant == 0 || y.Constant == 0 ? 0 : Fold(x.Constant & y.Constant, OpCodes.And, x, y);

    public static Term operator |(Term x, Term y) =>
        WithoutZero(x, y) ?? Fold(x.Constant | y.Constant, OpCodes.Or, x, y);

    public static Term operator ^(Term x, Term y) =>
        WithoutZero(x, y) ?? Fold(x.Constant ^ y.Constant, OpCodes.Xor, x, y);

    public static Term operator <<(Term x, int bits) =>
        bits == 0 ? x : Fold(x.Constant << bits, OpCodes.Shl, x, new ShiftCount(bits));

    public static Term operator >>(Term x, int bits) =>
        bits == 0 ? x : Fold(x.Constant >> bits, OpCodes.Shr, x, new ShiftCount(bits));

    /// <summary>An unsigned 32-bit division, which the host does faster than a 64-bit one.</summary>
    public static Term operator /(Term x, Term y) =>
        new Unary(
            new Binary(OpCodes.Div_Un, new Unary(x, OpCodes.Conv_U4), new Unary(y, OpCodes.Conv_U4)),
            OpCodes.Conv_U8
        );

    /// <summary>The 1, 2 or 4 bytes of host memory at this address.</summary>
    public Term Load(int bytes, bool isSigned = false)
    {
        var load = bytes switch
        {
            4 => OpCodes.Ldind_U4,
            2 => isSigned ? OpCodes.Ldind_I2 : OpCodes.Ldind_U2,
            _ => isSigned ? OpCodes.Ldind_I1 : OpCodes.Ldind_U1,
        };
        var pointer = new Unary(this, OpCodes.Conv_U);
        return new Unary(new Unary(pointer, load), isSigned ? OpCodes.Conv_I8 : OpCodes.Conv_U8);
    }

    public abstract void Emit(ILGenerator il);

    /// <summary>The other operand if one is the constant 0; null if neither is.</summary>
    private static Term? WithoutZero(Term x, Term y)
    {
        if (x.Constant == 0)
            return y;
        return y.Constant == 0 ? x : null;
    }

    private static Term Fold(long? folded, OpCode operation, Term x, Term y) =>
        folded is { } value ? value : new Binary(operation, x, y);

    private Term Convert(OpCode narrow, bool isSigned, long? folded) =>
        folded is { } value ? value : new Unary(new Unary(this, narrow), isSigned ? OpCodes.Conv_I8 : OpCodes.Conv_U8);

    private sealed class Literal(long value) : Term
    {
        public override long? Constant => value;

        public override void Emit(ILGenerator il) => il.Emit(OpCodes.Ldc_I8, value);
    }

    private sealed class ShiftCount(int bits) : Term
    {
        public override void Emit(ILGenerator il) => il.Emit(OpCodes.Ldc_I4, bits);
    }

    private sealed class Unary(Term operand, OpCode operation) : Term
    {
        public override void Emit(ILGenerator il)
        {
            operand.Emit(il);
            il.Emit(operation);
        }
    }

    private sealed class Binary(OpCode operation, Term left, Term right) : Term
    {
        public override void Emit(ILGenerator il)
        {
            left.Emit(il);
            right.Emit(il);
            il.Emit(operation);
        }
    }
}

/// <summary>A local variable or an argument of the generated method.</summary>
internal sealed class Variable(int index, bool isArgument) : Term
{
    public override void Emit(ILGenerator il) => il.Emit(isArgument ? OpCodes.Ldarg_S : OpCodes.Ldloc_S, (byte)index);

    public void EmitStore(ILGenerator il) => il.Emit(isArgument ? OpCodes.Starg_S : OpCodes.Stloc_S, (byte)index);
}

/// <summary>Each relation differs from its opposite in bit 0 alone.</summary>
internal enum Relation
{
    Equal,
    NotEqual,
    Less,
    GreaterOrEqual,
    LessOrEqual,
    Greater,
}

/// <summary>A signed comparison to branch on.</summary>
internal sealed record Comparison(Term Left, Relation Relation, Term Right)
{
    public Comparison Opposite => this with { Relation = (Relation)((int)Relation ^ 1) };

    public static Comparison IsSet(Term bits) => new(bits, Relation.NotEqual, 0);
}
