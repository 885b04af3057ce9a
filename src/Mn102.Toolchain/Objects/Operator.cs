namespace Mn102.Toolchain.Objects;

/// <summary>The levels of GNU as, which are not those of C. A later one binds tighter.</summary>
internal enum Precedence
{
    None,
    LogicalOr,
    LogicalAnd,
    Comparison,
    Sum,
    Bitwise,
    Product,
}

/// <summary>An operator of GNU as. Its result is null after a division by zero.</summary>
internal sealed record Operator(string Mark, Precedence Precedence, Func<long, long, long?> Apply)
{
    public static Operator Add { get; } = new("+", Precedence.Sum, (a, b) => a + b);

    public static Operator Subtract { get; } = new("-", Precedence.Sum, (a, b) => a - b);

    public static Operator Xor { get; } = new("^", Precedence.Bitwise, (a, b) => a ^ b);

    public static Operator Divide { get; } = new("/", Precedence.Product, Quotient);

    /// <summary>Unary: its left side is not used.</summary>
    public static Operator Not { get; } = new("!", Precedence.None, (_, b) => b == 0 ? 1 : 0);

    public bool IsComparison => Precedence == Precedence.Comparison;

    /// <summary>Longer marks come first, so that the first one that matches is the right one.</summary>
    public static Operator[] Binary { get; } =
    [
        new("||", Precedence.LogicalOr, (a, b) => a != 0 || b != 0 ? 1 : 0),
        new("&&", Precedence.LogicalAnd, (a, b) => a != 0 && b != 0 ? 1 : 0),
        new("<<", Precedence.Product, (a, b) => b is >= 0 and < 64 ? a << (int)b : 0),
        new(">>", Precedence.Product, (a, b) => b is >= 0 and < 64 ? a >>> (int)b : 0),
        Comparison("==", (a, b) => a == b),
        Comparison("!=", (a, b) => a != b),
        Comparison("<>", (a, b) => a != b),
        Comparison("<=", (a, b) => a <= b),
        Comparison(">=", (a, b) => a >= b),
        Comparison("<", (a, b) => a < b),
        Comparison(">", (a, b) => a > b),
        Add,
        Subtract,
        new("|", Precedence.Bitwise, (a, b) => a | b),
        new("&", Precedence.Bitwise, (a, b) => a & b),
        Xor,
        new("!", Precedence.Bitwise, (a, b) => a | ~b),
        new("*", Precedence.Product, (a, b) => a * b),
        Divide,
        new("%", Precedence.Product, Remainder),
    ];

    /// <summary>-1 is a case of its own, because .NET throws when the lowest number is divided by it.</summary>
    public static long? Quotient(long dividend, long divisor) =>
        divisor switch
        {
            0 => null,
            -1 => -dividend,
            _ => dividend / divisor,
        };

    public static long? Remainder(long dividend, long divisor) =>
        divisor switch
        {
            0 => null,
            -1 => 0,
            _ => dividend % divisor,
        };

    /// <summary>True is -1.</summary>
    private static Operator Comparison(string mark, Func<long, long, bool> holds) =>
        new(mark, Precedence.Comparison, (a, b) => holds(a, b) ? -1 : 0);
}
