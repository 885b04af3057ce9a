using Mn102.Emulation.Cpu;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>
/// <see cref="Flags"/> as expressions over the variables of the generated code. Only a flag that is asked for becomes
/// code. The optional properties are shortcuts: after a comparison, say, a branch can compare the two operands itself
/// and never work out a flag.
/// </summary>
internal sealed record FlagTerms(Term Result, Term Carries)
{
    /// <summary>Result ^ Carries, where there is a shorter way to it.</summary>
    public Term? Operands { get; init; }

    /// <summary>The operands of a subtraction, which a branch can compare directly.</summary>
    public Term? Minuend { get; init; }

    public Term? Subtrahend { get; init; }

    /// <summary>The bit that a shift moved out.</summary>
    public Term? ShiftedOut { get; init; }

    /// <summary>The <see cref="PackedFlags"/>, where there is a shorter way to them.</summary>
    public Term? Packed { get; init; }

    /// <summary>From flags laid out as in the PSW's low four bits.</summary>
    public static FlagTerms FromBits(Term bits, int width)
    {
        Term carry = (bits >> 2) & 1;
        Term overflow = (bits >> 3) & 1;
        return new FlagTerms(
            (bits & 1) ^ 1,
            ((bits >> 1) & 1) | (carry << width) | ((carry ^ overflow) << (width - 1))
        );
    }

    public Term Zero(int width) => Cut(Result, width).IsZero;

    public Term Carry(int width) => ShiftedOut ?? ((Carries >> width) & 1);

    public Term ToBits(int width) =>
        Zero(width) | (Negative(width) << 1) | (Carry(width) << 2) | (Overflow(width) << 3);

    public Comparison Satisfy(BranchCondition condition, int width)
    {
        // Only conditions that fail when all flags are clear are listed below. The others are their opposites.
        if (((int)condition & 1) != 0)
            return Satisfy(condition.Opposite(), width).Opposite;
        if (Minuend is { } x && Subtrahend is { } y)
        {
            switch (condition)
            {
                case BranchCondition.Equal:
                    return new Comparison(Operand(x, width), Relation.Equal, Operand(y, width));
                case BranchCondition.CarrySet:
                    return new Comparison(Operand(x, width), Relation.Less, Operand(y, width));
                case BranchCondition.LowerOrSame:
                    return new Comparison(Operand(x, width), Relation.LessOrEqual, Operand(y, width));
                case BranchCondition.Less:
                    return new Comparison(Signed(x, width), Relation.Less, Signed(y, width));
                case BranchCondition.LessOrEqual:
                    return new Comparison(Signed(x, width), Relation.LessOrEqual, Signed(y, width));
            }
        }

        return condition switch
        {
            BranchCondition.Equal => new Comparison(Cut(Result, width), Relation.Equal, 0),
            BranchCondition.Negative => Comparison.IsSet(Negative(width)),
            BranchCondition.CarrySet => Comparison.IsSet(Carry(width)),
            BranchCondition.OverflowSet => Comparison.IsSet(Overflow(width)),
            BranchCondition.Less => Comparison.IsSet(Negative(width) ^ Overflow(width)),
            BranchCondition.LessOrEqual => Comparison.IsSet((Negative(width) ^ Overflow(width)) | Zero(width)),
            BranchCondition.LowerOrSame => Comparison.IsSet(Carry(width) | Zero(width)),
            _ => throw new ArgumentOutOfRangeException(nameof(condition)),
        };
    }

    private static Term Cut(Term value, int width) => width == 16 ? value.Word : value & Alu.Mask;

    private static Term Operand(Term value, int width) => width == 16 ? value.Word : value;

    private static Term Signed(Term value, int width) => width == 16 ? value.SignedWord : value << (64 - width);

    private Term Negative(int width) => ((Result >> (width - 1)) ^ Carries) & 1;

    private Term Overflow(int width) => ShiftedOut is null ? ((Carries >> width) ^ (Carries >> (width - 1))) & 1 : 0;
}
