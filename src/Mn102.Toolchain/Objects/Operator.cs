namespace Mn102.Toolchain.Objects;

/// <summary>An operator of GNU as. A higher precedence binds tighter; the result is null where there is none.</summary>
internal sealed record Operator(string Mark, int Precedence, Func<long, long, long?> Apply)
{
    public static Operator Add { get; } = new("+", 4, (a, b) => a + b);

    public static Operator Subtract { get; } = new("-", 4, (a, b) => a - b);

    public static Operator Xor { get; } = new("^", 5, (a, b) => a ^ b);

    public static Operator Divide { get; } = new("/", 6, (a, b) => b switch
            {
                0 => null,
                -1 => -a,
                _ => a / b,
            });

    /// <summary>Unary: its left side is not used.</summary>
    public static Operator Not { get; } = new("!", 0, (_, b) => b == 0 ? 1 : 0);

    public bool IsComparison => Precedence == 3;

    /// <summary>Longer marks come first, so that the first one that matches is the right one.</summary>
    public static Operator[] Binary { get; } =
    [
        new("||", 1, (a, b) => a != 0 || b != 0 ? 1 : 0),
        new("&&", 2, (a, b) => a != 0 && b != 0 ? 1 : 0),
        new("<<", 6, (a, b) => b is >= 0 and < 64 ? a << (int)b : 0),
        new(">>", 6, (a, b) => b is >= 0 and < 64 ? a >>> (int)b : 0),
        Comparison("==", (a, b) => a == b),
        Comparison("!=", (a, b) => a != b),
        Comparison("<>", (a, b) => a != b),
        Comparison("<=", (a, b) => a <= b),
        Comparison(">=", (a, b) => a >= b),
        Comparison("<", (a, b) => a < b),
        Comparison(">", (a, b) => a > b),
        Add,
        Subtract,
        new("|", 5, (a, b) => a | b),
        new("&", 5, (a, b) => a & b),
        Xor,
        new("!", 5, (a, b) => a | ~b),
        new("*", 6, (a, b) => a * b),
        Divide,
        new("%", 6, (a, b) => b switch
            {
                0 => null,
                -1 => 0,
                _ => a % b,
            }),
    ];

    private static Operator Comparison(string mark, Func<long, long, bool> holds) =>
        new(mark, 3, (a, b) => holds(a, b) ? -1 : 0);
}
