using System.Diagnostics;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Objects;

/// <summary>A number, and the section that it is an address in, if it moves with one.</summary>
internal readonly record struct Evaluated(long Value, Section? Section);

/// <summary>
/// Works out expressions for one layout. It remembers symbols' values, so a changed layout needs a new one.
/// </summary>
/// <param name="hintFor">Gives the end of the message about a symbol that is not defined.</param>
internal sealed class Evaluator(Func<AssemblySymbol, string>? hintFor = null)
{
    private const int MaxDepth = 500;

    /// <summary>Null while the symbol is being worked out.</summary>
    private readonly Dictionary<AssemblySymbol, Evaluated?> _known = [];

    public Evaluated Evaluate(Expression expression) => Evaluate(expression, depth: 0);

    public Evaluated? TryEvaluate(Expression expression)
    {
        try
        {
            return Evaluate(expression);
        }
        catch (SourceException)
        {
            return null;
        }
    }

    private Evaluated Evaluate(Expression expression, int depth) =>
        expression switch
        {
            Number number => new(number.Value, null),
            FragmentAddress place => new(place.Fragment.Address + place.Offset, place.Fragment.Section),
            SymbolUse { Symbol.Value: Number or FragmentAddress } use => Evaluate(use.Symbol.Value!, depth),
            SymbolUse use => Evaluate(use, Deeper(depth, use.Location)),
            Calculation calculation => Evaluate(calculation, Deeper(depth, calculation.Location)),
            _ => throw new UnreachableException(),
        };

    private static int Deeper(int depth, SourceLocation location) =>
        depth < MaxDepth
            ? depth + 1
            : throw new SourceException(location, $"this value depends on more than {MaxDepth} steps");

    private Evaluated Evaluate(SymbolUse use, int depth)
    {
        var symbol = use.Symbol;
        if (_known.TryGetValue(symbol, out var known))
            return known ?? throw new SourceException(use.Location, $"'{symbol.Name}' is defined in terms of itself");
        if (symbol.Value is null)
            throw new SourceException(use.Location, $"'{symbol.Name}' is not defined{hintFor?.Invoke(symbol)}");

        _known[symbol] = null;
        try
        {
            var value = Evaluate(symbol.Value, depth);
            _known[symbol] = value;
            return value;
        }
        finally
        {
            if (_known[symbol] is null)
                _known.Remove(symbol);
        }
    }

    private Evaluated Evaluate(Calculation calculation, int depth)
    {
        var left = Evaluate(calculation.Left, depth);
        var right = Evaluate(calculation.Right, depth);

        // Only an address plus or minus a number is still an address in that section.
        var section = (left.Section, calculation.Operator.Mark, right.Section) switch
        {
            (var moving, "+" or "-", null) => moving,
            (null, "+", var moving) => moving,
            _ => null,
        };
        var value = Calculation.Apply(calculation.Operator, left.Value, right.Value, calculation.Location);
        return new Evaluated(value, section);
    }
}
