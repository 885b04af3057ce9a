using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>A value, which is a <see cref="Number"/> exactly when it was known as its line was read.</summary>
internal abstract record Expression
{
    private const int MaxResolveSteps = 200;

    /// <summary>
    /// The same value with the symbols that have been defined since put in; often a number or a place by now.
    /// </summary>
    public Expression Resolve()
    {
        var steps = 0;
        return Resolve(ref steps);
    }

    private Expression Resolve(ref int steps) =>
        this switch
        {
            _ when ++steps > MaxResolveSteps => this,
            SymbolUse { Symbol: { Value: { } value, IsWeak: false } } => value.Resolve(ref steps),
            Calculation sum => Calculation.Of(
                sum.Operator,
                sum.Left.Resolve(ref steps),
                sum.Right.Resolve(ref steps),
                sum.Location
            ),
            _ => this,
        };
}

internal sealed record Number(long Value) : Expression
{
    public static Number Zero { get; } = new(0L);
}

/// <summary>An address: so far into a fragment, wherever the layout puts that.</summary>
internal sealed record FragmentAddress(Fragment Fragment, long Offset) : Expression;

internal sealed record SymbolUse(AssemblySymbol Symbol, SourceLocation Location) : Expression;

internal sealed record Calculation(Operator Operator, Expression Left, Expression Right, SourceLocation Location)
    : Expression
{
    /// <summary>The calculation, or its result where that does not depend on the layout.</summary>
    public static Expression Of(Operator op, Expression left, Expression right, SourceLocation location) =>
        (left, op.Mark, right) switch
        {
            (Number a, _, Number b) => new Number(Apply(op, a.Value, b.Value, location)),
            (FragmentAddress place, "+" or "-", Number n) => place with
            {
                Offset = Apply(op, place.Offset, n.Value, location),
            },
            (Number n, "+", FragmentAddress place) => place with { Offset = place.Offset + n.Value },
            (FragmentAddress a, "-", FragmentAddress b) when a.Fragment == b.Fragment => new Number(
                a.Offset - b.Offset
            ),
            _ => new Calculation(op, left, right, location),
        };

    public static long Apply(Operator op, long left, long right, SourceLocation location) =>
        op.Apply(left, right) ?? throw new SourceException(location, "division by zero");
}
