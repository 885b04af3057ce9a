using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>
/// A value in assembly source. The parser works out at once whatever it can, so an expression is a
/// <see cref="Number"/> exactly when its value was known as its line was read. That decides an instruction's size.
/// </summary>
internal abstract record Expression
{
    private const int MaxResolveSteps = 200;

    /// <summary>
    /// The same value with the symbols that have been defined since put in; often a number or an address by now.
    /// </summary>
    public Expression Resolve()
    {
        var steps = 0;
        return Resolve(ref steps);
    }

    private Expression Resolve(ref int steps)
    {
        // Symbols may be defined in terms of each other. The evaluator reports that.
        steps++;
        if (steps > MaxResolveSteps)
            return this;
        if (this is SymbolUse { Symbol: { Value: { } value, IsWeak: false } })
            return value.Resolve(ref steps);
        if (this is not Calculation calculation)
            return this;

        var left = calculation.Left.Resolve(ref steps);
        var right = calculation.Right.Resolve(ref steps);
        return Calculation.Of(calculation.Operator, left, right, calculation.Location);
    }
}

internal sealed record Number(long Value) : Expression
{
    public static Number Zero { get; } = new(0L);
}

/// <summary>An address given as an offset into a fragment, so that it moves with the fragment.</summary>
internal sealed record FragmentAddress(Fragment Fragment, long Offset) : Expression;

/// <summary>A name whose value was not a number or an address yet, or may still be replaced.</summary>
internal sealed record SymbolUse(AssemblySymbol Symbol, SourceLocation Location) : Expression;

internal sealed record Calculation(Operator Operator, Expression Left, Expression Right, SourceLocation Location)
    : Expression
{
    /// <summary>The calculation, or its result where that does not depend on the layout.</summary>
    public static Expression Of(Operator op, Expression left, Expression right, SourceLocation location) =>
        (left, op.Mark, right) switch
        {
            (Number a, _, Number b) => new Number(Apply(op, a.Value, b.Value, location)),
            (FragmentAddress a, "+" or "-", Number b) => a with { Offset = Apply(op, a.Offset, b.Value, location) },
            (Number a, "+", FragmentAddress b) => b with { Offset = b.Offset + a.Value },
            (FragmentAddress a, "-", FragmentAddress b) when a.Fragment == b.Fragment => new Number(
                a.Offset - b.Offset
            ),
            _ => new Calculation(op, left, right, location),
        };

    public static long Apply(Operator op, long left, long right, SourceLocation location) =>
        op.Apply(left, right) ?? throw new SourceException(location, "division by zero");
}
