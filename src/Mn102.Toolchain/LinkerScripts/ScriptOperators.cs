using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.LinkerScripts;

/// <summary>
/// The binary operators of ld. They work on 64 bits without a sign, except for division and remainder.
/// </summary>
internal static class ScriptOperators
{
    /// <summary>The loosest first, as in C.</summary>
    private static readonly string[][] Levels =
    [
        ["||"],
        ["&&"],
        ["|"],
        ["^"],
        ["&"],
        ["==", "!="],
        ["<", ">", "<=", ">="],
        ["<<", ">>"],
        ["+", "-"],
        ["*", "/", "%"],
    ];

    /// <summary>Longer marks come first, so that the first one that matches is the right one.</summary>
    public static string[] Marks { get; } = [.. Levels.SelectMany(marks => marks).OrderBy(mark => -mark.Length)];

    /// <summary>A higher one binds tighter. It is -1 if there is no such operator.</summary>
    public static int Precedence(string? mark) => Array.FindIndex(Levels, marks => marks.Contains(mark));

    public static ScriptExpression Combine(
        ScriptExpression left,
        string mark,
        ScriptExpression right,
        SourceLocation location
    )
    {
        var givesTruth = mark is "||" or "&&" or "==" or "!=" or "<" or ">" or "<=" or ">=";
        return layout =>
        {
            var first = left(layout);
            var second = right(layout);
            var result = ScriptValue.Apply(first, second, (a, b) =>
                Calculate(a, mark, b) ?? layout.Fault(location, "division by zero")
            );

            if (givesTruth)
                return new(result.Offset);

            // Two addresses give a distance, which lies in no section.
            return first.IsAddress == second.IsAddress ? layout.Constant(result.Offset) : result;
        };
    }

    /// <summary>The next multiple of the boundary, which need not be a power of two.</summary>
    public static long Align(long value, long boundary) =>
        (ulong)boundary <= 1 ? value : (long)((ulong)(value + boundary - 1) / (ulong)boundary * (ulong)boundary);

    private static long? Calculate(long a, string mark, long b) =>
        mark switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" => Operator.Quotient(a, b),
            "%" => Operator.Remainder(a, b),
            "<<" => a << (int)b,
            ">>" => a >>> (int)b,
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            _ => Holds((ulong)a, mark, (ulong)b) ? 1 : 0,
        };

    private static bool Holds(ulong a, string mark, ulong b) =>
        mark switch
        {
            "<" => a < b,
            ">" => a > b,
            "<=" => a <= b,
            ">=" => a >= b,
            "==" => a == b,
            "!=" => a != b,
            "&&" => a != 0 && b != 0,
            _ => a != 0 || b != 0,
        };
}
