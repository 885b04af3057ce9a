using Mn102.Debugging.Inspection;
using Mn102.Emulation.Inspection;
using Mn102.Hardware;

namespace Mn102.Debugging.Expressions;

/// <summary>An expression that is bound to a machine, and can be evaluated at any time without changing it.</summary>
/// <param name="Evaluate">Gives its value now.</param>
/// <param name="Locate">For one that names a place, gives that place now.</param>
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
