using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;

namespace Mn102.Debugging.Expressions;

/// <summary>An expression that is bound to a machine, and can be evaluated at any time without changing it.</summary>
/// <param name="Evaluate">Gives its value now.</param>
/// <param name="Locate">For one that can be assigned to, gives the register or memory that it names now.</param>
internal sealed record DebugExpression(Func<long> Evaluate, Func<Cell>? Locate = null)
{
    public int Address => (int)Evaluate() & MemoryMap.AddressMask;

    public static DebugExpression Constant(long value) => new(() => value);

    public static DebugExpression Of(Func<Cell> locate) => new(() => locate().Read(), locate);

    /// <summary>A variable or register of the chip stands for what it holds.</summary>
    public static DebugExpression Parse(string text, Debuggee debuggee) =>
        new DebugExpressionParser(text, debuggee).Parse(namesAreAddresses: false);

    /// <summary>A variable or register of the chip stands for where it is.</summary>
    public static DebugExpression ParseAddress(string text, Debuggee debuggee) =>
        new DebugExpressionParser(text, debuggee).Parse(namesAreAddresses: true);
}

internal static class DebuggeeExpressions
{
    /// <summary>The present value of an expression.</summary>
    public static long Evaluate(this Debuggee debuggee, string text) =>
        DebugExpression.Parse(text, debuggee).Evaluate();
}
