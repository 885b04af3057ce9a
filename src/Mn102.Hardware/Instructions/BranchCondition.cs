namespace Mn102.Hardware.Instructions;

/// <summary>
/// A branch condition as a truth table: bit n is set if the branch is taken when the four flags (V, C, N, Z) spell n.
/// </summary>
internal enum BranchCondition : ushort
{
    Always = 0xFFFF,
    Equal = 0xAAAA,
    NotEqual = Always ^ Equal,
    Negative = 0xCCCC,
    NotNegative = Always ^ Negative,
    CarrySet = 0xF0F0,
    CarryClear = Always ^ CarrySet,
    OverflowSet = 0xFF00,
    OverflowClear = Always ^ OverflowSet,
    Less = OverflowSet ^ Negative,
    GreaterOrEqual = Always ^ Less,
    LessOrEqual = Less | Equal,
    Greater = Always ^ LessOrEqual,
    LowerOrSame = CarrySet | Equal,
    Higher = Always ^ LowerOrSame,
}

internal static class BranchConditions
{
    public static BranchCondition Opposite(this BranchCondition condition) => condition ^ BranchCondition.Always;

    /// <summary>The flags, of the four, that can change the outcome.</summary>
    public static int FlagsTested(this BranchCondition condition)
    {
        var tested = 0;
        for (var flags = 0; flags < 16; flags++)
        {
            for (var flag = 1; flag < 16; flag <<= 1)
            {
                if (condition.IsTakenWith(flags) != condition.IsTakenWith(flags ^ flag))
                    tested |= flag;
            }
        }

        return tested;
    }

    private static bool IsTakenWith(this BranchCondition condition, int flags) => (((int)condition >> flags) & 1) != 0;
}
